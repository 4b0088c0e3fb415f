"""Fits with late entry, and the methods that must refuse it."""

import numpy as np
import pytest
from pytest import approx
from support import assert_profile_limits_are_on_the_cut, split_in_two

import survlib as sl
from survlib.likelihood.location_scale import STANDARD_LAWS

WOMEN = sl.load("channing")["female"]
WEIBULL = sl.fit(WOMEN, sl.Weibull)


@pytest.mark.parametrize("law", STANDARD_LAWS)
@pytest.mark.parametrize("cut", [0, 2, 3.5])
def test_splitting_rows_or_entering_at_zero(law, cut):
    data = sl.load("larynx")
    whole, parts = sl.fit(data, law), sl.fit(split_in_two(data, cut), law)
    assert (parts.params, parts.se) == (approx(whole.params), approx(whole.se))
    assert parts.loglik == approx(whole.loglik)


@pytest.mark.parametrize("law", STANDARD_LAWS)
def test_profile_limits(law):
    assert_profile_limits_are_on_the_cut(sl.fit(WOMEN, law))


def test_the_bootstrap_keeps_each_entry_with_its_row():
    """Each row is at risk for 2 and then fails, so every resample has a mean of 2."""
    fit = sl.fit(sl.Lifetimes(np.arange(9) + 2, entry=np.arange(9)), sl.Exponential)
    boot = sl.bootstrap(fit, "nonparametric", resamples=40, seed=1)
    assert boot.estimates["scale"].tolist() == approx([2] * 40)


def test_the_bootstraps_errors_are_near_the_informations():
    boot = sl.bootstrap(WEIBULL, "nonparametric", resamples=200, seed=1)
    assert boot.failed == 0
    assert boot.intervals()["se"].to_dict() == approx(WEIBULL.se, rel=0.25)


REFUSALS = {
    "ttt": lambda: sl.ttt(WOMEN),
    "turnbull": lambda: sl.turnbull(WOMEN),
    "ks": lambda: sl.ks_test(WEIBULL),
    "ks table": lambda: sl.ks_test(WEIBULL, "table"),
    "em": lambda: sl.fit_em(WOMEN),
    "geometric": lambda: sl.fit(WOMEN, sl.Geometric),
    "two risks": lambda: sl.fit(WOMEN, sl.BiWeibull),
    "test of two risks": lambda: sl.likelihood_ratio_test(WEIBULL, sl.BiWeibull),
    "parametric bootstrap": lambda: sl.bootstrap(WEIBULL),
    "exact limits": lambda: sl.fit(WOMEN, sl.Exponential).intervals("exact"),
    "empirical": lambda: sl.plot.empirical_vs_fitted(WEIBULL),
    "linearized": lambda: sl.plot.linearized(WEIBULL),
    "ttt plot": lambda: sl.plot.ttt(WOMEN),
}


@pytest.mark.parametrize("method", REFUSALS)
def test_methods_that_cannot_use_it_name_one_that_can(method):
    with pytest.raises(sl.DataError, match=r"entrada tardia.*(sl\.kaplan_meier|nonparametric)"):
        REFUSALS[method]()
