"""Real JupyterLab on loopback, driven in real Chromium."""

import json
import os
import secrets
import shutil
import subprocess
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import quote

import pytest

from energetics.cli.lab import lab_command
from tests.waiting import wait_until

OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


def find_chromium():
    names = [os.environ.get("ENERGETICS_CHROMIUM"), "chromium", "chromium-browser", "google-chrome"]
    return next(filter(None, (shutil.which(name) for name in names if name)), None)


class Lab:
    def __init__(self, folder, browser, url, token):
        self.folder, self.browser, self.url, self.token = folder, browser, url, token

    def open(self, notebook, height=1000, wait=True):
        """A new tab on a notebook under `folder`; with `wait`, once its kernel is idle."""
        page = self.browser.new_page(viewport={"width": 1280, "height": height}, locale="en-US")
        page.set_default_timeout(90_000)
        name = quote(Path(notebook).relative_to(self.folder).as_posix())
        page.goto(f"{self.url}lab/tree/{name}?token={self.token}&reset")
        if wait:
            self.wait_idle(page)
        return page

    def wait_idle(self, page):
        page.wait_for_selector('.jp-Toolbar-kernelName:has-text("Python")')
        page.wait_for_selector('.jp-Notebook-ExecutionIndicator[data-status="idle"]')

    def menu(self, page, title, item):
        page.get_by_role("menuitem", name=title, exact=True).click()
        page.locator(".lm-Menu-itemLabel").get_by_text(item, exact=True).click()

    def run_all(self, page):
        self.menu(page, "Run", "Run All Cells")


@contextmanager
def running_lab(folder, home):
    """JupyterLab as the kit starts it, with settings of its own under `home`."""
    from playwright.sync_api import sync_playwright

    token = secrets.token_hex(16)
    places = {f"JUPYTER_{kind}_DIR": str(home / kind) for kind in ("CONFIG", "RUNTIME")}
    options = ["--no-browser", "--allow-root", "--ip=127.0.0.1", "--port=0"]
    home.mkdir(parents=True, exist_ok=True)
    with (home / "lab.log").open("wb") as log:
        server = subprocess.Popen(
            [*lab_command(folder), *options, f"--IdentityProvider.token={token}"],
            env=os.environ | places,
            stdout=log,
            stderr=log,
        )
    try:
        wait_until(lambda: list((home / "RUNTIME").glob("jpserver-*-open.html")))
        info = next((home / "RUNTIME").glob("jpserver-*.json")).read_text(encoding="utf-8")
        with sync_playwright() as playwright:
            browser = playwright.chromium.launch(executable_path=find_chromium(), args=OFFLINE)
            yield Lab(folder, browser, json.loads(info)["url"], token)
            browser.close()
    finally:
        server.terminate()
        server.wait(60)


@pytest.fixture
def lab(tmp_path, monkeypatch):
    """JupyterLab serving tmp_path."""
    if find_chromium() is None:
        reason = "no Chromium on PATH; install it or set ENERGETICS_CHROMIUM"
        (pytest.fail if os.environ.get("ENERGETICS_REQUIRE_BROWSER") else pytest.skip)(reason)
    monkeypatch.setenv("JUPYTER_DATA_DIR", str(tmp_path / ".jupyter"))
    with running_lab(tmp_path, tmp_path / ".lab") as running:
        yield running
