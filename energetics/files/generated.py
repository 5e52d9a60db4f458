"""Files that the kit writes again and again, and that their owner may have edited since."""

from contextlib import suppress
from hashlib import sha256
from pathlib import Path

from energetics.files.atomic import write_atomic, write_beside

STORE_FOLDER = ".energetics"


def write_generated(path: Path, content: bytes) -> Path:
    """Replace the kit's own earlier file; beside one that has been edited, write `name (2)`."""

    def receipt(file: Path) -> Path:
        return file.parent / STORE_FOLDER / f"{file.name}.sha256"

    with suppress(OSError):  # also where Word holds the file open
        if sha256(path.read_bytes()).digest() == receipt(path).read_bytes():
            path.unlink()
    written = write_beside(path, content)
    write_atomic(receipt(written), sha256(content).digest())
    return written
