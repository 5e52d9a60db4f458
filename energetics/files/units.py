"""Units that people name beside a number or in a header, in Russian and English."""

import re
from dataclasses import dataclass

from energetics.language import Text


@dataclass(frozen=True)
class Unit:
    label: Text
    dimension: str
    size: float


# dimension: (English, Russian, size in the dimension's base unit, other spellings...)
_TABLE: dict[str, list[tuple[str, str, float, str]]] = {
    "energy": [
        ("J", "Дж", 1, "Ws Втс"),
        ("kJ", "кДж", 1e3, ""),
        ("MJ", "МДж", 1e6, ""),
        ("GJ", "ГДж", 1e9, ""),
        ("Wh", "Вт·ч", 3600, "Втчас"),
        ("kWh", "кВт·ч", 3.6e6, "кВтчас кВт/ч квч"),
        ("MWh", "МВт·ч", 3.6e9, ""),
    ],
    "specific energy": [
        ("Wh/(t·km)", "Вт·ч/(т·км)", 3600, "Wh/t/km Втч/т/км"),
        ("kWh/(t·km)", "кВт·ч/(т·км)", 3.6e6, ""),
        ("kWh/(10⁴ t·km)", "кВт·ч/(10⁴ т·км)", 360, "kWh/10000tkm кВтч/10000ткм кВтч/104ткм"),
        ("J/(t·km)", "Дж/(т·км)", 1, ""),
        ("kJ/(t·km)", "кДж/(т·км)", 1e3, ""),
    ],
    "power": [("W", "Вт", 1, ""), ("kW", "кВт", 1e3, ""), ("MW", "МВт", 1e6, "")],
    "force": [("N", "Н", 1, ""), ("kN", "кН", 1e3, ""), ("kgf", "кгс", 9.80665, "")],
    "mass": [("kg", "кг", 1, ""), ("t", "т", 1e3, "tonnes тонн")],
    "length": [("mm", "мм", 1e-3, ""), ("m", "м", 1, ""), ("km", "км", 1e3, "")],
    "time": [("s", "с", 1, "sec сек"), ("min", "мин", 60, ""), ("h", "ч", 3600, "час")],
    "speed": [("m/s", "м/с", 1, ""), ("km/h", "км/ч", 1 / 3.6, "kmh км/час")],
    "acceleration": [("m/s²", "м/с²", 1, "m/s2 м/с2")],
    "ratio": [
        ("%", "%", 1e-2, "percent проц"),
        ("‰", "‰", 1e-3, "permille промилле"),
        ("N/kN", "Н/кН", 1e-3, "kgf/t кгс/т"),
    ],
    "current": [("A", "А", 1, ""), ("kA", "кА", 1e3, "")],
    "voltage": [("V", "В", 1, ""), ("kV", "кВ", 1e3, "")],
    "resistance": [("Ω", "Ом", 1, "ohm")],
    "rotation": [("rpm", "об/мин", 1, "")],
    "inertia": [("kg·m²", "кг·м²", 1, "kgm2 кгм2")],
}


def _spelling(text: str) -> str:
    return re.sub(r"[\s·⋅×*.()^-]", "", text).lower()


_UNITS = {
    _spelling(name): Unit(Text(en, ru), dimension, size)
    for dimension, units in _TABLE.items()
    for en, ru, size, others in units
    for name in (en, ru, *others.split())
}


def find_unit(text: str) -> Unit | None:
    return _UNITS.get(_spelling(text))


def unit_label(unit: str) -> Text:
    known = find_unit(unit)
    return known.label if known else Text.same(unit)


def conversion(named: str, wanted: str) -> float | None:
    """What to multiply by to go from one unit to the other; None if they do not agree.

    >>> conversion("МВт·ч", "kWh"), conversion("кВт", "kWh")
    (1000.0, None)
    """
    source, target = find_unit(named), find_unit(wanted)
    if source and target and source.dimension == target.dimension:
        return source.size / target.size
    if source and not wanted and source.dimension == "ratio":
        return source.size
    return 1.0 if _spelling(named) == _spelling(wanted) else None
