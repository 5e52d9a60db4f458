"""Opening a notebook in JupyterLab."""

import subprocess
import sys
from contextlib import suppress
from pathlib import Path

from energetics.cli.output import warn
from energetics.language import Text, current_language


def trust(notebook: Path) -> None:
    """Sign a notebook that the kit has just written, so that its buttons work at once."""
    import nbformat
    from nbformat.sign import NotebookNotary

    with suppress(OSError):  # an unsigned notebook only costs one more click
        NotebookNotary().sign(nbformat.read(notebook, as_version=4))


def lab_command(path: Path) -> list[str]:
    """JupyterLab of this very Python, on a notebook or a folder, asking nothing of the network."""
    return [
        sys.executable,
        *("-m", "jupyterlab", str(path.resolve())),
        "--LabApp.log_level=WARN",
        "--ServerApp.log_level=WARN",
        f"--LabApp.app_settings_dir={Path(__file__).parent / 'lab_settings' / current_language()}",
        "--LabApp.news_url=None",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        "--LabApp.extension_manager=readonly",
    ]


def open_in_lab(path: Path) -> None:
    """Run JupyterLab until the user stops it."""
    warn(
        Text(
            "JupyterLab is opening in your browser. Keep this window open while you work.",
            "JupyterLab откроется в браузере. Не закрывайте это окно, пока работаете.",
        )
    )
    sys.stdout.flush()
    with suppress(KeyboardInterrupt):
        subprocess.run(lab_command(path), check=False)
