import json
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from energetics.running.answers import plain


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        (np.float32(0.5), 0.5),
        (np.float64(0.1), 0.1),
        (np.longdouble(0.5), 0.5),
        (np.int64(1207), 1207),
        (np.array(2.5), 2.5),
        (np.array([[2.5]]), 2.5),
        (np.array(["0407"]), "0407"),
        (np.str_("07"), "07"),
        (Decimal("3489.5"), 3489.5),
        (Fraction(7, 2), 3.5),
        (2 + 0j, 2.0),
        ([7], 7),
        ((np.int64(3489), 5), [3489, 5]),
        ((np.array([1.5]), 5), [1.5, 5]),
        (10**30 + 7, 10**30 + 7),
    ],
)
def test_numbers_of_every_kind_become_plain(value, expected):
    assert repr(plain(value)) == repr(expected)


@pytest.mark.parametrize(
    "value", [None, ..., True, np.True_, [], ["1"], b"1", {}, len, np.array, np.ones(9), (1,) * 9]
)
def test_what_is_no_answer_is_absent(value):
    assert plain(value) is None


@given(st.recursive(st.none() | st.floats() | st.integers() | st.text(), st.lists, max_leaves=3))
def test_the_graders_check_keeps_what_an_honest_process_sent(value):
    sent = plain(value)
    assert repr(plain(json.loads(json.dumps(sent)))) == repr(sent)
