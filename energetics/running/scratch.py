"""The folder that a student's code works in. Whatever it holds afterwards is not trusted."""

import os
import shutil
import tempfile
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from math import inf
from pathlib import Path

_LEAST_ENTRY = 16 * 1024  # what an empty file is charged, which bounds their number


@contextmanager
def scratch_folder(parent: Path) -> Iterator[Path]:
    folder = Path(tempfile.mkdtemp(dir=parent)).resolve()
    try:
        yield folder
    finally:
        remove(folder)


def size(folder: Path, enough: float) -> float:
    """Bytes in the folder, counted until `enough`; infinite if a part is hidden from us."""
    total, pending = 0, [str(folder)]
    while pending:
        try:
            with os.scandir(pending.pop()) as entries:
                for entry in entries:
                    with suppress(FileNotFoundError):
                        total += max(entry.stat(follow_symlinks=False).st_size, _LEAST_ENTRY)
                    if total > enough:
                        return total
                    if entry.is_dir(follow_symlinks=False):
                        pending.append(entry.path)
        except (FileNotFoundError, NotADirectoryError):
            continue
        except OSError:
            return inf
    return total


def remove(folder: Path) -> None:
    with suppress(RecursionError):
        shutil.rmtree(folder, ignore_errors=True)
    if os.name == "posix" and folder.exists():
        with suppress(OSError):
            _flatten(folder)
            shutil.rmtree(folder)


def _flatten(root: Path) -> None:
    """Unlock every folder and move it to the top: rmtree gives up on locked or deep ones."""
    pending = [root]
    while pending:
        for path in list(pending.pop().iterdir()):
            if not path.is_symlink() and path.is_dir():
                path.chmod(0o700)
                pending.append(path.rename(root / uuid.uuid4().hex))
