"""The package's two verbs."""

from collections.abc import Mapping
from functools import cache

from energetics.course.course import Course, Solution, load_course
from energetics.course.marking import Marks, mark_answers


@cache
def _kit_course(assignment: str | None) -> Course:
    return load_course(assignment)


def _course(course: Course | str | None) -> Course:
    return course if isinstance(course, Course) else _kit_course(course)


def solve(
    cipher: str, course: Course | str | None = None, *, givens: Mapping[str, float] | None = None
) -> Solution:
    """A cipher's givens and results. `course` is an assignment's key or what `load_course` gave.

    >>> round(solve("0412-п/ЭПС-1234").results["A"], 2)
    4472.45
    """
    return _course(course).solve(cipher, givens)


def mark(
    cipher: str | None,
    answers: Mapping[str, object],
    course: Course | str | None = None,
    *,
    givens: Mapping[str, float] | None = None,
) -> Marks:
    """Mark answers: numbers, or text as students type it.

    >>> steps = mark("34", {"A_W": "355,6", "A_T": 233.6, "A_M": 589.2}).steps
    >>> steps["A_W"].mistake, steps["A_T"].status, steps["A_M"].status, steps["A"].status
    ('no_g', 'correct', 'carried', 'missing')
    """
    return mark_answers(_course(course), cipher, answers, givens=givens)
