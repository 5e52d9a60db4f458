"""Writing files so that a reader, or a crash, never meets half of one."""

import os
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path


@contextmanager
def _staged(path: Path, content: bytes | str) -> Iterator[Path]:
    path.parent.mkdir(parents=True, exist_ok=True)
    staged = path.with_name(f".{uuid.uuid4().hex[:12]}.tmp")
    try:
        staged.write_bytes(content.encode("utf-8") if isinstance(content, str) else content)
        yield staged
    finally:
        staged.unlink(missing_ok=True)


def write_atomic(path: Path, content: bytes | str) -> Path:
    """Write or replace a file that the kit itself generates."""
    with _staged(path, content) as staged:
        for _ in range(5):  # Windows refuses while a reader or an antivirus has the file open
            with suppress(PermissionError):
                return staged.replace(path)
            time.sleep(0.05)
        return staged.replace(path)


def write_new(path: Path, content: bytes | str) -> bool:
    """Write a file only if it is absent. False means that the existing one was left alone."""
    with _staged(path, content) as staged:
        try:
            os.link(staged, path)
        except FileExistsError:
            return False
        except OSError:  # FAT memory sticks and some network shares have no hard links
            if path.exists():
                return False
            staged.replace(path)
    return True


def numbered_names(path: Path) -> Iterator[Path]:
    """`name`, `name (2)`, `name (3)` and so on."""
    yield path
    yield from (path.with_stem(f"{path.stem} ({number})") for number in count(2))
