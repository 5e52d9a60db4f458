"""A route as a list of elements, and what follows from its profile alone."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from math import inf

import numpy as np

from energetics.physics.checks import Rule, require
from energetics.physics.resistance import Array, curve_resistance, wagons_first_share

__all__ = ["Element", "Route", "equivalent_grade"]


@dataclass(frozen=True)
class Element:
    """`length` m at `grade` ‰ (up is positive), under a speed `limit` in km/h.

    A curve of `radius` m takes `curve_length` m of it (all, if None). `stop` is the time, s, that
    the train stands at its end; None runs through. `wagons_first` says which end of the train
    leads, and is None where that does not matter.
    """

    length: float
    grade: float = 0.0
    radius: float | None = None
    limit: float | None = None
    stop: float | None = None
    curve_length: float | None = None
    wagons_first: bool | None = None

    def __post_init__(self) -> None:
        require(Rule.POSITIVE, length=self.length)
        require(Rule.FINITE, grade=self.grade)
        for rule, name in (
            (Rule.POSITIVE, "radius"),
            (Rule.POSITIVE, "limit"),
            (Rule.NON_NEGATIVE, "stop"),
            (Rule.NON_NEGATIVE, "curve_length"),
        ):
            if (value := getattr(self, name)) is not None:
                require(rule, **{name: value})

    @property
    def w_r(self) -> float:
        """The curve's resistance, N/kN, spread over the whole element."""
        if self.radius is None:
            return 0.0
        curved = self.length if self.curve_length is None else self.curve_length
        return curve_resistance(self.radius) * curved / self.length


@dataclass(frozen=True, init=False)
class Route:
    """Elements in the order of travel. Every run over it starts and ends at rest.

    >>> route = Route([Element(2000, grade=5), Element(1000, grade=-2)])
    >>> route.length, route.rise, route.reversed().rise
    (3000.0, 8.0, -8.0)
    """

    elements: tuple[Element, ...]

    def __init__(self, elements: Iterable[Element]) -> None:
        object.__setattr__(self, "elements", tuple(elements))
        require(Rule.AT_LEAST_ONE, elements=len(self.elements))

    @cached_property
    def lengths(self) -> Array:
        return np.array([e.length for e in self.elements], dtype=float)

    @cached_property
    def grades(self) -> Array:
        return np.array([e.grade for e in self.elements], dtype=float)

    @cached_property
    def curves(self) -> Array:
        """Each element's w_r, N/kN."""
        return np.array([e.w_r for e in self.elements])

    @cached_property
    def limits(self) -> Array:
        return np.array([e.limit or inf for e in self.elements], dtype=float)

    @cached_property
    def pushing(self) -> Array:
        """Each element's w_d / w_o; zero where the locomotive leads."""
        pushed = [bool(e.wagons_first) for e in self.elements]
        return np.where(pushed, np.maximum(wagons_first_share(self.grades), 0), 0.0)

    @cached_property
    def edges(self) -> Array:
        """Where the elements begin and the last one ends, m."""
        return np.concatenate([[0.0], np.cumsum(self.lengths)])

    @cached_property
    def heights(self) -> Array:
        """The height at each edge, m above the start."""
        return np.concatenate([[0.0], np.cumsum(self.lengths * self.grades) / 1000])

    @property
    def length(self) -> float:
        return float(self.edges[-1])

    @property
    def rise(self) -> float:
        return float(self.heights[-1])

    def element_at(self, s: Array) -> "np.ndarray[tuple[int, ...], np.dtype[np.intp]]":
        """The index of the element under each position."""
        return np.searchsorted(self.edges[1:-1], s, side="right")

    def reversed(self) -> "Route":
        """The way back, with stops at the same places. The train is not turned round."""
        stops_before = [None, *(e.stop for e in self.elements[:-1])]
        back = [
            replace(
                e,
                grade=0.0 - e.grade,
                stop=stop,
                wagons_first=None if e.wagons_first is None else not e.wagons_first,
            )
            for e, stop in zip(self.elements, stops_before, strict=True)
        ]
        return Route(back[::-1])

    def steepened(self, factor: float) -> "Route":
        """The same plan with every grade, and so the rise, times `factor`."""
        return Route(replace(e, grade=e.grade * factor) for e in self.elements)

    def pushed(self, wagons_first: bool | None) -> "Route":
        """The same route with one end of the train leading all the way."""
        return Route(replace(e, wagons_first=wagons_first) for e in self.elements)


def equivalent_grade(route: Route, w_O: Array | float) -> float:
    """i_E, ‰: the uniform grade that costs the locomotive as much work as the real profile.

    Curves count as grades. On a harmful descent, steeper than the basic resistance w_O (N/kN; one
    value, or one for each element), the work is zero and the rest goes to the brakes, so such an
    element counts as −w_O. Rebuilt from the prose of Osipov and Ovchinnikov, «Энергетика ЭПС».

    >>> equivalent_grade(Route([Element(1000, grade=10), Element(1000, grade=-10)]), w_O=2)
    4.0
    """
    require(Rule.NON_NEGATIVE, w_O=w_O)
    counted = np.maximum(route.grades + route.curves, -w_O)
    return float(counted @ route.lengths) / route.length
