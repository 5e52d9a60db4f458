"""Specific resistance to motion, in N/kN, for a speed in km/h.

The ПТР laws (Правила тяговых расчётов) are as public calculators give them.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from energetics.physics.checks import Rule, require

__all__ = [
    "Resistance",
    "curve_resistance",
    "ptr_locomotive",
    "ptr_wagon",
    "starting_resistance",
    "wagons_first_share",
]

Array: TypeAlias = NDArray[np.float64]
Number = TypeVar("Number", float, Array)
Track: TypeAlias = Literal["jointed", "welded"]

PTR_FLOOR = 10.0
"""km/h: below it the ПТР take the value at this speed."""


@dataclass(frozen=True)
class Resistance:
    """w = a0 + a1 v + a2 v², which keeps its value at `floor` km/h below that speed.

    >>> round(Resistance(1.1, 0.012, 0.000678)(100.0), 2)
    9.08
    """

    a0: float
    a1: float = 0.0
    a2: float = 0.0
    floor: float = 0.0

    def __post_init__(self) -> None:
        require(Rule.NON_NEGATIVE, a0=self.a0, a1=self.a1, a2=self.a2, floor=self.floor)

    def __call__(self, v: Number) -> Number:
        v = v + (self.floor - v) * (v < self.floor)
        return self.a0 + (self.a1 + self.a2 * v) * v

    @staticmethod
    def mean(parts: Iterable[tuple[float, "Resistance"]]) -> "Resistance":
        """A train's law from its vehicles' (mass, law), with the highest of their floors."""
        masses, laws = zip(*parts, strict=True)
        terms = np.average([(w.a0, w.a1, w.a2) for w in laws], axis=0, weights=masses)
        a0, a1, a2 = terms.tolist()
        return Resistance(a0, a1, a2, floor=max(w.floor for w in laws))


def ptr_locomotive(track: Track = "jointed", *, coasting: bool = False) -> Resistance:
    """A locomotive's w′_o under power, or its w_x when coasting.

    >>> round(ptr_locomotive()(50.0), 2)
    3.15
    """
    a0, a1, a2 = {
        ("jointed", False): (1.9, 0.01, 0.0003),
        ("welded", False): (1.9, 0.008, 0.00025),
        ("jointed", True): (2.4, 0.011, 0.00035),
        ("welded", True): (2.4, 0.009, 0.00035),
    }[track, coasting]
    return Resistance(a0, a1, a2, PTR_FLOOR)


def ptr_wagon(track: Track = "jointed", *, q0: float | None = None) -> Resistance:
    """w″_o of a four-axle wagon on roller bearings: loaded to q0 t per axle, or empty.

    >>> round(ptr_wagon(q0=20)(50.0), 4)
    1.4125
    """
    if q0 is None:
        a1, a2 = {"jointed": (0.044, 0.00024), "welded": (0.042, 0.00016)}[track]
        return Resistance(1.0, a1, a2, PTR_FLOOR)
    require(Rule.POSITIVE, q0=q0)
    a1, a2 = {"jointed": (0.1, 0.0025), "welded": (0.09, 0.002)}[track]
    return Resistance(0.7 + 3 / q0, a1 / q0, a2 / q0, PTR_FLOOR)


def curve_resistance(R: Number) -> Number:
    """w_r = 700/R in a curve of radius R m.

    >>> curve_resistance(350.0)
    2.0
    """
    require(Rule.POSITIVE, R=R)
    return 700 / R


def wagons_first_share(i: Number) -> Number:
    """w_d / w_o = 0.15 + 0.001 i: what pushing the wagons adds, on a grade of i ‰ (up positive).

    >>> round(wagons_first_share(30.0), 2)
    0.18
    """
    return 0.15 + 0.001 * i


def starting_resistance(q0: float) -> float:
    """280/(q0 + 70): what it takes to break away from rest, with q0 in kN per axle.

    >>> starting_resistance(210)
    1.0
    """
    require(Rule.POSITIVE, q0=q0)
    return 280 / (q0 + 70)
