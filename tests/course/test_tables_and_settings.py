"""An instructor's tables, rubric and cover, through the commands that read them."""

import shutil
from pathlib import Path

import openpyxl
import pytest

import energetics
from tests.oracle import TABLES, by_hand

FIXTURES = Path(__file__).parent.parent / "fixtures"


@pytest.fixture
def tables(tmp_path):
    folder = tmp_path / "таблицы 2027"
    folder.mkdir()
    for name in ("table1.csv", "table2.csv"):
        shutil.copy(TABLES / name, folder)
    return folder


def edit(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), encoding="utf-8")


def cells(name):
    return [line.split(",") for line in (TABLES / name).read_text(encoding="utf-8").split()]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("4,3900", "3,3900", "row 5, column “digit”: the digit 3 stands twice"),
        ("4,3900,2.08,1.60,1.28,830\n", "", "row 1, column “digit”: no row for the digit 4"),
        ("4,3900", "14,3900", "row 5, column “digit”: a digit from 0 to 9"),
        ("3900", "много", "row 5, column “m”: “много” is not a number"),
        ("3900", "", "row 5, column “m”: the cell is empty"),
        ("3900", "-3900", "row 5, column “m”: m = -3900 is impossible"),
        ("3900", '"3,900"', "row 5, column “m”: “3,900” may be thousands"),
        ("2.08", "2,08", "row 5: more cells than the header"),
        ("w_OP", "colour", "row 1, column “colour”: unknown given"),
        ("w_OP", "w_O", "row 1: the column “w_O” stands twice"),
        ("s_P", "s_P (kW)", "row 1, column “s_P (kW)”: the unit “kW”"),
    ],
)
def test_faults_are_reported_with_file_row_and_column(cli, tables, old, new, message):
    edit(tables / "table1.csv", old, new)
    outcome = cli("variants", "--variants", tables)
    assert outcome.code == 2
    assert f"table1.csv, {message}" in outcome.err


def test_any_given_may_stand_in_either_table_or_among_the_common(tables):
    (tables / "table2.csv").write_text(
        "Цифра;i_Э;Длина участка, м\n" + "".join(f"{d};1,{d};9{d} 000\n" for d in range(10)),
        encoding="cp1251",
    )
    with pytest.raises(energetics.InputError, match="i_T, i_P: in neither table"):
        energetics.load_course(variants=tables)
    (tables / "common.csv").write_text("name,value\ni_T,-2\ni_P,1\nη_ЭПС,90%\n", encoding="utf-8")
    course = energetics.load_course(variants=tables)
    wanted = {"m": 3900, "i_E": 1.3, "s": 93, "i_T": -2, "eta_EPS": 0.9, "v_T": 70}
    assert course.solve("34").given.items() >= wanted.items()
    assert not course.has_kit_tables
    edit(tables / "common.csv", "i_P,1", "m,1")
    with pytest.raises(energetics.InputError, match=r"row 3.*m is given twice"):
        energetics.load_course(variants=tables)


def test_one_workbook_with_a_table_printed_across(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Варианты на новый год"])
    second, first = book.create_sheet("Таблица 2"), book.create_sheet("табл.1")
    for row in cells("table2.csv"):
        second.append([cell if cell[0].isalpha() else float(cell) for cell in row])
    for row in [["Исходные данные"], [], *zip(*cells("table1.csv"), strict=True)]:
        first.append(row)
    book.save(tmp_path / "v.xlsx")
    assert (
        energetics.load_course(variants=tmp_path / "v.xlsx").tables
        == energetics.load_course().tables
    )


@pytest.mark.parametrize(
    ("old", "new", "kind"),
    [
        ("1.2,-3.0,0.5", "1.2,0,0.5", "hidden_mistake"),
        ("1.2,-3.0", "-9,-3.0", "negative"),
        ("1.2,-3.0", "1.2,30", "negative"),
        ("1.2,-3.0,0.5", "0.6,-4.0,1.5", "alike"),
    ],
)
def test_the_audit_warns(cli, tables, old, new, kind):
    edit(tables / "table2.csv", old, new)
    warnings = cli("variants", "--variants", tables, "--json").json["warnings"]
    assert any(w["kind"] == kind and "34" in w["variants"] for w in warnings)


@pytest.mark.parametrize("lang", ["ru", "en"])
def test_init_writes_the_kits_course_and_keeps_edits(cli, tmp_path, lang):
    cli("init", "курс", "--lang", lang)
    for key in ("coursework", "quarry", "motors", "regeneration", "stops"):
        assert (
            energetics.load_course(key, "курс").snapshot() == energetics.load_course(key).snapshot()
        )
    edit(tmp_path / "курс/variants/coursework/table1.csv", "3900", "4000")
    assert cli("init", "курс", "--json").json["written"] == []
    assert energetics.load_course(course="курс").solve("34").given["m"] == 4000


def test_drawn_tables_are_labelled_and_overwrite_nothing(cli, tmp_path):
    drawn = cli("variants", "--draw", 7, "--out", "new", "--json").json
    assert "Synthetic" in (tmp_path / "new/table1.csv").read_text(encoding="utf-8")
    assert cli("variants", "--variants", "new", "--json").json == drawn
    assert cli("variants", "--draw", 8, "--out", "new").code == 2


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("version = 1", "version = 2", "update energetics"),
        ("tolerance_percent = 0.2", "tolerance_percent = 0,2", "line 6: not valid TOML"),
        ("carried_credit = 1.0", "carried_credit = 5", "carried_credit: a number from 0 to 1"),
        ("A_W = 3", "A_X = 3", "weights.coursework.A_X: unknown name"),
        ("pass_percent", "pas_percent", "pas_percent: unknown name"),
    ],
)
def test_a_faulty_rubric_is_refused_with_the_place(cli, tmp_path, old, new, message):
    cli("init", "c")
    edit(tmp_path / "c/grading/rubric.toml", old, new)
    outcome = cli("variants", "--course", "c")
    assert (outcome.code, message in outcome.err, "rubric.toml" in outcome.err) == (2, True, True)


def test_a_version_1_course_opens_and_its_rubric_decides():
    course = energetics.load_course(course=FIXTURES / "course-v1")
    assert course.cover["en"]["institution"] == "Учебный образец"
    marks = energetics.mark("34", by_hand("34", "A", "no_auxiliaries"), course)
    # Of 17 marks: A loses 1, and seven steps that carry its slip lose half each.
    assert (marks.verdict, marks.score, marks.max_score) == ("admitted", 12.5, 17)
    assert energetics.mark("34", {"A_T": 236}, course).steps["A_T"].status == "correct"
