"""Naming the mistake behind a wrong number, or saying nothing."""

import math
from collections.abc import Mapping, Sequence

from energetics.course.course import Course
from energetics.course.formula import Scope
from energetics.course.settings import Rubric
from energetics.course.steps import Assignment, Mistake, Step
from energetics.language import Text

ROUNDING = Mistake(
    "rounding",
    Text("Rounded too far", "Слишком грубое округление"),
    Text(
        "Close, but rounded too far. Keep four significant figures at every step.",
        "Близко, но округлено слишком грубо. На каждом шаге сохраняйте четыре значащие цифры.",
    ),
)
JOULES = Mistake(
    "joules",
    Text("Answer in joules", "Ответ в джоулях"),
    Text(
        "This looks like joules, kilojoules or megajoules. Convert it to the unit asked for.",
        "Похоже, это джоули, килоджоули или мегаджоули. Переведите результат в требуемую единицу.",
    ),
)
POWER_OF_TEN = Mistake(
    "power_of_ten",
    Text("Off by a power of ten", "Ошибка в порядке числа"),
    Text(
        "The digits are right but the decimal point is not. Check the exponents and the units: "
        "tonnes or kilograms, kilometres or metres, fraction or per cent.",
        "Цифры верны, а порядок числа — нет. Проверьте показатели степени и единицы: "
        "тонны или килограммы, километры или метры, доли или проценты.",
    ),
)
SWAPPED_DIGITS = Mistake(
    "swapped_digits",
    Text("Tables read by the wrong digits", "Перепутаны цифры шифра"),
    Text(
        "The tables were read by the wrong digits. The first table goes by the cipher's last "
        "digit, the second by the one before it.",
        "Перепутаны цифры шифра. Первую таблицу читают по последней цифре, "
        "вторую — по предпоследней.",
    ),
)
OTHER_VARIANT = Mistake(
    "other_variant",
    Text("Another variant's numbers", "Числа другого варианта"),
    Text(
        "The answers fit another variant. Check the cipher and the givens that you took.",
        "Ответы соответствуют другому варианту. Проверьте шифр и выписанные исходные данные.",
    ),
)
GENERAL = (ROUNDING, JOULES, POWER_OF_TEN, SWAPPED_DIGITS, OTHER_VARIANT)


def known_mistakes(assignment: Assignment) -> dict[str, Mistake]:
    specific = (mistake for step in assignment.steps for mistake in step.mistakes)
    return {mistake.key: mistake for mistake in (*specific, *GENERAL)}


def diagnose(step: Step, value: float, scopes: Sequence[Scope], rubric: Rubric) -> Mistake | None:
    """The mistake that explains `value`, on the student's own numbers or on the right ones."""
    for scope in scopes:
        slips = [(mistake, form(scope)) for mistake in step.mistakes for form in mistake.forms]
        if fitting := [slip for slip in slips if rubric.agrees(step, value, slip[1])]:
            return min(fitting, key=lambda slip: abs(slip[1] - value))[0]
    for scope in scopes:
        expected = step.formula(scope)
        ratio = value / expected if expected else 0
        if not 1e-30 < ratio < 1e30:
            continue
        if _is_rounded(value, expected):
            return ROUNDING
        if "Wh" in step.unit and any(
            rubric.agrees(step, value / factor, expected) for factor in (3.6, 3.6e3, 3.6e6)
        ):
            return JOULES
        if rubric.agrees(step, value / 10 ** round(math.log10(ratio)), expected):
            return POWER_OF_TEN
    return None


def _is_rounded(value: float, expected: float) -> bool:
    # Either kWh factor may have been rounded, and they lie 0.08 % apart.
    nearby = (expected * 0.999, expected, expected * 1.001)
    return any(value == float(f"{x:.{figures}g}") for x in nearby for figures in (2, 3))


def matching_variant(
    course: Course, values: Mapping[str, float], wrong: Sequence[str], first: str = ""
) -> str | None:
    """The variant that the answers fit throughout, trying `first` first.

    A late slip does not hide it, if the steps that use only givens all fit, and three wrong ones.
    """
    assignment, agrees = course.assignment, course.rubric.agrees
    answered = [step for step in assignment.steps if step.key in values]
    roots = [step for step in answered if assignment.step.keys().isdisjoint(step.formula.names)]
    if not roots or len(answered) < 3:
        return None
    for variant in (first, *course.references):
        reference = course.references.get(variant)
        if reference and all(agrees(s, values[s.key], reference[s.key]) for s in roots):
            fit = {s.key for s in answered if agrees(s, values[s.key], reference[s.key])}
            if len(fit) == len(answered) or len(fit.intersection(wrong)) >= 3:
                return variant
    return None
