import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import survlib as sl

KEY = sl.answer(0.75, 0.01, {"dropped": 0.5}).key
PAIR = sl.answer([1, 2], 0.1).key


@pytest.mark.parametrize(
    ("value", "key", "status", "words"),
    [
        (0.76, KEY, "right", "Certo (tolerância: 0.01)"),
        (sl.kaplan_meier(sl.Lifetimes([1, 2, 3, 4])).survival(1), KEY, "right", "Certo"),
        (np.array([1.0, 2.05]), PAIR, "right", "Certo"),
        (..., KEY, "missing", "Ainda sem resposta"),
        ([1, ...], PAIR, "missing", "Ainda sem resposta"),
        (0.77, KEY, "wrong", "não está certo"),
        (np.nan, KEY, "wrong", "não está certo"),
        (0.5, KEY, "wrong", "descartando"),
        ([1, 3], PAIR, "wrong", "posições: 2"),
        (1, PAIR, "wrong", "2 números"),
        ((0, 75), KEY, "wrong", "vírgula"),
        ("0,75", KEY, "wrong", "ponto decimal"),
        (sl.Weibull, KEY, "wrong", "não é um número"),
    ],
)
def test_verdicts(value, key, status, words):
    verdict = sl.check(value, key)
    assert (verdict.status, bool(verdict)) == (status, status == "right")
    assert words in repr(verdict)
    assert "0.75" not in repr(verdict)


@given(st.floats(-1e6, 1e6), st.sampled_from([1e-4, 0.05, 10]), st.sampled_from([-1, 1]))
def test_the_stated_tolerance_is_the_one_applied(value, tolerance, side):
    key = sl.answer(value, tolerance).key
    assert sl.check(value + side * tolerance, key)
    assert not sl.check(value + side * 1.02 * tolerance, key)
    assert "." not in key


@pytest.mark.parametrize(
    "call",
    [
        lambda: sl.check(1, KEY[:-3]),
        lambda: sl.answer(np.nan, 0.1),
        lambda: sl.answer(1, 0),
        lambda: sl.answer(1, 0.1, {"typo": 2}),
        lambda: sl.answer(1, 0.1, {"dropped": 1.05}),
        lambda: sl.answer(1, 0.1, {"dropped": [2, 3]}),
    ],
)
def test_bad_input(call):
    with pytest.raises(sl.DataError):
        call()


def test_a_key_saved_in_a_students_notebook_keeps_its_meaning():
    key = "AWp0amprdgFob2pqagd2AWh2bW9qamoHBw"  # 0.25 ± 0.001, with a hint for its complement
    assert sl.check(0.25, key)
    assert "complemento" in sl.check(0.75, key).message
