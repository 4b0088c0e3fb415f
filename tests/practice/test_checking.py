import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import survlib as sl
from survlib.practice.answers import SLIPS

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


CONTROL = sl.load("leukemia")["controle"]
S10 = sl.kaplan_meier(CONTROL).survival(10)  # 8/21, with an error of √(8·13/21³) = 0.106


@pytest.mark.parametrize(
    ("value", "expected", "tolerance", "words"),
    [
        (38.1, 8 / 21, 0.001, "Parece uma porcentagem"),
        (40, 0.396, 0.001, "Parece uma porcentagem"),
        ([38.1, 4.2], [0.381, 4.2], 0.001, "Parece uma porcentagem"),
        (0.381, 38.1, 0.1, "Parece uma proporção"),
        (1.25, 1250, 1, "milhares"),
        (0.4, 8 / 21, 0.001, "casas decimais"),
        (0.38, 0.387, 0.001, "casas decimais"),
        ([-1.5, 2], [-1.529, 2], 0.005, "casas decimais"),
        ([2, 3, 1], [1, 2, 3], 0.1, "outra ordem"),
        ([0.381, 0.18, 0.58], [0.18, 0.58], 0.01, "entre esses números"),
        (S10, 0.106, 0.001, ".se"),
        (S10, [0.183, 0.578], 0.001, ".low e .high"),
        (sl.compare(sl.load("leukemia")), 16.79, 0.01, ".statistic, .pvalue"),
        ([sl.fit(CONTROL, sl.Weibull), 2], [1, 2], 0.01, ".params"),
        ({"shape": 1.37}, 1.37, 0.01, "['shape']"),
        (sl.fit(CONTROL, sl.Weibull).intervals(), 1.37, 0.01, "entre esses números"),
        (sl.datasets(), 21, 0.5, ".loc"),
    ],
)
def test_hints_that_need_no_author(value, expected, tolerance, words):
    verdict = sl.check(value, sl.answer(expected, tolerance).key)
    assert verdict.status == "wrong"
    assert words in verdict.message


@pytest.mark.parametrize(
    ("value", "expected", "tolerance"),
    [
        (0.39, 8 / 21, 0.001),  # neither rounded nor cut
        (1, 0.6, 0.001),  # too far to be a matter of decimals
        (0.05, 0.00001, 0.001),  # any small number is 100 times something near zero
        (150, 1.5, 0.01),  # no proportion
        (np.inf, 1.5, 0.01),
        (S10, 0.7, 0.001),
    ],
)
def test_no_hint_is_guessed(value, expected, tolerance):
    assert sl.check(value, sl.answer(expected, tolerance).key).message.endswith(f"{tolerance}).")


@given(st.text(min_size=1).map(lambda text: f"Dica: {text}."))
def test_an_author_may_write_any_hint(hint):
    key = sl.answer(0.25, 0.001, {hint: 25, "complement": 0.75}).key
    assert sl.check(25, key).message.endswith(f"(tolerância: 0.001). {hint}")
    assert "complemento" in sl.check(0.75, key).message
    assert sl.check(0.25, key)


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
        lambda: sl.check(1, "ISc"),  # {}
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
    assert sl.answer(0.25, 0.001, {"complement": 0.75}).key == key


def test_named_slips_keep_their_places():
    released = "dropped counted complement inverse interval estimator uncorrected unadjusted"
    assert list(SLIPS)[:10] == [*released.split(), "breslow", "log"]
