import json
import os
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path

import psutil
import pytest

import energetics
from energetics.files.bundled import bundled
from energetics.running import launch, sandbox
from energetics.running.student import Limits, confinement, run_notebook
from tests.running import guards
from tests.waiting import wait_until

pytestmark = pytest.mark.skipif(confinement() is not None, reason=str(confinement()))
NOBODY = 65534


def kinds(run):
    return [(cell, kind) for cell, kind, _ in run.problems]


def test_every_attempt_is_refused():
    found = guards.outcome(confined=True)
    assert (found["did"], found["intact"]) == (["own_work"], True)


def test_the_same_attempts_succeed_without_confinement():
    found = guards.outcome(confined=False)
    assert (found["did"], found["intact"]) == (sorted([*guards.FORBIDDEN, "own_work"]), False)


def test_an_unprivileged_user_is_confined_too():
    if os.geteuid() != 0:
        pytest.skip("the other tests already run unprivileged")
    packages = [sysconfig.get_path("purelib"), str(Path(energetics.__file__).parents[1])]
    with tempfile.TemporaryDirectory() as home:
        os.chown(home, NOBODY, NOBODY)
        options = {
            "user": NOBODY,
            "group": NOBODY,
            "extra_groups": [],
            "cwd": home,
            "env": {"HOME": home, "PATH": os.defpath, "PYTHONPATH": os.pathsep.join(packages)},
            "capture_output": True,
        }
        # Root's own Python may lie in root's home.
        for python in (sys.executable, f"/usr/bin/python3.{sys.version_info.minor}"):
            try:
                subprocess.run([python, "-c", "import energetics, psutil"], check=True, **options)
            except (OSError, subprocess.CalledProcessError):
                continue
            done = subprocess.run([python, guards.__file__], **options)
            assert done.returncode == 0, done.stderr
            assert json.loads(done.stdout) == {"did": ["own_work"], "intact": True, "root": False}
            return
    pytest.skip("no Python here that another user may run")


@pytest.mark.parametrize("abi", [1, 2, 3, 4, 5])
def test_older_landlock_keeps_readable_files_whole(abi, tmp_path):
    script = f"""
import os, sys
from pathlib import Path
from energetics.running import landlock, sandbox
from energetics.running.limits import Limits
abi = min({abi}, landlock.version())
landlock.version = lambda: abi
sandbox.readable().append(Path("library"))
sandbox.confine(Path("scratch"), Limits())
open("scratch/own", "w").write(open("library").read())
for name, flags in ("library", os.O_TRUNC), ("library", os.O_WRONLY), ("secret", os.O_RDONLY):
    try:
        os.open(name, flags)
    except PermissionError:
        print("refused")"""
    (tmp_path / "scratch").mkdir()
    for name in ("library", "secret"):
        (tmp_path / name).write_bytes(b"whole")
    printed = subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path)
    assert printed.split() == [b"refused"] * 3
    assert (tmp_path / "library").read_bytes() == (tmp_path / "scratch/own").read_bytes() != b""


def test_the_checkout_and_the_temporary_folder_are_not_readable():
    for path in (Path(__file__).resolve(), bundled("notebooks"), Path(tempfile.gettempdir())):
        if Path(energetics.__file__).parent not in path.parents:  # a wheel carries the notebooks
            assert not any(path.is_relative_to(root) for root in sandbox.readable())


def test_no_secret_or_earlier_submission_is_inherited(monkeypatch, tmp_path):
    monkeypatch.setenv("MOODLE_TOKEN", "secret-of-the-instructor")
    monkeypatch.chdir(tmp_path)
    (tmp_path / "numpy.py").write_text("raise SystemExit", encoding="utf-8")  # a submission
    monkeypatch.setattr(launch, "_server", None)
    first = "import numpy; A = 'secret-of-a-student'; open('secret-of-a-file', 'w').close()"
    assert run_notebook([first], ["A"]).values
    server = launch._server
    second = run_notebook(["import os; A = str(os.environ); B = os.fstat(4).st_rdev"], ["A", "B"])
    assert "secret" not in second.values["A"]
    assert second.values["B"] == Path(os.devnull).stat().st_rdev
    # Every student's process starts as a copy of the server's memory.
    proc = Path("/proc", str(server.process.pid))
    control_seen = False
    with (proc / "mem").open("rb", 0) as memory:
        for line in (proc / "maps").read_text("utf-8").splitlines():
            span, access = line.split()[:2]
            if access.startswith("rw"):
                start, end = (int(edge, 16) for edge in span.split("-"))
                content = os.pread(memory.fileno(), end - start, start)
                assert b"secret-of-" not in content
                control_seen |= b"MPLBACKEND=agg" in content
    assert control_seen
    server.process.kill()
    server.process.wait()
    assert run_notebook(["A = 1"], ["A"]).values == {"A": 1}  # a new server takes over
    launch._server.stop()


@pytest.mark.parametrize(
    "filler",
    [
        "open('big', 'wb').write(bytes(10**7))",
        "for n in range(10**9): open(str(n), 'wb').write(bytes(10**5))",
        "for n in range(10**9): open(str(n), 'wb')",
        "while True: os.mkdir('d', 0o700); os.chdir('d')",
        "while True: open('f', 'wb').write(bytes(10**5)); os.remove('f')",
    ],
)
def test_the_disk_is_bounded_and_cleared(filler):
    cells = f"import os\nA = os.getcwd()\n{filler}", "B = 2"
    run = run_notebook(cells, ["A", "B"], limits=Limits(disk_mb=8))
    assert (run.values["B"], kinds(run)) == (2, [(0, "disk")])
    assert [path for path in Path(run.values["A"]).parent.iterdir() if path.is_dir()] == []


def test_one_huge_allocation_is_refused_at_once():
    run = run_notebook(["import numpy\nA = 1\nnumpy.empty(10**9)", "B = 2"], ["A", "B"])
    assert (run.values, kinds(run)) == ({"A": 1, "B": 2}, [(0, "memory")])


def test_the_process_is_gone_when_the_run_returns():
    run = run_notebook(["import os; A = os.getpid()", "while True: pass"], ["A"], limits=Limits(1))
    assert not psutil.pid_exists(run.values["A"])


@pytest.mark.parametrize(("fork", "victim"), [(True, "grader"), (True, "all"), (False, "grader")])
def test_nothing_outlives_a_killed_grader(fork, victim, tmp_path, ended):
    script = f"""
from energetics.running import launch, student
launch.CAN_FORK = {fork}
cell = "open('began', 'w').close(); import time; time.sleep(600)"
student.run_notebook([cell], [], confined={fork}, limits=student.Limits(6000))"""
    environment = os.environ | {"TMPDIR": str(tmp_path)}
    with subprocess.Popen([sys.executable, "-c", script], env=environment) as grader:
        try:
            wait_until(lambda: list(tmp_path.glob("*/*/began")))
            family = psutil.Process(grader.pid).children(recursive=True)
            servers = psutil.Process(grader.pid).children()
        finally:
            grader.kill()
    if victim == "all":
        servers[0].kill()
    assert len(family) == 1 + fork
    wait_until(lambda: all(map(ended, family)))
    if fork and victim == "grader":
        assert list(tmp_path.iterdir()) == []
