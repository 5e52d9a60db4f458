"""The version that every stored format carries."""

from pathlib import Path

from energetics.errors import InputError
from energetics.files.numbers import parse_number
from energetics.language import Text


def require_version(found: object, known: int, source: str | Path | None) -> None:
    """Refuse a stored format that only a later release understands."""
    if parse_number(str(found)) not in range(1, known + 1):
        cause = Text(
            "format version {found} is not known to this release; update energetics",
            "версия формата {found} этому выпуску неизвестна; обновите energetics",
        )
        raise InputError(cause.format(found=str(found)[:20]), source, "version")
