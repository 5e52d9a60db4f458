"""The one table reader: finds the header, names the columns and reads the numbers."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import isfinite
from pathlib import Path

from energetics.errors import InputError
from energetics.files.names import latin
from energetics.files.numbers import parse_number
from energetics.files.sheets import Grid, grids
from energetics.files.text import read_bytes
from energetics.files.units import conversion, find_unit, unit_label
from energetics.language import Text

HEADER_SEARCH_ROWS = 50
_COULD_BE_THOUSANDS = re.compile(r"[-+−]?[1-9]\d{0,2}([.,])\d{3}")
_WITH_UNIT = re.compile(r"(.*\d)\s*(\D.*)")


@dataclass(frozen=True)
class Column:
    """A column to look for, under its key or an alias. Its numbers come out in `unit`."""

    key: str
    aliases: tuple[str, ...] = ()
    unit: str | None = None
    required: bool = True


@dataclass(frozen=True)
class _Match:
    column: Column
    index: int
    named_unit: str | None


class Table:
    """The rows under a header. Empty rows and `#` comments are left out; `grid` has them all."""

    def __init__(self, source: str, grid: Grid, header_row: int, matches: list[_Match]) -> None:
        self.source = source
        self.grid = grid
        self.header_row = header_row
        self.header = [cell.strip() for cell in grid.rows[header_row]]
        self.index = {match.column.key: match.index for match in matches}
        self.unknown = [
            name for i, name in enumerate(self.header) if name and i not in self.index.values()
        ]
        first = header_row + 1
        if units := _units_row(grid.rows[first] if first < len(grid.rows) else []):
            matches = [replace(m, named_unit=m.named_unit or units.get(m.index)) for m in matches]
            first += 1
        self._units = {match.column.key: match.column.unit for match in matches}
        self._factors = {match.column.key: self._factor(match) for match in matches}
        for match in matches:
            if self.index[match.column.key] != match.index:
                cause = Text("the column “{name}” stands twice", "столбец «{name}» указан дважды")
                raise self.header_error(cause.format(name=self.header[match.index]))
        if grid.open_quote:
            cause = Text("a quotation mark is not closed", "не закрыта кавычка")
            raise InputError(cause, source, self.place(len(grid.rows)))
        header = grid.rows[header_row]
        self.rows = [
            Row(self, number, cells)
            for number, cells in enumerate(grid.rows[first:], first + 1)
            if "".join(cells).strip() and not cells[0].startswith("# ") and cells != header
        ]

    def __contains__(self, key: str) -> bool:
        return key in self.index

    def __iter__(self) -> Iterator["Row"]:
        return iter(self.rows)

    def place(self, row: int, column: str | None = None) -> Text:
        along, across = Text("row", "строка"), Text("column", "столбец")
        if self.grid.turned:
            along, across = across, along
        parts = [along + f" {row}"]
        if self.grid.sheet:
            parts.insert(0, Text("sheet “{s}”", "лист «{s}»").format(s=self.grid.sheet))
        if column:
            parts.append(across + Text(" “{c}”", " «{c}»").format(c=column))
        return Text.join(", ", parts)

    def header_error(self, cause: Text, column: str | None = None) -> InputError:
        return InputError(cause, self.source, self.place(self.header_row + 1, column))

    def unit_named(self, key: str) -> float:
        """The factor from the unit in the column's header to the unit that was asked for."""
        return self._factors[key]

    def _factor(self, match: _Match) -> float:
        if match.named_unit is None or match.column.unit is None:
            return 1.0
        factor = conversion(match.named_unit, match.column.unit)
        if factor is None:
            raise self.header_error(
                Text(
                    "the unit “{named}” does not fit; use {unit}",
                    "единица «{named}» не подходит; нужна {unit}",
                ).format(named=match.named_unit, unit=unit_label(match.column.unit or "1")),
                self.header[match.index],
            )
        return factor

    @cached_property
    def width(self) -> int:
        return max(i for i, name in enumerate(self.header) if name) + 1

    @cached_property
    def decimal_marks(self) -> set[str]:
        """The marks that the table surely uses for decimals."""
        cells = {
            row.cells[i].strip()
            for row in self.rows
            for i in self.index.values()
            if i < len(row.cells)
        }
        marks = {
            "," if cell.rfind(",") > cell.rfind(".") else "."
            for cell in cells
            if ("," in cell or "." in cell)
            and not _COULD_BE_THOUSANDS.fullmatch(cell)
            and parse_number(cell) is not None
        }
        return marks or ({"."} if self.grid.delimiter == "," else set())

    def read_number(self, text: str, key: str, unit: str | None = None) -> float | Text:
        """The number in a cell of this table, or why there is none.

        `unit` is for a column whose rows differ in unit.
        """
        if not text:
            return Text("the cell is empty; a number is needed", "ячейка пуста, а нужно число")
        doubtful = _COULD_BE_THOUSANDS.fullmatch(text)
        if doubtful and self.decimal_marks and doubtful[1] not in self.decimal_marks:
            return Text(
                "“{text}” may be thousands or a fraction, as other cells use another decimal mark;"
                " use one decimal mark and no thousands separators",
                "«{text}» может быть и тысячами, и дробью: в других ячейках иной десятичный знак;"
                " оставьте один знак и уберите разделители тысяч",
            ).format(text=text)
        value = _quick_number(text)
        if value is not None:
            return value * self._factors[key]
        with_unit, unit = _WITH_UNIT.fullmatch(text), self._units[key] if unit is None else unit
        if with_unit and unit is not None:
            value, factor = parse_number(with_unit[1]), conversion(with_unit[2], unit)
            if value is not None and factor is not None:
                return value * factor
        return Text("“{text}” is not a number", "«{text}» — не число").format(text=text[:60])


def _units_row(cells: list[str]) -> dict[int, str]:
    """The units by column, if this row under the header holds nothing else."""
    named = {i: text for i, cell in enumerate(cells) if (text := cell.strip(" -–—[]"))}
    return named if all(map(find_unit, named.values())) else {}


def _quick_number(text: str) -> float | None:
    try:
        value = float(text.replace(",", "."))
    except ValueError:
        return parse_number(text)
    return value if isfinite(value) and "_" not in text else None


@dataclass(slots=True)
class Row:
    table: Table
    number: int
    """As a spreadsheet shows it, counting from 1."""
    cells: list[str]

    def text(self, key: str) -> str:
        """The trimmed cell; empty where the row is short or the column absent."""
        index = self.table.index.get(key)
        return "" if index is None or index >= len(self.cells) else self.cells[index].strip()

    def value(self, key: str, default: float | None = None, unit: str | None = None) -> float:
        """The cell's number, or `default` for an empty cell; else an InputError."""
        self.check_width()
        text = self.text(key)
        if not text and default is not None:
            return default
        value = self.table.read_number(text, key, unit)
        if isinstance(value, Text):
            raise self.error(value, key)
        return value

    def check_width(self) -> None:
        """Refuse a row that decimal commas have split, since its cells are all shifted."""
        table = self.table
        if table.grid.delimiter == "," and "".join(self.cells[table.width :]).strip():
            raise self.error(
                Text(
                    "more cells than the header has; with decimal commas, separate columns by “;”",
                    "ячеек больше, чем в заголовке; при десятичной запятой разделяйте столбцы «;»",
                )
            )

    def error(self, cause: Text, key: str | None = None) -> InputError:
        table = self.table
        column = table.header[table.index[key]] if key in table.index else key
        return InputError(cause, table.source, table.place(self.number, column))


def read_table(path: Path, columns: Sequence[Column]) -> Table:
    """Read a CSV or XLSX file, on whichever sheet and row the columns' header stands."""
    return parse_table(read_bytes(path), str(path), columns)


def parse_table(data: bytes, source: str, columns: Sequence[Column]) -> Table:
    return find_table(list(grids(data, source)), source, columns)


def find_table(candidates: Sequence[Grid], source: str, columns: Sequence[Column]) -> Table:
    """The table under the header that names the most of `columns`."""
    names = _Names(columns)
    required = {column.key for column in columns if column.required}
    headers = [
        (grid, index, names.match(row))
        for grid in candidates
        for index, row in enumerate(grid.rows[:HEADER_SEARCH_ROWS])
        if "".join(row).strip()
    ]
    if not headers:
        raise InputError(Text("the table is empty", "таблица пуста"), source)

    def fit(header: tuple[Grid, int, list[_Match]]) -> tuple[int, int]:
        keys = {match.column.key for match in header[2]}
        return len(keys & required), len(keys)

    table = Table(source, *max(headers, key=fit))
    missing = [column for column in columns if column.required and column.key not in table]
    if missing or not table.index:
        wanted = "; ".join(" / ".join((c.key, *c.aliases[:2])) for c in missing or columns)
        raise table.header_error(
            Text(
                "no column {wanted}. The header reads: {header}",
                "нет столбца {wanted}. В заголовке: {header}",
            ).format(wanted=wanted, header=", ".join(filter(None, table.header))[:200])
        )
    return table


def match_column(name: str, columns: Sequence[Column]) -> tuple[Column, str | None] | None:
    """The column that `name` means and the unit it names, for tables of name and value."""
    matches = _Names(columns).match([name])
    return (matches[0].column, matches[0].named_unit) if matches else None


class _Names:
    """Header spellings, strictest first, so that `A` and `a` stay apart."""

    def __init__(self, columns: Sequence[Column]) -> None:
        self._known: dict[tuple[int, str], set[Column]] = {}
        for column in columns:
            for name in (column.key, *column.aliases):
                for spelling in enumerate(_spellings(name)):
                    self._known.setdefault(spelling, set()).add(column)

    def match(self, row: Sequence[str]) -> list[_Match]:
        found = (self._cell(index, cell.strip()) for index, cell in enumerate(row))
        return [match for match in found if match]

    def _cell(self, index: int, cell: str) -> _Match | None:
        if not cell or len(cell) > 200:
            return None
        readings: list[tuple[str, str | None]] = [(cell, None)]
        for gap in re.finditer(r"[,(\[_\s]+", cell):
            unit = cell[gap.end() :].removesuffix("]")
            if unit.count(")") > unit.count("("):
                unit = unit.removesuffix(")")
            # After a comma or bracket anything is a unit; after a space, only a known one.
            if find_unit(unit) or (gap[0].strip("_ \n") and not re.search(r"[,;\t|]", unit)):
                readings.append((cell[: gap.start()], unit))
        for name, named in readings:
            for spelling in enumerate(_spellings(name)):
                columns = self._known.get(spelling, ())
                if len(columns) == 1:
                    return _Match(next(iter(columns)), index, named)
        return None


def _spellings(name: str) -> list[str]:
    name = re.sub(r"['’`´]", "′", name)
    symbol = latin(re.sub(r"\s+", "_", name.replace(".", "")))
    joined = [re.sub(r"[\s_.:-]", "", text) for text in (name, symbol)]
    return [name, symbol, *joined, *(text.lower().replace("ё", "е") for text in joined)]
