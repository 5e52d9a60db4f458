"""`energetics init`: the course, copied out for an instructor to edit."""

from pathlib import Path
from typing import Annotated

import typer

from energetics.cli.options import Json, Lang
from energetics.cli.output import print_json, say
from energetics.language import Text, tr

HELP = Text(
    "Copy out the tables, rubric and cover for editing.",
    "Скопировать таблицы вариантов, правила оценивания и титульный лист для правки.",
)


def command(
    folder: Annotated[
        Path, typer.Argument(metavar="DIR", help=tr("The course's folder.", "Папка курса."))
    ],
    as_json: Json = False,
    lang: Lang = None,
) -> None:
    from energetics.course.assignments import assignment_keys, find_assignment
    from energetics.course.variants import default_tables, table_files
    from energetics.files.atomic import write_new
    from energetics.files.bundled import bundled

    files = {
        folder / "grading" / name: bundled("grading", name).read_bytes()
        for name in ("rubric.toml", "cover.toml")
    }
    for assignment in map(find_assignment, assignment_keys()):
        for name, content in table_files(default_tables(assignment), assignment).items():
            files[folder / "variants" / assignment.key / name] = content
    for shelf in ("stock", "routes", "recordings", "trips"):
        for path in filter(Path.is_file, bundled("variants", shelf).rglob("*")):
            files[folder / path.relative_to(bundled())] = path.read_bytes()
    written = [str(path) for path, content in files.items() if write_new(path, content)]
    kept = [str(path) for path in files if str(path) not in written]
    if as_json:
        print_json({"written": written, "kept": kept})
        return
    say(
        tr(
            "Files written: {written}; already there and kept: {kept}.\n"
            "Edit the tables in {variants}, and the rubric and cover in {grading}.\n"
            'Then check them: energetics variants --course "{folder}"',
            "Записано файлов: {written}; уже были и не тронуты: {kept}.\n"
            "Таблицы лежат в {variants}, правила оценивания и титульный лист — в {grading}.\n"
            'После правки проверьте их: energetics variants --course "{folder}"',
            written=len(written),
            kept=len(kept),
            variants=folder / "variants",
            grading=folder / "grading",
            folder=folder,
        )
    )
