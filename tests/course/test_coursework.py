import math
import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import energetics
from energetics.physics import coursework
from energetics.physics.checks import ImpossibleValueError
from tests.oracle import SLIPS, VARIANTS, by_hand

KEYS = ["A_W", "A_T", "A_M", "A_EPS", "A_P", "A", "a", "A_prime", "share_W"]
REFERENCE = {
    "34": "3488.61 233.638 3722.25 507.579 42.6215 4472.45 11.4678 5176.44 78.0022",
    "07": "6535.96 201.469 6737.43 918.74 45.1559 7901.33 17.1768 9145.05 82.7198",
    "90": "6930.45 228.219 7158.66 976.182 62.7553 8397.6 15.6965 9719.45 82.5289",
}
RIGHT = by_hand("34")


def faults(marks):
    return {key: (m.status, m.mistake) for key, m in marks.steps.items() if m.faulty}


@pytest.mark.parametrize("variant", REFERENCE)
def test_reference_rows_to_their_last_figure(variant):
    results = energetics.solve(f"12{variant}").results
    assert " ".join(f"{results[key]:.6g}" for key in KEYS) == REFERENCE[variant]


def test_formulas_take_arrays():
    work = coursework.resistance_work(
        np.array([3900, 4600]), np.array([2.08, 1.91]), np.array([1.2, 3.3]), 100
    )
    assert work == pytest.approx([3488.61, 6535.96], abs=0.005)
    with pytest.raises(ImpossibleValueError, match="m = -1"):
        coursework.resistance_work(np.array([3900, -1]), 2, 1, 100)


@pytest.mark.parametrize(
    ("name", "value"),
    [("m", 0), ("eta_EPS", 88), ("gamma", 1.06), ("s_T", -5), ("i_E", math.nan), ("eta_TS", 0)],
)
def test_impossible_givens_are_refused_by_name(name, value):
    with pytest.raises(energetics.InputError, match=f"{name} = .* impossible"):
        energetics.solve("34", givens={name: value})


@given(st.floats(500, 9000), st.floats(0, 8), st.floats(0.6, 1))
def test_shares_sum_to_100_and_losses_only_add(m, i_E, eta):
    r = energetics.solve("34", givens={"m": m, "i_E": i_E, "eta_EPS": eta}).results
    assert sum(value for key, value in r.items() if key.startswith("share")) == pytest.approx(100)
    assert r["A_W"] < r["A_M"] < r["A"] < r["A_prime"]


@pytest.mark.parametrize("kwh", [2.78e-7, 1 / 3.6e6])
def test_honest_work_is_correct_on_all_variants(kwh):
    for variant in VARIANTS:
        marks = energetics.mark(variant, by_hand(variant, kwh=kwh))
        assert {mark.status for mark in marks.steps.values()} == {"correct"}, variant
        assert (marks.verdict, marks.score) == ("admitted", marks.max_score)


@pytest.mark.parametrize(("step", "slip"), [(s, slip) for s in SLIPS for slip in SLIPS[s]])
@pytest.mark.parametrize("kwh", [2.78e-7, 1 / 3.6e6])
def test_each_slip_is_named_and_charged_once(step, slip, kwh):
    for variant in VARIANTS:
        marks = energetics.mark(variant, by_hand(variant, step, slip, kwh))
        assert faults(marks) == {step: ("wrong", slip)}, variant
        assert marks.verdict == "returned"


@pytest.mark.parametrize(
    ("key", "answer", "mistake"),
    [
        ("A_prime", 51760, "power_of_ten"),
        ("share_W", 0.78, "power_of_ten"),
        ("A_prime", 5176 * 3.6e6, "joules"),
        ("A_prime", 5176 * 3.6, "joules"),
        ("A_prime", 5200, "rounding"),
        ("a", 11.5, "rounding"),
        ("A_prime", 4321, None),
        ("A_prime", -5176, None),
        ("A_prime", 0, None),
        ("A_prime", 1e308, None),
    ],
)
def test_general_mistakes(key, answer, mistake):
    assert faults(energetics.mark("34", RIGHT | {key: answer})) == {key: ("wrong", mistake)}


def test_a_mistake_is_named_on_top_of_a_carried_value():
    answers = by_hand("34", "A_W", "no_g")
    answers["A_prime"] = answers["A"] * 0.864
    assert faults(energetics.mark("34", answers)) == {
        "A_W": ("wrong", "no_g"),
        "A_prime": ("wrong", "multiplied"),
    }


def test_a_skipped_step_still_carries_the_slip_before_it():
    answers = by_hand("34", "A_W", "g_10") | {"A_M": None}
    assert energetics.mark("34", answers).steps["A_EPS"].status == "carried"


@pytest.mark.parametrize(("used", "flag"), [("43", "swapped_digits"), ("35", "other_variant")])
def test_another_variants_numbers_go_to_review(used, flag):
    for answers in (by_hand(used), by_hand(used, "A_prime", "multiplied")):
        marks = energetics.mark("1234", answers)
        assert (marks.verdict, marks.to_json()["flags"]) == ("review", [flag])


@pytest.mark.parametrize("cipher", [None, "", "7"])
def test_no_cipher_goes_to_review(cipher):
    marks = energetics.mark(cipher, RIGHT)
    assert (marks.verdict, marks.to_json()["flags"]) == ("review", ["no_cipher"])


@given(
    st.dictionaries(
        st.sampled_from(list(RIGHT)),
        st.one_of(st.floats(), st.integers(), st.text(max_size=12), st.none()),
    )
)
def test_any_answers_get_marks_and_hints_give_no_number(answers):
    marks = energetics.mark("34", answers)
    assert 0 <= marks.score <= marks.max_score
    assert all(math.isfinite(value) for value in marks.values.values())
    for mark in marks.steps.values():
        assert mark.status != "wrong" or not re.search(r"\d\d", mark.hint.en + mark.hint.ru)
