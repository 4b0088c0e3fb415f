from functools import cache

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from scipy import integrate, optimize, stats
from support import (
    as_in_the_papers,
    assert_profile_limits_are_on_the_cut,
    for_each,
    inspected,
    interval_samples,
    loglik_of,
    paper_records,
)

import survlib as sl
from survlib.data.rows import Rows
from survlib.likelihood.families import fit_batch
from survlib.likelihood.location_scale import STANDARD_LAWS

intervals, INF = sl.Lifetimes.from_intervals, np.inf
OHARA, COSMESIS = sl.load("interval_weibull"), sl.load("breast_cosmesis").pooled()
TWO_PARAMETERS = [sl.Weibull, sl.LogNormal, sl.LogLogistic]
SEEDS = st.integers(0, 10**6)


def weibull(alpha, rate):
    return sl.Weibull(shape=alpha, scale=rate ** (-1 / alpha))


def alpha_and_rate(law):
    return np.array([law.shape, law.scale**-law.shape])


def completed(law):
    """The times, with E[T | left < T ≤ right] in the place of each interval."""

    def mean(left, right):
        t, s = np.linspace(left, right, 2001), law.survival([left, right])
        return left + integrate.simpson(law.survival(t) - s[1], x=t) / (s[0] - s[1])

    return np.array(
        [a if a == b else mean(a, b) for a, b in zip(OHARA.left, OHARA.right, strict=True)]
    )


def imputation(estimates):
    x = completed(weibull(*estimates))
    return alpha_and_rate(sl.fit(sl.Lifetimes(x), sl.Weibull).distribution)


def imputation_as_printed(estimates):
    """The paper's update for α, which lacks a factor n."""
    x, alpha = completed(weibull(*estimates)), estimates[0]
    alpha = len(x) / (x**alpha @ np.log(x) / np.sum(x**alpha) - np.log(x).sum())
    return np.array([alpha, len(x) / np.sum(x**alpha)])


@cache
def ohara():
    fit = sl.fit(OHARA, sl.Weibull)
    alpha, rate = mle = alpha_and_rate(fit.distribution)
    scale = fit.params["scale"]
    jacobian = np.array([[1, 0], [-rate * np.log(scale), -rate * alpha / scale]])
    covariance = jacobian @ fit.covariance.to_numpy() @ jacobian.T
    se = np.sqrt(np.diag(covariance))
    margin, midpoints = stats.norm.ppf(0.975) * se, sl.Lifetimes((OHARA.left + OHARA.right) / 2)
    pairs = {
        "mle": mle,
        "mle_vs_pradhan_kundu": mle,
        "se": se,
        "midpoint_imputation": alpha_and_rate(sl.fit(midpoints, sl.Weibull).distribution),
        "mean_imputation": optimize.fixed_point(imputation, mle, method="iteration"),
        "mean_imputation_without_factor_n": optimize.fixed_point(
            imputation_as_printed, mle, method="iteration"
        ),
    }
    wald, log = fit.intervals().loc["shape"], fit.intervals("log").loc["shape"]
    for side, end, sign in [("lower", "low", -1), ("upper", "high", 1)]:
        pairs[f"wald95_{side}"] = wald[end], rate + sign * margin[1]
        pairs[f"logwald95_{side}"] = log[end], rate * np.exp(sign * margin[1] / rate)
    values = {"mle.scale": scale, "mle.loglik": fit.loglik, "mle.cov": covariance[0, 1]}
    for name, pair in pairs.items():
        values[f"{name}.alpha"], values[f"{name}.lambda"] = pair
    for name, pair in {"ohara": (1.9227, 1.1037), "pradhan_kundu": (1.4945, 1.1864)}.items():
        values[f"loglik_at.{name}"] = sl.fit(OHARA, sl.Weibull, weibull(*pair).params).loglik
    return values


@for_each(paper_records("ohara:interval_weibull:(?!em|prior|posterior|lindley|turnbull)"))
def test_oharas_example(record):
    assert ohara()[record.quantity] == as_in_the_papers(record)


@for_each(paper_records(r"ohara:breast_cosmesis:(weibull|log\w+)_pooled"))
def test_breast_cosmesis(record):
    name, quantity = record.quantity.split("_pooled.")
    fit = sl.fit(COSMESIS, {law.__name__.lower(): law for law in TWO_PARAMETERS}[name])
    p, se = fit.params, fit.se
    if "mu" in p:
        mu, sigma, errors = p["mu"], p["sigma"], (se["mu"], se["sigma"] / p["sigma"])
    else:
        mu, sigma = np.log(p["scale"]), 1 / p["shape"]
        errors = se["scale"] / p["scale"], se["shape"] / p["shape"]
    values = {"intercept": mu, "sigma": sigma, "log_sigma": np.log(sigma), "loglik": fit.loglik}
    values["se.intercept"], values["se.log_sigma"] = errors
    assert values[quantity] == as_in_the_papers(record)


def test_the_exponential_agrees_with_rs_survreg():
    fit = sl.fit(COSMESIS, sl.Exponential)
    expected = 40.55370952321, 5.34051561746, -161.70703455706
    assert (fit.params["scale"], fit.se["scale"], fit.loglik) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("law", "theirs"),
    [(sl.Weibull, stats.weibull_min), (sl.LogNormal, stats.lognorm), (sl.LogLogistic, stats.fisk)],
)
def test_every_kind_of_censoring_agrees_with_scipy(law, theirs):
    data = inspected(1)
    censored = stats.CensoredData.interval_censored(
        np.where(data.left, data.left, -INF), data.right
    )
    best, p = theirs(*theirs.fit(censored, 1, floc=0, scale=3)), [0.1, 0.9]
    # SciPy's simplex stops at 1e-4.
    assert sl.fit(data, law).quantile(p).value == pytest.approx(best.ppf(p), rel=2e-4)


@pytest.mark.parametrize("law", STANDARD_LAWS)
@settings(max_examples=5)
@given(seed=SEEDS)
def test_the_likelihood_is_the_laws_in_any_unit(law, seed):
    data = inspected(seed)
    one = sl.fit(data, law)
    assert one.loglik == pytest.approx(loglik_of(one.distribution, data))
    for unit in (1e-9, 1e9):
        other = sl.fit(intervals(data.left * unit, data.right * unit), law)
        assert other.quantile(0.2).low / unit == pytest.approx(one.quantile(0.2).low)
        assert other.loglik == pytest.approx(one.loglik - 10 * np.log(unit))  # ten exact times


@pytest.mark.parametrize("law", TWO_PARAMETERS)
def test_intervals_over_many_orders_of_magnitude_are_a_power_of_ordinary_ones(law):
    data = inspected(2)
    wide = sl.fit(intervals(data.left**20, data.right**20), law).quantile([0.2, 0.7])
    assert wide.value ** (1 / 20) == pytest.approx(sl.fit(data, law).quantile([0.2, 0.7]).value)


@pytest.mark.parametrize(
    ("law", "fixed"),
    [
        *((law, None) for law in STANDARD_LAWS),
        (sl.Weibull, {"shape": 10}),
        (sl.LogLogistic, {"shape": 30}),
        (sl.LogNormal, {"sigma": 0.05}),
    ],
)
@pytest.mark.parametrize("far", [1e9, 1e100])
def test_a_far_right_end_is_a_right_censoring(law, fixed, far):
    one, other = (sl.fit(intervals([1, 2, 3], [end, 2.5, 4]), law, fixed) for end in (far, INF))
    assert one.params == pytest.approx(other.params)


@pytest.mark.parametrize("law", STANDARD_LAWS)
def test_narrow_intervals_are_exact_times(law):
    t = np.array([1.0, 2, 3, 7])
    narrow, exact = sl.fit(intervals(t, t + 1e-7), law), sl.fit(sl.Lifetimes(t), law)
    assert narrow.params == pytest.approx(exact.params)
    assert narrow.se == pytest.approx(exact.se)


@pytest.mark.parametrize("law", STANDARD_LAWS)
@pytest.mark.parametrize("width", [1e-3, 5e-4, 1e-6, 1e-8])
def test_rounding_error_in_narrow_intervals_does_not_stop_the_solver(law, width):
    t = np.random.default_rng(1).lognormal(1, 0.8, (200, 10))
    batch = fit_batch(law, Rows(t, t > 0, right=t * (1 + width)), {})
    assert batch.found.all()
    first = law(**{name: values[0] for name, values in batch.params.items()})
    chances = [integrate.fixed_quad(first.density, x, x * (1 + width))[0] for x in t[0]]
    assert batch.loglik[0] == pytest.approx(np.log(chances).sum(), abs=1e-14 / width)


@pytest.mark.slow
@pytest.mark.parametrize("law", TWO_PARAMETERS)
@settings(max_examples=12)
@given(interval_samples(most=5))
@example(intervals([1, 2, 0], [4, 5, 3]))  # all share a point
@example(intervals([1, 2], [2, 3]))  # or touch at one
@example(intervals([0, 0, 0], [1, 2, 3]))
@example(intervals([1, 2, 3], [INF] * 3))
@example(intervals([0, 0, 3, 4], [1, 2, INF, INF]))  # fewer failures at the later visits
@example(intervals([0, 2, 0, 2], [4, INF, 1, INF]))  # as many: the maximum is at σ = ∞
@example(intervals([0, 2, 0, 2], [5, INF, 1, INF]))
def test_there_is_a_fit_exactly_where_there_is_a_maximum(law, data):
    left, right = data.left, data.right
    exists = left.max() > right.min()
    if exists and np.all((left == 0) | (right == INF)):  # as in a binary regression on log t
        exists = np.log(right[right < INF]).mean() > np.log(left[left > 0]).mean() + 1e-9
    if not exists:
        with pytest.raises(sl.FitError, match="Não existe"):
            sl.fit(data, law)
        return
    fit = sl.fit(data, law)
    for name, value in fit.params.items():
        for nudge in (0.99, 1.01):
            moved = value + nudge - 1 if name == "mu" else value * nudge
            assert loglik_of(law(**fit.params | {name: moved}), data) < fit.loglik


SPREAD_FIXED = [
    (sl.Exponential, None),
    (sl.Weibull, {"shape": 2}),
    (sl.LogNormal, {"sigma": 1}),
    (sl.LogLogistic, {"shape": 2}),
]
CENTRE_FIXED = [
    (sl.Weibull, {"scale": 3.5}),
    (sl.LogNormal, {"mu": np.log(3.5)}),
    (sl.LogLogistic, {"scale": 3.5}),
]


@pytest.mark.parametrize(
    ("left", "right", "models"),
    [
        ([0, 0, 0], [1, 2, 3], SPREAD_FIXED + CENTRE_FIXED),
        ([4, 5, 6], [INF] * 3, SPREAD_FIXED + CENTRE_FIXED),
        ([1, 3, 0], [4, 5, 6], CENTRE_FIXED),
        ([0, 0, 4, 5], [1, 2, INF, INF], CENTRE_FIXED),
        ([0, 2], [2, INF], CENTRE_FIXED[1:]),  # half have failed by 2, and the median is 3.5
    ],
)
def test_no_maximum_with_a_fixed_parameter(left, right, models):
    for law, fixed in models:
        with pytest.raises(sl.FitError, match="Não existe"):
            sl.fit(intervals(left, right), law, fixed)


@pytest.mark.parametrize(("law", "fixed"), SPREAD_FIXED)
def test_with_a_fixed_spread_one_visit_gives_the_share_that_survived(law, fixed):
    s = sl.fit(intervals([0, 2, 2, 2], [2, INF, INF, INF]), law, fixed).survival(2)
    assert (s.value, s.variance) == pytest.approx((3 / 4, 3 / 64))


@pytest.mark.parametrize("law", STANDARD_LAWS)
def test_profile_limits(law):
    assert_profile_limits_are_on_the_cut(sl.fit(COSMESIS, law))


def test_an_exact_zero_is_refused_where_log_t_is_needed():
    with pytest.raises(sl.DataError, match=r"linha 2.*log t"):
        sl.fit(intervals([0, 0, 2], [1, 0, 3]), sl.Weibull)


def test_fits_that_differ_in_a_right_end_do_not_compare():
    fits = [sl.fit(intervals([1, 3], [2, end]), sl.Exponential) for end in (4, 5)]
    with pytest.raises(sl.DataError, match="dados diferentes"):
        sl.aic_table(*fits)
