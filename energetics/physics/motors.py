"""A series-wound traction motor and its gear, with every loss.

After G. K. Getman and V. E. Vasiliev, «О возможности снижения расхода электроэнергии на тягу
карьерных поездов за счет частичного отключения части тяговых двигателей» (2015), whose formula
numbers the docstrings give. Functions take scalars or numpy arrays. Powers are in W.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from energetics.physics.checks import Rule, Values, require
from energetics.physics.constants import KMH_PER_MS
from energetics.physics.interpolation import FEWEST_NODES, Array, biquadratic, quadratic

__all__ = [
    "CharacteristicError",
    "Motor",
    "OperatingPoint",
    "additional_loss_ratio",
    "gear_loss_ratio",
    "mechanical_loss",
]

BRUSH_DROP = 2.0
"""V, after ГОСТ 2582-81."""

# The paper's 0.1885 before rounding; 9.549 in its force is the same number in other units.
KMH_PER_METRE_RPM = 60 * np.pi / 1000
DT9N_FRICTION = (1.63, 4.23, 0.761)


def mechanical_loss(n: Values, coefficients: tuple[float, float, float] = DT9N_FRICTION) -> Values:
    """p_mech = c1 n + c2 (n/100)² + c3 (n/100)³ at n rpm (9); the defaults are the ДТ-9Н's.

    >>> round(mechanical_loss(670))
    1511
    """
    c1, c2, c3 = coefficients
    return c1 * n + c2 * (n / 100) ** 2 + c3 * (n / 100) ** 3


def additional_loss_ratio(current_ratio: Values) -> Values:
    """Additional (stray load) loss over magnetic loss, at I* = I / I_rated (11).

    >>> round(additional_loss_ratio(1.0), 4)
    0.3003
    """
    return 0.224 - 0.0627 * current_ratio + 0.139 * current_ratio**2


def gear_loss_ratio(power_ratio: Values) -> Values:
    """Loss in the gear and axle bearings over the motor's input, at P* = input / rated (14).

    The paper prints 0.247 for 0.0247. The two branches differ by 0.0019 at P* = 0.75.

    >>> round(gear_loss_ratio(0.5), 4), round(gear_loss_ratio(1.0), 4)
    (0.0319, 0.0256)
    """
    light = 0.1792 - 0.477 * power_ratio + 0.3646 * power_ratio**2
    heavy = 0.0247 - 0.00334 * power_ratio + 0.004289 * power_ratio**2
    ratio = np.where(power_ratio < 0.75, light, heavy)
    return ratio if ratio.ndim else float(ratio)


Fault = Literal["few", "order", "shape", "falling", "below_friction", "apart"]


class CharacteristicError(ValueError):
    """A motor's `table` cannot be used; `current` and `rpm` say where, if the fault has a place."""

    def __init__(
        self,
        table: Literal["flux", "idle"],
        fault: Fault,
        current: float | None = None,
        rpm: float | None = None,
    ) -> None:
        super().__init__(table, fault, current, rpm)
        self.table, self.fault, self.current, self.rpm = table, fault, current, rpm

    def __str__(self) -> str:
        cause = {
            "few": f"needs at least {FEWEST_NODES} nodes along each axis",
            "order": "needs its nodes in ascending order, each once",
            "shape": "needs one value for each node",
            "falling": f"must rise with the current, and does not at {self.current} A",
            "below_friction": f"is below the mechanical loss at {self.current} A, {self.rpm} rpm",
            "apart": "shares no range of currents with the flux table",
        }[self.fault]
        return f"the {self.table} table {cause}"


@dataclass(frozen=True)
class OperatingPoint:
    """One motor at a voltage (V) and current (A): rpm, km/h, N at the wheel, and losses in W.

    Outside the motor's tables everything but the voltage and current is NaN.
    """

    voltage: Array
    current: Array
    rpm: Array
    speed: Array
    force: Array
    losses: dict[str, Array]
    """copper, brushes, magnetic, mechanical, additional, gear."""

    @property
    def power(self) -> Array:
        """The input, W."""
        return self.voltage * self.current

    @property
    def efficiency(self) -> Array:
        """Power at the wheel over the input."""
        return self.force * self.speed / KMH_PER_MS / self.power


@dataclass(frozen=True, eq=False)
class Motor:
    """A motor as its type test describes it, on its wheelset.

    rated_current: A. rated_power: kW, the base of P*. resistance: Ω, the whole armature circuit at
    115 °C. wheel_diameter: m. flux: cΦ in V/rpm at each of flux_currents. idle_loss: W, magnetic
    and mechanical together, a row for each of idle_currents and a column for each of idle_rpm.
    friction: the coefficients of `mechanical_loss`.
    """

    rated_current: float
    rated_power: float
    resistance: float
    wheel_diameter: float
    gear_ratio: float
    flux_currents: Array
    flux: Array
    idle_currents: Array
    idle_rpm: Array
    idle_loss: Array
    friction: tuple[float, float, float] = DT9N_FRICTION

    def __post_init__(self) -> None:
        for name in ("flux_currents", "flux", "idle_currents", "idle_rpm", "idle_loss"):
            table = np.array(getattr(self, name), dtype=float)
            require(Rule.NON_NEGATIVE, **{name: table})
            object.__setattr__(self, name, table)
        require(
            Rule.POSITIVE,
            rated_current=self.rated_current,
            rated_power=self.rated_power,
            resistance=self.resistance,
            wheel_diameter=self.wheel_diameter,
            gear_ratio=self.gear_ratio,
        )
        require(Rule.NON_NEGATIVE, friction=np.array(self.friction))
        self._check_tables()
        if self.idle_rpm[0] > 0:  # nobody tabulates that a motor at rest has no idle loss
            object.__setattr__(self, "idle_rpm", np.insert(self.idle_rpm, 0, 0))
            object.__setattr__(self, "idle_loss", np.insert(self.idle_loss, 0, 0, axis=1))

    def _check_tables(self) -> None:
        axes: list[tuple[Literal["flux", "idle"], Array]]
        axes = [("flux", self.flux_currents), ("idle", self.idle_currents), ("idle", self.idle_rpm)]
        for table, nodes in axes:
            if nodes.size < FEWEST_NODES:
                raise CharacteristicError(table, "few")
            if np.any(np.diff(nodes) <= 0):
                raise CharacteristicError(table, "order")
        if self.flux.shape != self.flux_currents.shape:
            raise CharacteristicError("flux", "shape")
        if self.idle_loss.shape != (self.idle_currents.size, self.idle_rpm.size):
            raise CharacteristicError("idle", "shape")
        if (falling := self.flux_currents[1:][np.diff(self.flux) <= 0]).size:
            raise CharacteristicError("flux", "falling", float(falling[0]))
        # The friction polynomial is a fit, so a measured loss may lie a little under it.
        floor = 0.8 * mechanical_loss(self.idle_rpm, self.friction)
        if (low := np.argwhere(self.idle_loss < floor)).size:
            current, rpm = self.idle_currents[low[0, 0]], self.idle_rpm[low[0, 1]]
            raise CharacteristicError("idle", "below_friction", float(current), float(rpm))
        if self.current_range[0] >= self.current_range[1]:
            raise CharacteristicError("idle", "apart")

    @property
    def current_range(self) -> tuple[float, float]:
        """The currents, A, that both tables cover."""
        return (
            float(max(self.flux_currents[0], self.idle_currents[0])),
            float(min(self.flux_currents[-1], self.idle_currents[-1])),
        )

    @property
    def kmh_per_rpm(self) -> float:
        return KMH_PER_METRE_RPM * self.wheel_diameter / self.gear_ratio

    def at(self, voltage: ArrayLike, current: ArrayLike) -> OperatingPoint:
        """The motor's state at its terminal voltage, V, and armature current, A (8)–(14).

        The tables are never extrapolated: beyond them the result is NaN.
        """
        U, amps = np.broadcast_arrays(np.asarray(voltage, float), np.asarray(current, float))
        require(Rule.POSITIVE, voltage=U)
        emf = U - BRUSH_DROP - amps * self.resistance
        with np.errstate(divide="ignore", invalid="ignore"):
            n = emf / quadratic(self.flux_currents, self.flux, amps)
        lowest, highest = self.current_range
        known = (amps >= lowest) & (amps <= highest) & (emf > 0) & (n > 0)
        n = np.where(known & (n <= self.idle_rpm[-1]), n, np.nan)
        blank = 0 * n
        idle = biquadratic(self.idle_currents, self.idle_rpm, self.idle_loss, amps, n)
        mechanical = np.asarray(mechanical_loss(n, self.friction))
        magnetic = np.maximum(idle - mechanical, 0)
        additional = additional_loss_ratio(amps / self.rated_current) * magnetic
        gear = gear_loss_ratio(U * amps / (1000 * self.rated_power)) * U * amps + blank
        speed = self.kmh_per_rpm * n
        # 3.6 E I / v is 9.549 (2μ/D) cΦ I; the paper's force lacks the 9.549.
        force = KMH_PER_MS * (emf * amps - magnetic - mechanical - additional - gear) / speed
        losses = {
            "copper": amps**2 * self.resistance + blank,
            "brushes": BRUSH_DROP * amps + blank,
            "magnetic": magnetic,
            "mechanical": mechanical,
            "additional": additional,
            "gear": gear,
        }
        return OperatingPoint(U, amps, n, speed, force, losses)
