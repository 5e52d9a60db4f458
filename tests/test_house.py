"""Rules that hold across the whole project."""

import ast
import re
import subprocess
import sys
from pathlib import Path

import pytest

import energetics

ROOT = Path(__file__).parent.parent
FIELD = re.compile(r"\{(\w+)(?::[^{}]*)?\}")


def test_importing_and_marking_load_nothing_heavy():
    script = (
        "import sys, energetics; energetics.mark('34', {});"
        "print(*{'scipy', 'matplotlib', 'IPython', 'nbformat', 'ipywidgets'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script]).strip() == b""


def test_the_released_names_are_there():
    verbs = {"load_course", "mark", "parse_answer", "set_language", "solve", "variant_of"}
    assert set(energetics.__all__) >= verbs | {"Course", "InputError", "Marks", "Solution"}
    assert all(callable(getattr(energetics, name)) for name in energetics.__all__)


def test_both_languages_of_a_message_take_the_same_fields():
    messages = [
        (path.name, node.args[0].value, node.args[1].value)
        for path in (ROOT / "energetics").rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Call)
        and getattr(node.func, "id", "") in ("Text", "tr")
        and [type(arg) for arg in node.args] == [ast.Constant] * 2
    ]
    assert len(messages) > 500
    assert [m for m in messages if set(FIELD.findall(m[1])) != set(FIELD.findall(m[2]))] == []
    assert [m for m in messages if len(m[1].split()) > 4 and not re.search("[а-я]", m[2])] == []


@pytest.mark.parametrize(
    "page",
    [*ROOT.glob("README*.md"), *ROOT.glob("docs/**/*.md")],
    ids=lambda p: p.relative_to(ROOT).as_posix(),
)
def test_links_in_the_docs_lead_somewhere(page):
    prose = re.sub(r"(?s)```.*?```", "", page.read_text(encoding="utf-8"))
    links = re.findall(r"\]\((?!https?:)([^)#\s]+)", prose)
    assert [link for link in links if not (page.parent / link).exists()] == []
