"""The coursework's analytic method: a freight train, one start and one stop.

After S. I. Osipov and N. I. Ovchinnikov, «Энергетика ЭПС» (РГОТУПС, 2006), whose formula
numbers the docstrings give. "Rebuilt" marks a formula restored from that text's prose.
Every function takes scalars or numpy arrays. Energies are in kWh.
"""

from energetics.physics.checks import Rule, Values, require
from energetics.physics.constants import KMH_PER_MS, G

__all__ = [
    "braking_loss",
    "conversion_loss",
    "grid_energy",
    "mechanical_work",
    "resistance_work",
    "share",
    "specific_energy",
    "starting_loss",
    "total_energy",
]

# The handbook's rounding of 1/3.6e6, kept so that a printed substitution gives the printed result.
KWH_PER_JOULE = 2.78e-7


def resistance_work(m: Values, w_O: Values, i_E: Values, s: Values) -> Values:
    """A_W = 2.78e-4 m g (w_O + i_E) s, the work against resistance (3).

    m: mass, t. w_O: mean basic resistance, N/kN. i_E: equivalent grade, ‰. s: length, km.

    >>> round(resistance_work(m=3900, w_O=2.08, i_E=1.2, s=100), 2)
    3488.61
    """
    require(Rule.POSITIVE, m=m, s=s)
    require(Rule.NON_NEGATIVE, w_O=w_O)
    require(Rule.FINITE, i_E=i_E)
    return KWH_PER_JOULE * m * G * (w_O + i_E) * 1000 * s


def braking_loss(
    m: Values, gamma: Values, v_T: Values, w_OT: Values, i_T: Values, s_T: Values
) -> Values:
    """A_T, the kinetic energy less what resistance takes while braking (5, rebuilt).

    m: mass, t. gamma: allowance for rotating parts. v_T: speed as braking starts, km/h.
    w_OT: basic resistance, N/kN. i_T: grade, ‰, up positive. s_T: braking distance, m.

    >>> round(braking_loss(m=3900, gamma=0.06, v_T=70, w_OT=1.6, i_T=-3, s_T=1100), 3)
    233.638
    """
    require(Rule.POSITIVE, m=m)
    require(Rule.FRACTION, gamma=gamma)
    require(Rule.NON_NEGATIVE, v_T=v_T, w_OT=w_OT, s_T=s_T)
    require(Rule.FINITE, i_T=i_T)
    return KWH_PER_JOULE * (kinetic_joules(m, gamma, v_T) - m * G * (w_OT + i_T) * s_T)


def mechanical_work(A_W: Values, A_T: Values) -> Values:
    """A_M = A_W + A_T, the traction motors' work (6).

    >>> mechanical_work(A_W=3489, A_T=234)
    3723
    """
    return A_W + A_T


def conversion_loss(A_M: Values, eta_EPS: Values) -> Values:
    """A_EPS = A_M (1/η_EPS − 1), lost in the locomotive of efficiency eta_EPS (7, rebuilt).

    >>> round(conversion_loss(A_M=3722.25, eta_EPS=0.88), 1)
    507.6
    """
    require(Rule.EFFICIENCY, eta_EPS=eta_EPS)
    return A_M * (1 / eta_EPS - 1)


def starting_loss(
    m: Values, gamma: Values, v_P: Values, w_OP: Values, i_P: Values, s_P: Values, k_P: Values
) -> Values:
    """A_P, the part k_P of the work of starting that heats the resistors (8, rebuilt).

    m: mass, t. gamma: allowance for rotating parts. v_P: speed as the start ends, km/h.
    w_OP: basic resistance, N/kN. i_P: grade, ‰. s_P: starting distance, m.

    >>> round(starting_loss(3900, 0.06, v_P=47, w_OP=1.28, i_P=0.5, s_P=830, k_P=0.375), 4)
    42.6215
    """
    require(Rule.POSITIVE, m=m)
    require(Rule.FRACTION, gamma=gamma)
    require(Rule.NON_NEGATIVE, v_P=v_P, w_OP=w_OP, s_P=s_P, k_P=k_P)
    require(Rule.FINITE, i_P=i_P)
    return KWH_PER_JOULE * k_P * (kinetic_joules(m, gamma, v_P) + m * G * (w_OP + i_P) * s_P)


def total_energy(A_W: Values, A_T: Values, A_EPS: Values, A_P: Values, A_SN: Values) -> Values:
    """A, all that the locomotive draws, with A_SN for its auxiliaries (9).

    >>> total_energy(A_W=3489, A_T=234, A_EPS=508, A_P=43, A_SN=200)
    4474
    """
    require(Rule.NON_NEGATIVE, A_SN=A_SN)
    return A_W + A_T + A_EPS + A_P + A_SN


def specific_energy(A: Values, m: Values, s: Values) -> Values:
    """a = 1000 A / (m s) in Wh/(t·km), for m in t and s in km (10, rebuilt).

    >>> round(specific_energy(A=4472.45, m=3900, s=100), 4)
    11.4678
    """
    require(Rule.POSITIVE, m=m, s=s)
    return 1000 * A / (m * s)


def grid_energy(A: Values, eta_TP: Values, eta_TS: Values) -> Values:
    """A′ = A / (η_TP η_TS), through the substation and the contact network (11; 12, rebuilt).

    >>> round(grid_energy(A=4472.45, eta_TP=0.96, eta_TS=0.9))
    5176
    """
    require(Rule.EFFICIENCY, eta_TP=eta_TP, eta_TS=eta_TS)
    return A / (eta_TP * eta_TS)


def share(part: Values, A: Values) -> Values:
    """100 A_i / A, a component's share in per cent (13, rebuilt).

    >>> round(share(3488.61, A=4472.45), 2)
    78.0
    """
    require(Rule.POSITIVE, A=A)
    return 100 * part / A


def kinetic_joules(m: Values, gamma: Values, v: Values) -> Values:
    """Kinetic energy in J, rotating parts included, of m t at v km/h."""
    return 1000 * m * (1 + gamma) * (v / KMH_PER_MS) ** 2 / 2
