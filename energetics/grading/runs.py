"""Whether a student's code is run, and what the run, or its absence, does to the submission."""

from dataclasses import replace
from os import PathLike
from pathlib import Path

from energetics.course.assignments import find_assignment
from energetics.course.course import Course, load_course
from energetics.course.marking import Flag
from energetics.course.submission import Submission, read_submission
from energetics.course.work import embedded_work, newest, stored_work
from energetics.files.notebooks import read_notebook
from energetics.language import Text
from energetics.running.limits import Limits
from energetics.running.student import confinement, run_notebook

MOST_PROBLEMS = 8


def why_not_run(*, run_unconfined: bool = False, no_run: bool = False) -> Text | None:
    """Why students' code is left alone; None if it is run."""
    if no_run:
        return Text("--no-run was given", "задан параметр --no-run")
    return None if run_unconfined else confinement()


def run_submission(
    submission: Submission,
    *,
    run_unconfined: bool = False,
    no_run: bool = False,
    timeout: float | None = None,
) -> Submission:
    """The submission after a fresh run of its code. Confinement is used wherever there is any."""
    if not submission.code:
        return submission
    if why_not_run(run_unconfined=run_unconfined, no_run=no_run):
        return replace(submission, flags=(*submission.flags, _not_run(submission.needs_run)))
    run = run_notebook(
        submission.code,
        ["cipher", *find_assignment(submission.assignment).step],
        limits=Limits() if timeout is None else Limits(seconds=timeout),
        confined=confinement() is None,
    )
    where = Text("Code cell {n}: ", "Ячейка кода {n}: ")
    flags = [
        Flag(f"code_{problem.kind}", where.format(n=problem.cell + 1) + problem.text)
        for problem in run.problems[:MOST_PROBLEMS]
    ]
    return replace(submission.after_run(run.values), flags=(*submission.flags, *flags))


def _not_run(needs_run: tuple[str, ...]) -> Flag:
    if not needs_run:
        text = Text(
            "The code was not run: the answers are those saved in the file or written as numbers.",
            "Код не выполнялся: взяты ответы, сохранённые в файле или записанные числами.",
        )
        return Flag("not_run", text)
    text = Text(
        "The code was not run, and only a run can give {keys}.",
        "Код не выполнялся, а без этого не узнать {keys}.",
    )
    return Flag("needs_run", text.format(keys=", ".join(needs_run)), review=True)


def own_work(
    path: Path,
    *,
    cipher: str | None = None,
    assignment: str | None = None,
    course: str | PathLike[str] | None = None,
    variants: str | PathLike[str] | None = None,
    run_unconfined: bool = False,
    no_run: bool = False,
    timeout: float | None = None,
) -> tuple[Submission, Course]:
    """A student's own notebook as they last left it, and the course that it is done under.

    This believes the file's course and the answers stored beside it, so `grade` never uses it.
    """
    notebook = read_notebook(path)
    work = embedded_work(notebook, str(path))
    work = work and newest([work, stored_work(path, work)])
    submission = read_submission(notebook, str(path), assignment, work)
    if course is not None or variants is not None:
        submission = replace(submission, course=None)
    chosen = submission.course or load_course(submission.assignment, course, variants)
    submission = run_submission(
        submission, run_unconfined=run_unconfined, no_run=no_run, timeout=timeout
    )
    return replace(submission, cipher=cipher or submission.cipher), chosen
