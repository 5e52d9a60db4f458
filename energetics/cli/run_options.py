"""The options of commands that may run a student's code."""

from typing import Annotated

import typer

from energetics.errors import InputError
from energetics.language import Text, tr

RunUnconfined = Annotated[
    bool,
    typer.Option(
        "--run-unconfined",
        help=tr(
            "Where code cannot be confined, run it anyway, with access to all your files.",
            "Если изоляция недоступна, всё равно выполнить код — с доступом ко всем вашим файлам.",
        ),
    ),
]
NoRun = Annotated[
    bool,
    typer.Option(
        "--no-run",
        help=tr(
            "Run no code; take the answers saved in the file or written as numbers.",
            "Не выполнять код; взять ответы, сохранённые в файле или записанные числами.",
        ),
    ),
]
Timeout = Annotated[
    float | None,
    typer.Option(
        "--timeout",
        metavar="SECONDS",
        help=tr(
            "The time limit for a notebook (default: 20); one cell may take a third of it.",
            "Время на блокнот в секундах (по умолчанию 20); на одну ячейку — треть от него.",
        ),
    ),
]


def check_run_options(run_unconfined: bool, no_run: bool, timeout: float | None) -> None:
    """Refuse options that conflict, or a time limit that is none."""
    if run_unconfined and no_run:
        cause = Text("choose one of the two", "выберите что-то одно")
        raise InputError(cause, place="--run-unconfined, --no-run")
    if timeout is not None and not 0 < timeout <= 86_400:
        cause = Text("must be above 0 and at most 86400", "нужно число больше 0 и не больше 86400")
        raise InputError(cause, place="--timeout")


def not_run_notice(reason: Text) -> Text:
    return Text(
        "No code was run, as {reason}. Answers were taken as saved in the file or written as "
        "numbers. If you trust the code, add --run-unconfined.",
        "Код не выполнялся: {reason}. Взяты ответы, сохранённые в файле или записанные числами. "
        "Если вы доверяете коду, добавьте --run-unconfined.",
    ).format(reason=reason)
