"""A Jupyter kit for teaching the energetics of electric trains."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from energetics.api import mark, solve
    from energetics.course.answers import parse_answer
    from energetics.course.cipher import variant_of
    from energetics.course.course import Course, Solution, load_course
    from energetics.course.marking import Marks
    from energetics.errors import InputError
    from energetics.language import set_language

__all__ = [
    "Course",
    "InputError",
    "Marks",
    "Solution",
    "load_course",
    "mark",
    "parse_answer",
    "set_language",
    "solve",
    "variant_of",
]

# Loaded on first use, so that the command line and worker processes start quickly.
_HOMES = {
    "api": ("mark", "solve"),
    "course.answers": ("parse_answer",),
    "course.cipher": ("variant_of",),
    "course.course": ("Course", "Solution", "load_course"),
    "course.marking": ("Marks",),
    "errors": ("InputError",),
    "language": ("set_language",),
}


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"energetics.{module}"), name)
    raise AttributeError(f"module 'energetics' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
