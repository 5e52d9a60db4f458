"""A CSV or XLSX file as grids of text, before anything is known of its columns."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass
from typing import Any

from energetics.errors import InputError
from energetics.files.text import decode
from energetics.language import Text

MAX_UNPACKED_BYTES = 500_000_000
MAX_COLUMNS = 500
_END = "\uffff"  # a row of its own, unless an open quotation swallows it


@dataclass(frozen=True)
class Grid:
    rows: list[list[str]]
    sheet: str | None = None
    delimiter: str | None = None
    turned: bool = False
    """Its rows are the file's columns."""
    open_quote: bool = False
    """The last row has a quotation mark that is never closed, and swallows what follows."""


def is_workbook(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04")


def grids(data: bytes, source: str) -> Iterator[Grid]:
    """Each way to read the file: a workbook's sheets, or a text under each separator."""
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(
            Text(
                "this is an old Office format, or has a password; save it as XLSX or CSV",
                "это старый формат Office или файл с паролем; сохраните его как XLSX или CSV",
            ),
            source,
        )
    return iter(_sheets(data, source)) if is_workbook(data) else _splits(data, source)


def _splits(data: bytes, source: str) -> Iterator[Grid]:
    text = decode(data, source).rstrip("\x1a")
    declared = re.match(r'"?sep=(.)"?\s*?[\r\n]', text, re.IGNORECASE)
    head = text[:20_000]
    for delimiter in declared[1] if declared else [d for d in ";\t,|" if d in head] or ",":
        lines = io.StringIO(f"{text}\r\n{_END}", newline="")
        rows: list[list[str]] = []
        try:
            rows.extend(csv.reader(lines, delimiter=delimiter, skipinitialspace=True))
        except csv.Error:  # a cell past the module's limit
            rows.append([])
        ended = rows[-1] == [_END]
        yield Grid(rows[:-1] if ended else rows, delimiter=delimiter, open_quote=not ended)


def _sheets(data: bytes, source: str) -> list[Grid]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            too_big = sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES
        if not too_big:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")  # about styles and extensions, which we do not read
                return _read_book(data)
    except Exception as error:  # openpyxl passes on whatever zip and XML parsers raise
        raise InputError(
            Text(
                "this is not an XLSX workbook, or it is damaged; save it again as XLSX or CSV",
                "это не книга XLSX, или она повреждена; сохраните её заново как XLSX или CSV",
            ),
            source,
        ) from error
    raise InputError(
        Text(
            "the workbook unpacks to over {n} MB", "книга распаковывается более чем в {n} МБ"
        ).format(n=MAX_UNPACKED_BYTES // 10**6),
        source,
    )


def _read_book(data: bytes) -> list[Grid]:
    """A formula that no spreadsheet has calculated yet is given as its text, not as nothing."""
    from openpyxl.cell.read_only import EMPTY_CELL

    sheets = _cells(data, values=True)
    result = [
        Grid([[_shown(cell) for cell in row] for row in rows], title) for title, rows in sheets
    ]
    blanks = [
        (sheet, y, x)
        for sheet, (_, rows) in enumerate(sheets)
        for y, row in enumerate(rows)
        for x, cell in enumerate(row)
        if cell.value is None and cell is not EMPTY_CELL and cell.data_type == "n"
    ]
    written = _cells(data, values=False) if blanks else []
    for sheet, y, x in blanks:
        result[sheet].rows[y][x] = _shown(written[sheet][1][y][x])
    return result


def _cells(data: bytes, values: bool) -> list[tuple[str, list[Any]]]:
    from openpyxl import load_workbook

    with closing(load_workbook(io.BytesIO(data), read_only=True, data_only=values)) as book:
        sheets: list[Any] = book.worksheets
        for sheet in sheets:
            sheet.reset_dimensions()  # some programs record a wrong size, which would cut rows off
        return [(sheet.title, [row[:MAX_COLUMNS] for row in sheet.rows]) for sheet in sheets]


def _shown(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value)
    style = cell.number_format or ""
    if style.endswith("%") and "\\%" not in style:
        return f"{value * 100:.15g}%"
    if value == int(value) and abs(value) < 1e15:
        return str(int(value)).zfill(len(style) if set(style) == {"0"} else 0)
    # A fourth decimal shows that this point cannot be a thousands separator.
    return re.sub(r"\.\d{3}$", r"\g<0>0", repr(value))
