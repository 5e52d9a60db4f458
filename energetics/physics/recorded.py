"""A quarry balance from a recorded trip, with the circuit losses as what the meter leaves over."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from energetics.physics.checks import Rule, require
from energetics.physics.constants import KMH_PER_MS
from energetics.physics.motion import KJ_PER_KWH
from energetics.physics.quarry import Balance, Trip, mean_speeds, starting_resistor_loss
from energetics.physics.resistance import Array
from energetics.physics.route import Route
from energetics.physics.train import Train

__all__ = ["LengthMismatchError", "Recording", "recorded_trip"]

ODOMETER_ERROR = 0.02
SLOWING = 0.05  # m/s²: a gentler fall of speed under the brakes counts as holding it


class LengthMismatchError(ValueError):
    """The recording and the route, both in m, are not of one trip."""

    def __init__(self, recorded: float, route: float) -> None:
        super().__init__(recorded, route)
        self.recorded, self.route = recorded, route

    def __str__(self) -> str:
        return f"the recording covers {self.recorded:.0f} m and the route {self.route:.0f} m"


@dataclass(frozen=True, eq=False)
class Recording:
    """Speed v (km/h) against distance s (m) from rest to rest, and the `metered` total, kWh.

    `auxiliaries` is their own meter's part of it; without one they are the train's rated power
    over `time` s, which in turn defaults to the trace's time in motion. Swings of speed within
    `resolution` km/h are taken for the recorder's noise, not for braking.
    """

    s: Array
    v: Array
    metered: float
    auxiliaries: float | None = None
    time: float | None = None
    resolution: float = 1.0

    def __post_init__(self) -> None:
        mean_speeds(self.s, self.v)  # refuses a trace that no train could have made
        require(Rule.NON_NEGATIVE, metered=self.metered, resolution=self.resolution)
        require(Rule.NON_NEGATIVE, auxiliaries=self.auxiliaries or 0.0, time=self.time or 0.0)


def _falling(series: Array, noise: float) -> NDArray[np.bool_]:
    """Which steps lie between a peak and the next trough, ignoring swings within the noise."""
    values = series.tolist()
    mask = np.zeros(len(values) - 1, dtype=bool)
    peak = trough = 0
    for k, value in enumerate(values):
        fallen = values[peak] - values[trough] > noise
        if fallen and value - values[trough] > noise:
            mask[peak:trough] = True
            peak = trough = k
        elif not fallen and value >= values[peak]:
            peak = trough = k
        elif value < values[trough]:
            trough = k
    mask[peak:trough] = values[peak] - values[trough] > noise
    return mask


def recorded_trip(train: Train, route: Route, recording: Recording) -> Trip:
    """Every mechanical component from the trace and the profile, and ΔA as the remainder (2).

    The brakes were on wherever the trace and the profile call for a negative force at the wheel.
    A trace within 2 % of the route's length is stretched to it.
    """
    covered = recording.s - recording.s[0]
    if abs(covered[-1] / route.length - 1) > ODOMETER_ERROR:
        raise LengthMismatchError(float(covered[-1]), route.length)
    # A recorder that samples by time repeats a coarse odometer's reading while the train creeps.
    posts, post = np.unique((covered * route.length / covered[-1]).round(6), return_inverse=True)
    s = np.union1d(posts, route.edges.round(6))
    v = np.sqrt(np.interp(s, posts, np.bincount(post, recording.v**2) / np.bincount(post)))
    ds, e = np.diff(s), (v / KMH_PER_MS) ** 2 / 2
    element = route.element_at(s[:-1] + ds / 2)
    middle = np.sqrt((v[:-1] ** 2 + v[1:] ** 2) / 2)

    kwh = train.per_mille * ds / KJ_PER_KWH  # of 1 N/kN over each step
    pushing = route.pushing[element]
    height, curves = route.grades[element] * kwh, route.curves[element] * kwh
    others = train.inertia * np.diff(e) / KJ_PER_KWH + height + curves
    under_power, idle = train.resistance(middle) * kwh, train.idle_resistance(middle) * kwh

    noise = 2 * float(v.max()) * recording.resolution / KMH_PER_MS**2  # in e: one unit either way
    needed = np.concatenate([[0.0], np.cumsum(others + idle * (1 + pushing))])
    braking = _falling(needed, train.inertia * noise / KJ_PER_KWH)
    slowing = _falling(e + SLOWING * s, noise)
    basic = np.where(braking, idle, under_power)
    wheel = others + basic * (1 + pushing)
    holding = braking & ~slowing & (height + curves + basic < 0)

    time = recording.time or KMH_PER_MS * route.length / mean_speeds(s, v).v_t
    A_sn = recording.auxiliaries
    if A_sn is None:
        A_sn = (train.auxiliaries + train.comfort) * time / KJ_PER_KWH
    known = {
        "A_sn": A_sn,
        "A_p": float(height.sum()),
        "A_wo": float(basic.sum()),
        "A_wd": float(basic @ pushing),
        "A_t": 0.0 - float(wheel[braking & ~holding].sum()),
        "A_tv": 0.0 - float(wheel[holding].sum()),
        "A_r": float(curves.sum()),
    }
    dA = recording.metered - sum(known.values())
    balance = Balance(**known, dA=dA, tonne_km=train.m * route.length / 1000)
    resistors = starting_resistor_loss(train.drive, v, wheel)
    return Trip(train, route, balance, s, v, time, resistors, recorded=True)
