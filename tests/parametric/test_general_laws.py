"""The laws that only the general likelihood fits."""

from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy import stats
from support import (
    assert_profile_limits_are_on_the_cut,
    for_each,
    inspected,
    loglik_of,
    records,
    split_in_two,
)

import survlib as sl

LAWS = [sl.Gamma, sl.GeneralizedGamma, sl.Gompertz]
EACH_LAW = pytest.mark.parametrize("law", LAWS)
VETERAN, INF = sl.load("veteran").pooled(), np.inf
intervals = sl.Lifetimes.from_intervals


@cache
def fitted(dataset, law, fixed=""):
    data = sl.load(dataset).pooled()
    if dataset == "channing":
        data = sl.Lifetimes(data.time / 12 - 60, data.event, entry=data.entry / 12 - 60)
    name, _, value = fixed.partition("=")
    return sl.fit(data, getattr(sl, law), {name: float(value)} if fixed else None)


@for_each(records("laws"))
def test_right_censoring_intervals_late_entry_and_fixed_agree_with_r(record):
    fit = fitted(record.dataset, record.law, record.fixed)
    values = fit.params | {"loglik": fit.loglik} | {f"se.{k}": se for k, se in fit.se.items()}
    assert values[record.quantity] == approx(record.exact, rel=1e-6)


@pytest.mark.slow
@EACH_LAW
@settings(max_examples=3)
@given(seed=st.integers(0, 10**6), unit=st.sampled_from([1e-9, 1e9]))
def test_the_likelihood_is_the_laws_in_any_unit(law, seed, unit):
    data = inspected(seed, n=120)
    one, other = sl.fit(data, law), sl.fit(intervals(data.left * unit, data.right * unit), law)
    assert one.loglik == approx(loglik_of(one.distribution, data))
    assert other.loglik == approx(one.loglik - 30 * np.log(unit))  # thirty exact times
    assert other.quantile(0.2).low / unit == approx(one.quantile(0.2).low)


@pytest.mark.parametrize("law", [*LAWS, sl.Lomax])
def test_splitting_rows_changes_nothing(law):
    whole, parts = sl.fit(VETERAN, law), sl.fit(split_in_two(VETERAN, 50), law)
    assert (parts.params, parts.se) == (approx(whole.params), approx(whole.se))


@pytest.mark.parametrize("law", [*LAWS, sl.Lomax])
def test_narrow_intervals_are_exact_times(law):
    t = VETERAN.time
    narrow, exact = sl.fit(intervals(t, t * (1 + 1e-8)), law), sl.fit(sl.Lifetimes(t), law)
    assert (narrow.params, narrow.se) == (approx(exact.params), approx(exact.se))


@pytest.mark.parametrize(
    ("law", "fixed", "special_case"),
    [
        (sl.Gamma, {"shape": 1}, sl.Exponential),
        (sl.Gompertz, {"shape": 0}, sl.Exponential),
        (sl.GeneralizedGamma, {"q": 1, "sigma": 1}, sl.Exponential),
        (sl.GeneralizedGamma, {"q": 1}, sl.Weibull),
        (sl.GeneralizedGamma, {"q": 0}, sl.LogNormal),
    ],
)
def test_a_special_case_is_the_same_fit(law, fixed, special_case):
    held, own = sl.fit(VETERAN, law, fixed), sl.fit(VETERAN, special_case)
    assert held.aic == approx(own.aic, rel=1e-12)
    for estimate in (lambda fit: fit.survival(100), lambda fit: fit.quantile(0.3), sl.Fit.mean):
        assert (estimate(held).value, estimate(held).se) == approx(
            (estimate(own).value, estimate(own).se)
        )


@pytest.mark.parametrize(
    ("small", "fixed", "large", "df"),
    [
        (sl.Exponential, None, "Gamma", 1),
        (sl.Weibull, {"shape": 1}, "Gamma", 1),
        (sl.Exponential, None, "Gompertz", 1),
        (sl.Exponential, None, "GeneralizedGamma", 2),
        (sl.Weibull, None, "GeneralizedGamma", 1),
        (sl.Weibull, {"shape": 2}, "GeneralizedGamma", 2),
        (sl.LogNormal, None, "GeneralizedGamma", 1),
        (sl.Gamma, None, "GeneralizedGamma", 1),
    ],
)
def test_special_cases_are_nested(small, fixed, large, df):
    null, full = sl.fit(VETERAN, small, fixed), fitted("veteran", large)
    test, w = sl.likelihood_ratio_test(null, full), 2 * (full.loglik - null.loglik)
    assert (test.df, test.pvalue) == (df, approx(stats.chi2.sf(w, df)))


@pytest.mark.parametrize(
    ("small", "large", "fixed"),
    [
        (sl.LogLogistic, "GeneralizedGamma", ""),
        (sl.Gompertz, "GeneralizedGamma", ""),
        (sl.Exponential, "GeneralizedGamma", "q=-0.5"),
    ],
)
def test_other_laws_are_not(small, large, fixed):
    with pytest.raises(sl.DataError, match="aic_table"):
        sl.likelihood_ratio_test(sl.fit(VETERAN, small), fitted("veteran", large, fixed))


def test_an_estimate_of_q_next_to_zero_has_the_log_normals_fit():
    """Symmetric log times make the score of q vanish at 0."""
    data = sl.Lifetimes(np.exp(stats.norm.ppf((np.arange(60) + 0.5) / 60)))
    fit, normal = sl.fit(data, sl.GeneralizedGamma), sl.fit(data, sl.LogNormal)
    assert fit.params == approx(normal.params | {"q": 0}, abs=1e-7)
    assert fit.se["q"] == approx(np.sqrt(6 / 60), rel=0.15)  # that of a skewness


@pytest.mark.parametrize("shape", [0.05, 1e4])
def test_an_extreme_gamma_agrees_with_scipy(shape):
    t = stats.gamma(shape).rvs(50, random_state=1)
    a, _, scale = stats.gamma.fit(t, floc=0)
    assert sl.fit(sl.Lifetimes(t), sl.Gamma).params == approx({"shape": a, "scale": scale})


@EACH_LAW
@pytest.mark.slow
def test_profile_limits(law):
    assert_profile_limits_are_on_the_cut(fitted("veteran", law.__name__))


@pytest.mark.slow
def test_a_profile_gives_no_false_limit_where_q_runs_off():
    """σ tends to 0 as q grows, and ℓ stays above the cut."""
    fit = sl.fit(sl.load("interval_weibull"), sl.GeneralizedGamma)
    edge = sl.fit(fit.data, fit.law, {"q": 19})
    assert 2 * (fit.loglik - edge.loglik) < stats.chi2.ppf(0.95, 1)
    with pytest.warns(sl.SurvlibWarning) as caught:
        limits = fit.intervals("profile")
    assert (limits.loc["q", "high"], np.isnan(limits.loc["sigma", "low"])) == (INF, True)
    messages = " ".join(str(warning.message) for warning in caught)
    assert "perfil de q não desce" in messages
    assert "Falta um limite de sigma" in messages


@EACH_LAW
@pytest.mark.parametrize(
    ("dataset", "kind"),
    [
        ("veteran", "parametric"),
        ("breast_cosmesis", "nonparametric"),
        ("channing", "nonparametric"),
    ],
)
@pytest.mark.slow
def test_the_bootstrap_scatters_as_the_information_says(law, dataset, kind):
    fit = fitted(dataset, law.__name__, "q=1" if law is sl.GeneralizedGamma else "")
    boot = sl.bootstrap(fit, kind, resamples=30, seed=1)
    assert boot.failed == 0
    assert (boot.intervals()["se"] / fit.intervals()["se"]).between(1 / 2, 2).all()
    band = boot.survival(20)
    assert band.low < band.value < band.high


def test_resamples_of_a_law_under_which_some_never_fail_end_with_the_data():
    fit = sl.fit(sl.Lifetimes(VETERAN.time), sl.Gompertz)
    assert fit.distribution.survival(INF) > 0
    assert sl.bootstrap(fit, resamples=200, seed=1).failed == 0
    assert (fit.mean().value, fit.quantile(1 - 1e-9).value) == (INF, INF)


@pytest.mark.parametrize(
    ("data", "laws", "words"),
    [
        (sl.load("aarset"), [sl.GeneralizedGamma], r"q tende a \+∞"),
        (sl.Lifetimes.parse("5 7+"), [sl.GeneralizedGamma], "q tende a −∞"),
        (sl.Lifetimes.parse("2+ 5 5 5+"), [sl.Gamma], r"shape tende a \+∞"),
        (sl.Lifetimes.parse("5 5"), [sl.GeneralizedGamma], "sigma tende a zero"),
        (sl.Lifetimes.parse("5 5"), [sl.Gompertz], "rate tende a zero"),
        (sl.Lifetimes.parse("0 0 3+"), [sl.Gompertz], "shape tende a −∞"),
        (sl.Lifetimes.parse("1+ 2+"), LAWS, "censurados"),
        (intervals([0, 0, 0], [1, 2, 3]), LAWS, "continua a crescer"),
        (intervals([0, 2, 2, 2], [2, INF, INF, INF]), [*LAWS, sl.Lomax], "não determinam"),
        (sl.Lifetimes([1.1, 1.2, 2, 30], entry=[1] * 4), [sl.Gamma], "shape tende a zero"),
    ],
)
def test_no_maximum(data, laws, words):
    for law in laws:
        with pytest.raises(sl.FitError, match=f"Não existe.*{words}"):
            sl.fit(data, law)


@pytest.mark.parametrize(
    ("law", "fixed", "same"),
    [
        (sl.GeneralizedGamma, {"q": 0, "sigma": 0.1}, (sl.LogNormal, {"sigma": 0.1})),
        (sl.GeneralizedGamma, {"q": 0.1, "sigma": 0.1}, (sl.Gamma, {"shape": 100})),
    ],
)
def test_fixed_values_under_which_the_hazard_underflows(law, fixed, same):
    assert sl.fit(VETERAN, law, fixed).loglik == approx(sl.fit(VETERAN, *same).loglik, rel=1e-10)


def test_with_its_shape_fixed_the_gompertz_has_a_closed_form():
    rate = VETERAN.event.sum() / np.sum(-np.expm1(-VETERAN.time))
    assert sl.fit(VETERAN, sl.Gompertz, {"shape": -1}).params["rate"] == approx(rate)


def test_one_very_early_time_agrees_with_scipy():
    t = np.append(np.linspace(90, 110, 2000), 1)
    a, _, scale = stats.gamma.fit(t, floc=0)
    assert sl.fit(sl.Lifetimes(t), sl.Gamma).params == approx({"shape": a, "scale": scale})


def test_a_lomax_of_fixed_shape_admits_an_event_at_zero():
    """The score equation is Σ t/(t + β) = n/(α + 1)."""
    t = np.arange(4.0)
    scale = sl.fit(sl.Lifetimes(t), sl.Lomax, {"shape": 2}).params["scale"]
    assert np.sum(t / (t + scale)) == approx(4 / 3)


def test_only_the_gompertz_admits_an_event_at_zero():
    data = sl.Lifetimes([0, 1, 2, 4])
    fit = sl.fit(data, sl.Gompertz)
    assert fit.loglik == approx(loglik_of(fit.distribution, data))
    for law in (sl.Gamma, sl.GeneralizedGamma):
        with pytest.raises(sl.DataError, match="linha 1"):
            sl.fit(data, law)
