"""The example in docs/new-assignment.md, added to a copy of the project as the page says."""

import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent.parent
PAGE = (ROOT / "docs" / "new-assignment.md").read_text(encoding="utf-8")


def test_the_pages_example_works_from_start_to_marks(tmp_path):
    for folder in ("energetics", "notebooks", "variants", "grading"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    for name, text in re.findall(r"(?ms)^`([\w/.]+)`\n\n```\w+\n(.*?)^```", PAGE):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text, encoding="utf-8")

    def run(line):
        command = [sys.executable, "-m", *line.split(), "--json"]
        return json.loads(
            subprocess.run(command, cwd=tmp_path, capture_output=True, check=True).stdout
        )

    audit, solution, started = map(run, re.findall(r"(?m)^energetics .*", PAGE))
    assert audit["warnings"] == []
    assert solution["results"] == pytest.approx({"A_p": 98.1, "A": 109})  # 1000 t up 36 m
    workbook = tmp_path / started["file"]
    text = workbook.read_text(encoding="utf-8")
    text = text.replace("# A_p = ...", "A_p = m * g * h / 3600").replace("# A = ...", "A = 88.29")
    workbook.write_text(text, encoding="utf-8")
    [marked] = run(f"energetics grade {workbook.name} --no-run")["submissions"]
    assert [step["mistake"] or step["status"] for step in marked["steps"].values()] == [
        "correct",
        "multiplied",
    ]
