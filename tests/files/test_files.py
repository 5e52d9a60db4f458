import csv
import io
import os
from contextlib import nullcontext
from pathlib import Path

import openpyxl
import pytest

from energetics import InputError
from energetics.files.atomic import write_atomic, write_new
from energetics.files.export import csv_bytes, xlsx_bytes
from energetics.files.generated import write_generated
from energetics.files.tables import Column, parse_table
from energetics.language import using

COLUMNS = [
    Column("name", ("ФИО",)),
    Column("A", unit="kWh"),
    Column("a"),
    Column("length", ("длина",), "m", required=False),
]
RUSSIAN = (
    "Ведомость, 5 курс\r\n\r\nа{0}ФИО{0}А, кВт·ч\r\n11,47{0}Образец Ёж{0}4 472,5\r\n{0}{0}\r\n"
)


def read(data):
    return [
        (r.number, r.text("name"), r.value("A"), r.value("a"))
        for r in parse_table(data, "t", COLUMNS)
    ]


@pytest.mark.parametrize(
    "encoding",
    ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1251", "cp866", "koi8-r"],
)
@pytest.mark.parametrize("separator", ";\t|")
def test_encodings_separators_and_titles(encoding, separator):
    assert read(RUSSIAN.format(separator).encode(encoding)) == [(4, "Образец Ёж", 4472.5, 11.47)]


@pytest.mark.parametrize(
    ("header", "metres"),
    [("Длина, км", 1500), ("LENGTH_KM", 1500), ("length [m]", 1.5), (" Length ", 1.5)],
)
def test_a_unit_in_the_header_is_converted(header, metres):
    [row] = parse_table(f"name;A;a;{header}\nx;1;2;1,5".encode(), "t", COLUMNS)
    assert row.value("length") == metres


def test_units_may_have_a_row_of_their_own():
    assert read("name;A;a\n—;МВт·ч;\nx;1,5;2".encode()) == [(3, "x", 1500, 2)]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ("name,A,a\nОбразец,1,2\n".encode() + b"\xc8,1,2", "line 3: the file mixes UTF-8"),
        (b"", "the table is empty"),
        (b"name,A\nx,1", "no column a"),
        (b"name;A;a\nx;1.234;2,5", "may be thousands"),
        (b"name;A;a\nx;nan;2", "not a number"),
        (b'name,A,a\n"x,1,2\ny,3,4\nz,5,6\n', "row 2: a quotation mark is not closed"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"\xd0\xcf\x11\xe0", "old Office format"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)), "not a text file"),
    ],
)
def test_what_cannot_be_read_names_the_cause(data, cause):
    with pytest.raises(InputError, match=cause):
        read(data)


def test_a_formula_that_was_never_calculated_is_named():
    book, out = openpyxl.Workbook(), io.BytesIO()
    for row in (["name", "A", "a"], ["x", "=C2*2", 1]):
        book.active.append(row)
    book.save(out)
    with pytest.raises(InputError, match=r"row 2, column “A”: “=C2\*2” is not a number"):
        read(out.getvalue())


def test_exports_keep_text_as_text():
    rows = [["name", "A", "a"], ["=1+1", 1.234, 2.5], ["0407", 1, 2]]
    data = xlsx_bytes({"sheet": rows})
    assert openpyxl.load_workbook(io.BytesIO(data)).active["A2"].data_type == "s"
    assert read(data) == [(2, "=1+1", 1.234, 2.5), (3, "0407", 1, 2)]
    with using("ru"):
        lines = csv_bytes(rows).decode("utf-8-sig").splitlines()
    assert list(csv.reader(lines, delimiter=";"))[1] == ["'=1+1", "1,234", "2,5"]


@pytest.mark.parametrize("hard_links", [True, False])
def test_write_new_never_overwrites(tmp_path, monkeypatch, hard_links):
    def refuse(*_):
        raise PermissionError

    if not hard_links:
        monkeypatch.setattr(os, "link", refuse)
    path = tmp_path / "work"
    assert (write_new(path, "first"), write_new(path, "second")) == (True, False)
    assert [(file.name, file.read_bytes()) for file in tmp_path.iterdir()] == [("work", b"first")]


@pytest.mark.parametrize(("refusals", "content"), [(2, b"new"), (99, b"old")])
def test_a_write_outlasts_a_reader_but_not_excel(tmp_path, monkeypatch, refusals, content):
    replace, left = Path.replace, list(range(refusals))

    def as_on_windows(staged, target):
        if left:
            raise PermissionError(left.pop())
        return replace(staged, target)

    path = write_atomic(tmp_path / "answers.json", "old")
    monkeypatch.setattr(Path, "replace", as_on_windows)
    with pytest.raises(PermissionError) if content == b"old" else nullcontext():
        write_atomic(path, "new")
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [content]


def test_a_generated_file_is_replaced_until_its_owner_edits_it(tmp_path):
    path = tmp_path / "report.docx"
    assert write_generated(path, b"one") == write_generated(path, b"two") == path
    assert path.read_bytes() == b"two"
    path.write_bytes(b"edited")
    for content in (b"three", b"four"):
        assert write_generated(path, content) == tmp_path / "report (2).docx"
    assert (path.read_bytes(), (tmp_path / "report (2).docx").read_bytes()) == (b"edited", b"four")
