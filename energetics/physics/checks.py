"""Refusing physically impossible values by name."""

from collections.abc import Callable
from enum import Enum
from math import inf
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

__all__ = ["ImpossibleValueError", "Rule"]

Values: TypeAlias = float | NDArray[np.float64]


class Rule(Enum):
    FINITE = "a finite number"
    POSITIVE = "greater than 0"
    NON_NEGATIVE = "0 or more"
    EFFICIENCY = "greater than 0 and at most 1"
    FRACTION = "0 or more and less than 1"
    AT_LEAST_ONE = "1 or more"


_HOLDS: dict[Rule, Callable[[Any], Any]] = {
    Rule.FINITE: lambda x: (x > -inf) & (x < inf),
    Rule.POSITIVE: lambda x: (x > 0) & (x < inf),
    Rule.NON_NEGATIVE: lambda x: (x >= 0) & (x < inf),
    Rule.EFFICIENCY: lambda x: (x > 0) & (x <= 1),
    Rule.FRACTION: lambda x: (x >= 0) & (x < 1),
    Rule.AT_LEAST_ONE: lambda x: (x >= 1) & (x < inf),
}


class ImpossibleValueError(ValueError):
    """`name` has a `value` that breaks `rule`."""

    def __init__(self, name: str, value: float, rule: Rule) -> None:
        super().__init__(name, value, rule)
        self.name, self.value, self.rule = name, value, rule

    def __str__(self) -> str:
        return f"{self.name} = {self.value:g} is impossible: it must be {self.rule.value}"


def require(rule: Rule, /, **values: Values) -> None:
    """Raise for the first named value, or element of it, that breaks the rule."""
    for name, value in values.items():
        holds = _HOLDS[rule](value)
        if holds is not True and not np.all(holds):
            raise ImpossibleValueError(name, float(np.asarray(value)[~np.asarray(holds)][0]), rule)
