"""The coursework's averaged method, applied to the same train and route as a full run."""

from dataclasses import dataclass

import numpy as np

from energetics.physics import coursework
from energetics.physics.motion import Mode, Run
from energetics.physics.resistance import Array
from energetics.physics.route import equivalent_grade

__all__ = ["Comparison", "compare_with_handbook"]


@dataclass(frozen=True)
class Comparison:
    """`handbook` and `run` give kWh for A_W, A_T, A_M, losses (A_EPS + A_P), A_SN and A."""

    w_O: float
    i_E: float
    handbook: dict[str, float]
    run: dict[str, float]


def compare_with_handbook(run: Run) -> Comparison:
    """The handbook's answer beside the run's.

    Its givens are read off the run: w_O at the technical speed, i_E from the profile, the first
    start and the last braking. Like the handbook, it knows of no other start or braking.
    """
    train, route, drive, energy = run.train, run.route, run.train.drive, run.energy
    w_O = train.resistance(run.mean_speed)
    permitted = np.minimum(route.limits, min(train.v_max, run.driving.v_max or np.inf))
    i_E = equivalent_grade(route, train.idle_resistance(permitted))
    ds = np.diff(run.s)

    def over(steps: slice) -> tuple[float, float, float]:
        """Mean w, mean i with curves, and length."""
        length = float(ds[steps].sum())

        def mean(force: Array) -> float:
            return float(force[steps] @ ds[steps]) / (length * train.per_mille) if length else 0.0

        return mean(run.basic), mean(run.grade + run.curves), length

    braking_from = int(np.flatnonzero(run.mode != Mode.BRAKE)[-1]) + 1
    start_over = int(np.argmax((run.v[:-1] >= drive.v_P) | (run.mode != Mode.POWER)))
    v_T, reached = float(run.v[braking_from]), float(run.v[start_over])
    w_OP, i_P, s_P = over(slice(start_over))
    v_P = min(reached, drive.v_P)
    if reached > v_P:  # the start ended within that last step
        s_P *= (v_P / reached) ** 2

    m, gamma = train.m, train.gamma
    A_W = coursework.resistance_work(m, w_O, i_E, run.distance / 1000)
    A_T = coursework.braking_loss(m, gamma, v_T, *over(slice(braking_from, None)))
    A_M = coursework.mechanical_work(A_W, A_T)
    A_EPS = coursework.conversion_loss(A_M, drive.efficiency)
    A_P = coursework.starting_loss(m, gamma, v_P, w_OP, i_P, s_P, drive.k_P)
    A_SN = energy.auxiliaries + energy.comfort
    A = coursework.total_energy(A_W, A_T, A_EPS, A_P, A_SN)
    rows = {
        "A_W": (A_W, energy.resistance + energy.grade + energy.descents),
        "A_T": (A_T, energy.slowing),
        "A_M": (A_M, energy.traction),
        "losses": (A_EPS + A_P, energy.losses),
        "A_SN": (A_SN, A_SN),
        "A": (A, energy.drawn),
    }
    return Comparison(
        w_O,
        i_E,
        handbook={key: float(averaged) for key, (averaged, _) in rows.items()},
        run={key: integrated for key, (_, integrated) in rows.items()},
    )
