"""The assignments. Each module here defines `ASSIGNMENT`, and is named after its key."""

import pkgutil
from importlib import import_module

from energetics.course.steps import Assignment
from energetics.errors import InputError
from energetics.language import Text

DEFAULT = "coursework"


def assignment_keys() -> list[str]:
    names = [module.name for module in pkgutil.iter_modules(__path__)]
    return sorted((name for name in names if name[0] != "_"), key=lambda name: name != DEFAULT)


def find_assignment(key: str | None) -> Assignment:
    name = (key or DEFAULT).strip().lower()
    if name not in assignment_keys():
        cause = Text(
            "no assignment “{key}”; choose from {known}", "нет задания «{key}»; есть {known}"
        )
        raise InputError(cause.format(key=name[:40], known=", ".join(assignment_keys())))
    assignment: Assignment = import_module(f"{__name__}.{name}").ASSIGNMENT
    return assignment
