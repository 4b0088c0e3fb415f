"""Turnbull's likelihood-ratio limits, against derivations and a general constrained optimiser."""

import copy
import pickle
import runpy

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy.optimize import isotonic_regression, minimize
from scipy.special import xlogy
from scipy.stats import chi2
from support import ROOT, inspected, interval_samples

import survlib as sl
from survlib.nonparametric import profile_limits

intervals = sl.Lifetimes.from_intervals
CUT = chi2.ppf(0.95, 1)
FIVE = sl.turnbull(intervals([0, 0, 0, 6, 8], [10, 10, 10, np.inf, np.inf]))
GROUPED = sl.turnbull(intervals([1, 2, 2, 2, 4], [2, 4, 4, 4, None]))


def test_an_estimate_of_one_is_not_a_certainty():
    """Two rows outlive t = 5, and the others may have failed at any time: ℓ(s) = 2·log s."""
    s = FIVE.survival(5)
    assert (s.value, s.low, s.high) == approx((1, np.exp(-CUT / 4), 1))
    assert np.isnan(s.se)
    assert "IC de verossimilhança de 95%: [0.3828; 1.0000]" in repr(s)
    assert FIVE.survival(5, level=0.5).low == approx(np.exp(-chi2.ppf(0.5, 1) / 4))


def test_nor_is_one_of_zero_and_a_stretch_has_limits_without_an_estimate():
    """At 7, one row is known to be alive; at 10, three are known to have failed."""
    s = FIVE.survival([[0, 7, 9], [10, 11, np.inf]])
    assert s.low == approx(np.array([[1, np.exp(-CUT / 2), 0], [0, 0, 0]]))
    assert s.high == approx(np.array([[1] * 3, [1 - np.exp(-CUT / 6)] * 3]))


def test_the_cumulative_hazard_and_the_quantiles_follow():
    H = FIVE.cumulative_hazard([5, 10])
    assert H.low == approx([0, -np.log(1 - np.exp(-CUT / 6))])
    assert H.high == approx([CUT / 4, np.inf])
    quantiles = FIVE.quantile([0.5, 0.7, 0.9])
    assert quantiles.low.tolist() == [0, 6, 8]
    assert quantiles.high == approx([10, np.nan, np.nan], nan_ok=True)


@pytest.mark.parametrize("method", ["survival", "cumulative_hazard", "quantile"])
def test_limits_from_a_variance_warn_where_rows_overlap(method):
    with pytest.warns(sl.SurvlibWarning, match="estreitos demais"):
        getattr(FIVE, method)(0.5, interval="log")
    getattr(GROUPED, method)(0.5, interval="log")
    with pytest.raises(sl.DataError, match='"profile"'):
        getattr(FIVE, method)(0.5, interval="wald")
    with pytest.raises(sl.DataError, match="level"):
        getattr(FIVE, method)(0.5, level=95)


def test_a_common_calendar_has_a_binomials_limits_and_kaplan_meiers_on_request():
    s = GROUPED.survival(2)
    for limit in (s.low, s.high):
        assert 2 * (4 * np.log(0.8 / limit) + np.log(0.2 / (1 - limit))) == approx(CUT)
    ours = GROUPED.survival([2, 4], interval="log-log")
    theirs = sl.kaplan_meier(sl.Lifetimes.parse("2 4 4 4 4+")).survival([2, 4])
    for field in ("low", "high", "se"):
        assert getattr(ours, field) == approx(getattr(theirs, field))


@pytest.mark.parametrize("level", [0.95, 0.8])
def test_estimates_of_one_and_zero_have_clopper_and_pearsons_limits(level):
    """All of 50 outlive 6, and none 12: the limits solve s⁵⁰ = α/2 and (1 − s)⁵⁰ = α/2."""
    curve, bound = sl.turnbull(intervals([6], [12], count=[50])), ((1 - level) / 2) ** (1 / 50)
    s = curve.survival([6, 12], level=level)
    assert [*s.low, *s.high] == approx([bound, 0, 1, 1 - bound], abs=1e-7)
    assert curve.cumulative_hazard(6, level=level).high == approx(-np.log(bound), abs=1e-7)


@pytest.mark.parametrize(
    ("data", "alive"),
    [(intervals([0, 6], [12, 12], count=[5, 20]), 20), (intervals([0, 7, 8], [12, 7, 8]), 2)],
    ids=["missed visits", "exact times"],
)
def test_so_they_have_where_rows_overlap_on_a_calendar_or_with_exact_times(data, alive):
    """The rows (0, 12] say nothing of S(6), so ℓ(s) = alive·log s."""
    assert sl.turnbull(data).survival(6).low == approx(0.025 ** (1 / alive))


def test_on_a_common_calendar_a_quantile_inverts_the_band():
    """With 25 of 50 the band holds 1/2 from 0 to 24, where its top falls to 1 − 0.025^(1/50)."""
    median = sl.turnbull(intervals([0, 12], [12, 24], count=[25, 25])).quantile(0.5)
    assert (median.low, median.high) == (0, 24)
    # Up to 6 the band reaches down to 0.025^(1/50) = 0.929.
    curve = sl.turnbull(intervals([6, 12, 18], [12, 18, None], count=[10, 10, 30]))
    assert curve.quantile([0.01, 0.07, 0.08]).low.tolist() == [0, 0, 6]


def highest_loglik(data, t, s):
    """Over masses on every end and between every two, with S(t) = s."""
    points = np.append(np.arange(0, 15, 0.25), 99)
    left, right = data.left[:, None], data.right[:, None]
    holds = (points <= right) & ((points > left) | (points == right))
    *holds, late = np.unique(np.vstack([holds, points > t]), axis=1).astype(float)
    holds = np.array(holds)

    def loss(mass):
        chance = np.maximum(holds @ mass, 1e-300)
        return -np.log(chance).sum(), -(1 / chance) @ holds

    sides = np.array([1 - late, late])
    held = {"type": "eq", "fun": lambda mass: sides @ mass - [1 - s, s], "jac": lambda _: sides}
    start = [1 - s, s] / sides.sum(axis=1) @ sides
    bounds = [(1e-12, 1)] * len(late)
    return -minimize(loss, start, jac=True, bounds=bounds, constraints=held, tol=1e-12).fun


@pytest.mark.filterwarnings("ignore:Values in x were outside bounds")  # the oracle's, in SciPy 1.15
@settings(max_examples=6, derandomize=True)
@given(interval_samples(), st.integers(1, 26))
def test_each_limit_is_on_the_cut_or_at_the_edge(data, halves):
    curve, t = sl.turnbull(data), halves / 2
    s = curve.survival(t, interval="profile")
    assert s.low < s.high
    cut = -2 * np.log(0.025) if s.value in (0, 1) and curve._like_a_binomial else CUT
    assert not s.value < s.low and not s.value > s.high
    for limit in (s.low, s.high):
        deviance = 2 * (curve.loglik - highest_loglik(data, t, np.clip(limit, 1e-6, 1 - 1e-6)))
        assert deviance < cut + 1e-3 if limit in (0, 1) else deviance == approx(cut, abs=1e-4)


def test_current_status_limits_are_those_of_two_isotonic_regressions():
    """With F(t) held, each side of t is fitted alone and cut at that value."""
    generator = np.random.default_rng(1)
    visit = np.sort(generator.uniform(0, 3, 300))
    failed = generator.exponential(size=300) <= visit
    curve = sl.turnbull(intervals(np.where(failed, 0, visit), np.where(failed, visit, np.inf)))
    early, late = (isotonic_regression(1.0 * failed[side]).x for side in (visit < 1, visit > 1))
    s = curve.survival(1)
    for limit in (s.low, s.high):
        F = np.append(np.minimum(early, 1 - limit), np.maximum(late, 1 - limit))
        loglik = np.sum(xlogy(failed, F) + xlogy(~failed, 1 - F))
        assert 2 * (curve.loglik - loglik) == approx(CUT, abs=1e-5)


@pytest.mark.slow
@settings(max_examples=20, derandomize=True)
@given(interval_samples(), st.sampled_from([0.1, 0.5, 0.8]))
def test_a_quantiles_limits_are_where_those_of_survival_cross(data, p):
    curve, t = sl.turnbull(data), np.arange(15.0)
    band, ours = curve.survival(t + 0.5, interval="profile"), curve.quantile(p, interval="profile")
    expected = [np.append(t[limit <= 1 - p], np.nan)[0] for limit in (band.low, band.high)]
    assert [ours.low, ours.high] == approx(expected, nan_ok=True)
    assert np.all(np.diff([band.low, band.high]) < 1e-6)


@pytest.mark.parametrize("unit", [1e-9, 1e9])
def test_the_unit_is_immaterial(unit):
    curve = sl.turnbull(intervals(FIVE.data.left * unit, FIVE.data.right * unit))
    assert curve.survival(7 * unit).low == approx(np.exp(-CUT / 2))
    assert curve.quantile(0.7).low == approx(6 * unit)


def test_limits_wait_until_they_are_read_and_a_long_wait_is_announced(monkeypatch):
    data = inspected(1, n=5000)
    monkeypatch.setattr(profile_limits, "profile_at", None)
    s = sl.turnbull(data).survival(data.left)
    assert len(s.value) == 5000
    with pytest.raises(sl.SurvlibWarning, match="vão demorar"):  # the tests make it an error
        repr(s)


@pytest.mark.parametrize("clone", [copy.deepcopy, lambda one: pickle.loads(pickle.dumps(one))])
def test_curves_and_estimates_can_be_stored_before_and_after_their_limits_are_read(clone):
    curve = sl.turnbull(GROUPED.data)
    assert clone(curve.survival(2, interval="log-log")).variance == approx(0.8 * 0.2 / 5)
    s, bound = curve.survival([1]), approx([0.025 ** (1 / 5)])
    assert clone(s).low == bound
    assert s.low == bound
    assert clone(s).low == bound
    assert clone(curve).survival([1]).low == bound
    assert clone(curve.quantile(0.5)).low == 0


@pytest.mark.slow
@pytest.mark.parametrize("n", [50, 200])
def test_exact_coverage_on_a_common_calendar(n):
    study = runpy.run_path(str(ROOT / "benchmarks" / "turnbull_limits.py"))
    assert study["exact_coverage"](n, np.arange(1, 10_000) / 10_000).min() >= 0.9


@pytest.mark.slow
@pytest.mark.parametrize("visits", ["current_status", "random_visits"])
def test_coverage(visits):
    study = runpy.run_path(str(ROOT / "benchmarks" / "turnbull_limits.py"))
    by_profile, by_log_log = study["coverage"](study[visits], n=50, samples=200)
    assert by_profile.min() > 0.9 > by_log_log.min()
