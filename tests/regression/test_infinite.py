"""A coefficient at infinity is refused by name, and a strong but finite one is not."""

import re

import numpy as np
import pytest
from pytest import approx
from support import larynx_with

import survlib as sl

pytestmark = pytest.mark.filterwarnings("error")
LARYNX = sl.load("larynx")
MODELS = {"efron": (sl.cox, "efron"), "breslow": (sl.cox, "breslow")}
MODELS |= {
    law.__name__: (sl.aft, law)
    for law in (sl.Exponential, sl.Weibull, sl.LogNormal, sl.LogLogistic)
}
EACH = pytest.mark.parametrize(("regress", "option"), MODELS.values(), ids=MODELS)
SPARED = ~LARYNX.event & (np.arange(90) % 3 == 0)


def blames(terms):
    return pytest.raises(sl.FitError, match=re.escape(f"finita para {terms}:"))


@EACH
@pytest.mark.parametrize("late", [False, True])
def test_a_level_without_events(regress, option, late):
    data = larynx_with(arm=np.where(SPARED, "c", ["a", "b"] * 45))
    with blames("arm[T.c]"):
        regress(data.after(0.5) if late else data, "age + arm", option)


@EACH
def test_a_reference_level_without_events(regress, option):
    with blames("arm[T.b], arm[T.c]"):
        regress(larynx_with(arm=np.where(SPARED, "a", ["b", "c"] * 45)), "age + arm", option)


@EACH
@pytest.mark.parametrize("unit", [1e-9, 1e9])
def test_a_dose_that_only_survivors_took(regress, option, unit):
    with blames("dose"):
        regress(larynx_with(dose=unit * SPARED * np.arange(90)), "age + dose", option)


@pytest.mark.parametrize("strata", [None, "stage"])
@pytest.mark.parametrize("x", [LARYNX.time, LARYNX.time > 3], ids=["wholly", "in two"])
def test_a_covariate_that_orders_the_failures(x, strata):
    with blames("x"):
        sl.cox(larynx_with(x=x), "x", strata=strata)


def test_a_perfect_fit_has_no_sigma():
    with pytest.raises(sl.FitError, match="sigma tende a zero"):
        sl.aft(sl.Lifetimes([1, 1, 2, 2], group=list("aabb")), "group")


def test_a_group_that_had_all_failed_by_its_first_visit():
    left, right = [1, 2, 4, 6, 0, 0, 0], [2, 3, 5, np.inf, 2, 3, 4]
    with blames("group[T.b]"):
        sl.aft(sl.Lifetimes.from_intervals(left, right, group=list("aaaabbb")), "group")


@EACH
def test_all_censored(regress, option):
    with pytest.raises(sl.FitError, match="censurados"):
        regress(sl.Lifetimes([1, 2, 3, 4], [0] * 4, group=list("abab")), "group", option)


@pytest.mark.parametrize(
    ("x", "in_r"),
    [
        ([1] * 19 + [0, 1] + [0] * 19, (4.389780046, 1.058362992)),
        (-np.r_[2, 1, 3:31], (3.367290114, 0.9826157284)),
        (-np.r_[2, 1, 3:101], (4.595119808, 0.9949367385)),
    ],
)
def test_one_pair_out_of_order_makes_it_finite(x, in_r):
    model = sl.cox(sl.Lifetimes(np.arange(len(x)) + 1, covariates={"x": x}), "x")
    assert (model.params["x"], model.se["x"]) == approx(in_r)


def test_one_event_in_a_level_makes_it_finite():
    """An exponential's mean is the total time over the events."""
    data = sl.Lifetimes([1, 2, 3, 1e6, 2e6, 3e6], [1, 1, 1, 1, 0, 0], group=list("aaabbb"))
    model = sl.aft(data, "group", sl.Exponential)
    assert model.params["group[T.b]"] == approx(np.log(6e6 / 2))
    assert model.se["group[T.b]"] == approx(np.sqrt(1 / 3 + 1))


def test_a_nearly_perfect_log_normal_fit_is_least_squares():
    x = np.arange(20.0)
    y = x + 1e-3 * np.sin(x)
    (slope, intercept), (squares,), *_ = np.polyfit(x, y, 1, full=True)
    model = sl.aft(sl.Lifetimes(np.exp(y), covariates={"x": x}), "x", sl.LogNormal)
    assert [*model.params.values()] == approx([intercept, slope, np.sqrt(squares / 20)])
