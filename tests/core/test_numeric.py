"""An `Estimate` is used as its value."""

import math
import operator
import pickle

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import survlib as sl

CURVE = sl.kaplan_meier(sl.Lifetimes([1, 2, 3, 4], [1, 1, 1, 0]))
HALF, SEVERAL = CURVE.survival(2), CURVE.survival([1, 2, 3])
OPERATIONS = [operator.add, operator.sub, operator.mul, operator.truediv, operator.floordiv]
OPERATIONS += [operator.mod, operator.pow, divmod, operator.lt, operator.le, operator.gt]
OPERATIONS += [operator.ge, operator.eq, operator.ne]


@given(st.floats(0.1, 10) | st.just(0.5))
def test_each_operation_is_that_of_the_value(x):
    for operation in OPERATIONS:
        assert repr(operation(HALF, x)) == repr(operation(0.5, x))
        assert repr(operation(x, HALF)) == repr(operation(x, 0.5))
        assert repr(operation(HALF, CURVE.survival(1))) == repr(operation(0.5, 0.75))
        np.testing.assert_array_equal(operation(x, SEVERAL), operation(x, SEVERAL.value))


def test_python_numpy_and_pandas_take_it():
    median = CURVE.quantile(0.5)
    assert [int(median), round(median), math.trunc(median), abs(-median)] == [2] * 4
    assert round(CURVE.survival(1), 1) == 0.8
    assert np.log(HALF) == pytest.approx(math.log(0.5))
    assert np.mean(SEVERAL) == pytest.approx(0.5)
    assert list(pd.Series([2, 4]) * HALF) == list(HALF * [2, 4]) == [1, 2]
    assert list(pd.DataFrame({"s": SEVERAL})["s"]) == pytest.approx([0.75, 0.5, 0.25])
    assert pd.Series([HALF, HALF])[0] is HALF
    assert repr(sl.Table({"s": [HALF]})).split() == ["s", "0.5000"]


def test_several_values_are_a_sequence():
    assert (len(SEVERAL), SEVERAL[0], list(SEVERAL[:2])) == (3, 0.75, [0.75, 0.5])
    assert list(SEVERAL) == pytest.approx([0.75, 0.5, 0.25])
    assert f"{SEVERAL:.0%}" == "[75%; 50%; 25%]"
    with pytest.raises(IndexError, match="de 0 a 2"):
        SEVERAL[10]
    with pytest.raises(TypeError, match="3 valores"):
        float(SEVERAL)
    with pytest.raises(TypeError, match="um só número"):
        HALF[0]


def test_it_goes_back_as_an_argument():
    median = CURVE.quantile(0.5)
    assert CURVE.survival(median).value == 0.5
    assert CURVE.mean(upto=median).value == 1.75
    assert sl.Exponential(median).scale == 2
    assert list(CURVE.data.after(median).time) == [3, 4]
    with pytest.raises(sl.DataError, match=r"Quantil 0\.9"):
        CURVE.survival(CURVE.quantile(0.9))
    with pytest.raises(ValueError, match=r"Quantil 0\.9"):
        round(CURVE.quantile(0.9))


def test_it_is_still_a_key_an_item_of_a_list_and_true():
    twin, unknown = CURVE.survival(2.5), CURVE.survival(9)
    assert twin == HALF == pickle.loads(pickle.dumps(HALF))
    assert len({HALF, twin, SEVERAL}) == 3
    items = [None, "a", [1, 2], CURVE.survival([1, 2, 4.5]), unknown, HALF, SEVERAL]
    assert [items.index(item) for item in (unknown, HALF, SEVERAL)] == [4, 5, 6]
    assert all([CURVE.cumulative_hazard(0), SEVERAL])
