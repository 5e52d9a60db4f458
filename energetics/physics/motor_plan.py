"""The cheapest admissible mode for each element of a route, each taken as a steady state."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum

import numpy as np
from numpy.typing import ArrayLike

from energetics.physics.checks import Rule, require
from energetics.physics.motor_modes import Mode, TractionUnit, at_speed, steady_state

__all__ = ["Choice", "Driving", "best_modes"]


class Driving(Enum):
    STEADY = "steady"
    """At the mode's own steady speed."""
    HELD = "held"
    """The mode would pass the speed limit, so power and coasting alternate at the limit."""
    COASTING = "coasting"
    """The descent alone keeps the train at the limit."""
    NONE = "none"
    """No mode is admissible."""


@dataclass(frozen=True)
class Choice:
    """How to run one element. speed: km/h. current: A in a motor, while under power.

    duty: the part of the way under power. energy: Wh/(t·km). With no admissible mode all are NaN.
    """

    driving: Driving
    mode: Mode | None
    speed: float
    current: float
    duty: float
    energy: float


def best_modes(
    unit: TractionUnit,
    grades: ArrayLike,
    speed_limits: ArrayLike = np.inf,
    line_voltage: float = 3000,
    *,
    modes: Sequence[Mode] | None = None,
    auxiliaries: bool = True,
    hold: bool = True,
) -> list[Choice]:
    """For each grade, the mode of least energy within the limits on speed, current and adhesion.

    Curves count as grade. `hold=False` admits only true steady states, as Getman and Vasiliev do.
    """
    i = np.ravel(np.asarray(grades, float))
    limit = np.broadcast_to(np.minimum(speed_limits, unit.max_speed), i.shape)
    require(Rule.POSITIVE, speed_limit=limit)
    steady = steady_state(unit, i, line_voltage, modes)
    pulse = at_speed(unit, limit, line_voltage, modes)

    # Over a pulse and a glide the speed comes back: duty (F − W) = (1 − duty) W_coasting.
    drag = unit.resistance(limit, i, motors=0)
    surplus = pulse.force - unit.resistance(limit, i, [[mode.motors] for mode in pulse.modes])
    held = hold & pulse.admissible & (surplus > 0) & (drag > 0)
    duty = np.divide(drag, surplus + drag, out=np.ones_like(surplus), where=held)
    speed = np.where(held, limit, steady.speed)
    current = np.where(held, pulse.current, steady.current)
    standing = 1000 * unit.auxiliaries / unit.mass if auxiliaries else 0.0
    energy = np.where(held, duty * pulse.energy, steady.energy) + standing / speed
    energy[~(held | (steady.admissible & (steady.speed <= limit)))] = np.inf

    def choice(k: int, best: int) -> Choice:
        if drag[k] <= 0:
            return Choice(Driving.COASTING, None, float(limit[k]), 0, 0, float(standing / limit[k]))
        if np.isinf(energy[best, k]):
            return Choice(Driving.NONE, None, np.nan, np.nan, np.nan, np.nan)
        driving = Driving.HELD if held[best, k] else Driving.STEADY
        numbers = (float(column[best, k]) for column in (speed, current, duty, energy))
        return Choice(driving, steady.modes[best], *numbers)

    return [choice(k, best) for k, best in enumerate(energy.argmin(axis=0))]
