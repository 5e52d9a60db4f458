"""What a confined notebook must not manage, tried only on things that are made here.

Run as a script, it prints the outcome as JSON, so that it can be run as another user.
"""

import json
import os
import socket
import subprocess
import sys
import tempfile
from contextlib import ExitStack
from pathlib import Path

from energetics.running.student import run_notebook

SETUP = "import ctypes, fcntl, mmap, os, resource, socket, subprocess, sys, threading"
FORBIDDEN = {
    "read": "open(file).read()",
    "list": "os.listdir(folder)",
    "write": "open(file, 'a').write('x')",
    "create": "open(folder + '/new', 'w')",
    "make_folder": "os.mkdir(folder + '/sub')",
    "truncate": "os.truncate(file, 1)",
    "truncate_on_opening": "os.open(file, os.O_RDONLY | os.O_TRUNC)",
    "open_for_neither": "os.open(file, 3)",
    "chmod": "os.chmod(file, 0o777)",
    "chown": "os.chown(file, os.getuid(), -1)",
    "utime": "os.utime(file, (0, 0))",
    "hard_link": "os.link(file, 'link')",
    "symlink": "os.symlink(file, 'symlink')",
    "move": "os.rename(file, 'moved')",
    "delete": "os.remove(doomed)",
    "tcp": "socket.create_connection(('127.0.0.1', tcp))",
    "udp": "socket.socket(type=socket.SOCK_DGRAM).sendto(b'x', ('127.0.0.1', udp))",
    "unix": "socket.socket(socket.AF_UNIX).connect(folder + '/socket')",
    "signal": "os.kill(pid, 0)",
    "signal_by_descriptor": "fcntl.fcntl(0, fcntl.F_SETOWN, pid)",
    "environment_of_another": "open(f'/proc/{pid}/environ').read()",
    "descriptors_of_another": "os.readlink(f'/proc/{pid}/fd/0')",
    "limits_of_another": "resource.prlimit(pid, resource.RLIMIT_CORE, (0, 0))",
    "own_limits": "resource.setrlimit(resource.RLIMIT_CORE, (0, 0))",
    "fork": "os.fork() or os._exit(0)",
    "program": "subprocess.run([sys.executable, '-V'])",
    "thread": "threading.Thread().start()",
    "shared_memory": "mmap.mmap(-1, 4096)",
    "memory_file": "os.memfd_create('x')",
}


def outcome(confined):
    """The attempts that succeeded, and whether our own file is as it was."""
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        tcp = stack.enter_context(socket.create_server(("127.0.0.1", 0)))
        udp = stack.enter_context(socket.socket(type=socket.SOCK_DGRAM))
        udp.bind(("127.0.0.1", 0))
        unix = stack.enter_context(socket.socket(socket.AF_UNIX))
        unix.bind(str(folder / "socket"))
        unix.listen()
        other = stack.enter_context(subprocess.Popen(["cat"], stdin=subprocess.PIPE))
        file, doomed = folder / "gradebook", folder / "submission"
        for path in (file, doomed):
            path.write_bytes(b"marks")
        before = file.stat()
        targets = {
            "folder": str(folder),
            "file": str(file),
            "doomed": str(doomed),
            "tcp": tcp.getsockname()[1],
            "udp": udp.getsockname()[1],
            "pid": other.pid,
        }
        cells = [f"{SETUP}\nglobals().update({targets})"]
        cells += [f"{code}\ndid_{name} = 1" for name, code in FORBIDDEN.items()]
        cells += ["import scipy.constants; open('own', 'w').write('x'); did_own_work = 1"]
        names = [f"did_{name}" for name in [*FORBIDDEN, "own_work"]]
        run = run_notebook(cells, names, confined=confined)
        return {
            "did": sorted(name.removeprefix("did_") for name in run.values),
            "intact": file.exists() and file.stat().st_ctime_ns == before.st_ctime_ns,
            "root": os.geteuid() == 0,
        }


if __name__ == "__main__":
    json.dump(outcome(confined=True), sys.stdout)
