from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from scipy import integrate, stats
from support import (
    as_in_the_papers,
    assert_derivatives,
    assert_profile_limits_are_on_the_cut,
    batch_of,
    for_each,
    paper_records,
)

import survlib as sl
from survlib.likelihood.families import fit_batch
from survlib.likelihood.hybrid import HybridLikelihood

HYBRID, VALVES = sl.HybridIntensity, sl.load("valve_seats")
NESTED = {"gamma_zero": {"gamma": 0}, "beta_zero": {"beta": 0}}
NESTED["homogeneous"] = {"beta": 0, "gamma": 0}
SMALL = sl.Recurrences([1, 2, 4, 3, 3, 6, 2], [1, 1, 0, 1, 1, 1, 0], system=list("aaabbbc"))


@cache
def values_of(dataset, stopped):
    data = sl.load(dataset)
    if stopped:
        time = np.append(data.time[data.time < 15], 15)
        data = sl.Recurrences(time, time < 15)
    fit, rows = sl.fit(data, HYBRID), batch_of(data)
    correlation = fit.covariance.loc["beta", "gamma"] / (fit.se["beta"] * fit.se["gamma"])
    others = {"loglik": fit.loglik, "cor_beta_gamma": correlation, "events": data.event.sum()}
    values = {"mle": fit.params | others, "se": fit.se, "wald": fit.wald_tests()["statistic"]}
    for name, fixed in NESTED.items():
        null = sl.fit(data, HYBRID, fixed)
        lr = sl.likelihood_ratio_test(null, fit).statistic
        values[name] = null.params | {"loglik": null.loglik, "lr": lr}
    shared = fit_batch(
        HYBRID, replace(rows, previous=rows.previous - (rows.time == rows.entry)), {}
    )
    estimates = shared.params | {"loglik": shared.loglik}
    return values | {"ties_share_count": {name: x[0] for name, x in estimates.items()}}


@for_each(paper_records("caetano:(hybrid_path|coal_disasters|valve_seats)"))
def test_reference_values(record):
    *stopped, model, name = record.quantity.split(".")
    assert values_of(record.dataset, bool(stopped))[model][name] == as_in_the_papers(record)


def test_p_values_are_chi_squared():
    fit = sl.fit(VALVES, HYBRID)
    wald = fit.wald_tests().loc["gamma", "pvalue"]
    assert wald == pytest.approx(stats.chi2.sf(2.616680, 1), rel=1e-4)
    test = sl.likelihood_ratio_test(sl.fit(VALVES, HYBRID, NESTED["homogeneous"]), fit)
    assert (test.df, test.pvalue) == (2, pytest.approx(np.exp(-6.794275 / 2)))


def integral(params, events, low, high):
    def intensity(t):
        count = np.searchsorted(events, t)
        return np.exp(params["alpha"] + params["beta"] * t + params["gamma"] * count)

    return integrate.quad(intensity, low, high, points=events or None)[0]


@pytest.mark.parametrize("beta", [-3, -1e-4, -1e-9, 0, 1e-300, 1e-12, 1e-6, 0.7])
def test_the_likelihood_and_its_derivatives_even_near_a_beta_of_zero(beta):
    params = {"alpha": -1, "beta": beta, "gamma": 0.3}
    area = sum(integral(params, x, 0, end) for x, end in [([1, 2], 4), ([3, 3], 6), ([], 2)])
    expected = -5 + beta * (1 + 2 + 3 + 3 + 6) + 0.3 * (0 + 1 + 0 + 1 + 2) - area
    assert sl.fit(SMALL, HYBRID, params).loglik == pytest.approx(expected, rel=1e-12)
    likelihood = HybridLikelihood(batch_of(SMALL), params)
    assert_derivatives(likelihood, likelihood.start)


@pytest.mark.parametrize("unit", [1e-9, 1e9])
def test_rescaling_time_rescales_the_fit(unit):
    fit = sl.fit(sl.Recurrences(VALVES.time * unit, VALVES.event, system=VALVES.system), HYBRID)
    alpha, beta, gamma = fit.params.values()
    expected = [row.exact for row in paper_records("caetano:valve_seats:mle.(alpha|beta|gamma)")]
    assert [alpha + np.log(unit), beta * unit, gamma] == pytest.approx(expected)
    assert_profile_limits_are_on_the_cut(fit)


def test_profile_limits_where_time_and_count_are_nearly_collinear():
    assert_profile_limits_are_on_the_cut(sl.fit(sl.load("hybrid_path"), HYBRID))


def test_expected_averages_the_intensity_of_the_systems_still_watched():
    params = {"alpha": -1, "beta": 0.2, "gamma": 0.3}
    a, b, c = [1, 2], [3, 3], []
    pieces = [(0, 1.5, [a, b, c]), (1.5, 2, [a, b, c]), (2, 4, [a, b]), (4, 5, [b])]
    means = [np.mean([integral(params, x, low, high) for x in own]) for low, high, own in pieces]
    fit = sl.fit(SMALL, HYBRID, params)
    assert fit.expected([0, 1.5, 2, 4, 5]) == pytest.approx(np.cumsum([0, *means]))
    assert fit.expected(5) == pytest.approx(sum(means))
    assert np.isnan(fit.expected([6.1, np.inf])).all()


def test_one_fitted_system_expects_as_many_events_as_it_had():
    data = sl.load("coal_disasters")
    assert sl.fit(data, HYBRID).expected(data.end[0]) == pytest.approx(190)


@pytest.mark.parametrize(
    ("time", "event", "fixed"),
    [
        ([5], [0], None),
        ([5], None, None),
        ([5], None, {"gamma": 0}),
        ([1, 5], None, None),
        ([1, 5], [1, 0], {"beta": 0}),
        ([1, 2, 3, 4], None, None),  # at perfectly regular times, the intensity becomes spikes
        ([0], None, NESTED["homogeneous"]),
    ],
)
def test_no_finite_maximum(time, event, fixed):
    with pytest.raises(sl.FitError, match="Não existe"):
        sl.fit(sl.Recurrences(time, event), HYBRID, fixed)


def test_systems_without_events_are_not_called_censored_lives():
    with pytest.raises(sl.FitError, match="nenhum sistema teve eventos"):
        sl.fit(sl.Recurrences([5, 7], [0, 0], system=["a", "b"]), HYBRID)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (sl.bootstrap, "tempos de vida"),
        (sl.ks_test, "tempos de vida"),
        (lambda fit: fit.expected(-1), "negativo"),
        (lambda fit: sl.fit(VALVES, HYBRID, {"shape": 1}), "alpha, beta, gamma"),
        (lambda fit: sl.likelihood_ratio_test(fit, HYBRID, "bootstrap"), "chi2"),
        (lambda fit: sl.aic_table(fit, sl.fit(SMALL, HYBRID, fit.params)), "diferentes"),
    ],
)
def test_bad_requests(call, words):
    with pytest.raises(sl.DataError, match=words):
        call(sl.fit(VALVES, HYBRID, {"gamma": 0}))
