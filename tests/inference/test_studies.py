"""Small studies against exact answers, and against the simulations made in R."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from scipy import stats
from support import for_each, paper_records, same_share

import survlib as sl
from survlib.data.rows import Rows
from survlib.likelihood.families import fit_batch

BATHTUB = sl.BiWeibull(shape1=0.5, scale1=10, shape2=7, scale2=10)
HYBRID = sl.HybridIntensity(alpha=2, beta=0.8, gamma=-0.1)
SAMPLES = 300


def size_of(record):
    return int(record.quantity.partition(".")[0].rpartition("n")[2])


def test_coverage_of_the_exponential_mean_is_a_gamma_probability():
    table = sl.coverage_study(sl.Exponential(3), n=4, samples=100, level=0.8)
    half = stats.norm.ppf(0.9) / 2
    assert table["high"].to_numpy() == pytest.approx(table["estimate"] * (1 + half))
    assert (table["covers"] == table["estimate"].between(3 / (1 + half), 3 / (1 - half))).all()
    assert stats.kstest(table["estimate"], stats.gamma(4, scale=3 / 4).cdf).pvalue > 0.001


def test_a_sample_without_an_estimate_keeps_its_rows():
    table = sl.coverage_study(sl.Exponential(1), n=1, censored=0.5, samples=12, resamples=9)
    assert table["method"].tolist() == ["wald", "parametric", "nonparametric"] * 12
    assert 0 < table["estimate"].count() < 36
    assert (table["covers"].isna() == table["estimate"].isna()).all()


def test_the_second_risk_study_has_the_tests_statistic():
    table = sl.second_risk_study(BATHTUB, samples=2, resamples=19, seed=5)
    for w, generator in zip(table["statistic"], np.random.default_rng(5).spawn(2), strict=True):
        data = sl.Lifetimes(BATHTUB.sample(60, generator))
        one, two = (sl.fit(data, law).loglik for law in (sl.Weibull, sl.BiWeibull))
        assert w == pytest.approx(2 * (two - one))
    assert table["pvalue"].tolist() == [1 / 20] * 2


@cache
def null_law(n):
    fit = sl.fit(sl.simulate(sl.Exponential(1), n, seed=n), sl.Weibull)
    return sl.likelihood_ratio_test(fit, sl.BiWeibull, resamples=600, seed=n).null


@for_each(paper_records(r"almeida:\w+:null_n\d+\.(lr|p_value_of_17_2.rule)"))
@pytest.mark.slow
def test_the_null_law_of_w(record):
    if "lr.q" in record.quantity:
        cut, tail = record.exact, 1 - int(record.quantity[-2:]) / 100
    else:
        cut, tail = 17.2, record.exact
    assert same_share(np.mean(null_law(size_of(record)) >= cut), 600, tail, 1999)


def standard_errors(batch):
    """A row per parameter, and a column per sample that has an estimate."""
    found = np.flatnonzero(batch.found)
    top = batch.top.take(found)

    def values(theta):
        return np.array([*batch.likelihood.parameters(theta, found).values()])

    steps = 1e-6 * np.eye(top.theta.shape[1])
    jacobian = np.array([values(top.theta + h) - values(top.theta - h) for h in steps]).T / 2e-6
    return np.sqrt(np.einsum("mpi,mij,mpj->pm", jacobian, np.linalg.inv(top.information), jacobian))


@cache
def bathtubs(n):
    time = BATHTUB.sample(SAMPLES * n, seed=n).reshape(SAMPLES, n)
    one, two = (fit_batch(law, Rows(time, time > 0), {}) for law in (sl.Weibull, sl.BiWeibull))
    se = standard_errors(one)[1]
    w, rows = np.nan_to_num(2 * (two.loglik - one.loglik)), np.flatnonzero(two.found)
    values = {"median_lr": w, "median_relative_se_mu": se / one.params["scale"]}
    values |= {"share_single": ~two.found, "share_lr_below_17_2": w < 17.2}
    values["power"] = w > paper_records(rf"almeida:\w+:null_n{n}.lr.q95")[0].exact
    errors = standard_errors(two)
    for (name, true), se in zip(BATHTUB.params.items(), errors, strict=True):
        key = name.replace("shape", "beta").replace("scale", "mu")
        values[key] = np.abs(two.params[name][rows] - true) <= stats.norm.ppf(0.95) * se
    return values


@for_each(paper_records(r"almeida:\w+:bathtub_n\d+\.(?!share_runaway)"))
@pytest.mark.slow
def test_samples_from_the_bathtub(record):
    values = bathtubs(size_of(record))[record.quantity.rpartition(".")[2]]
    if "median" in record.quantity:
        assert same_share(np.mean(values < record.exact), len(values), 0.5, 500)
    else:
        assert same_share(values.mean(), len(values), record.exact, 500)


@for_each(paper_records("almeida:.*aarset_resampled"))
def test_few_resamples_of_aarsets_data_lack_a_second_risk(record):
    boot = sl.bootstrap(sl.fit(sl.load("aarset"), sl.BiWeibull), "nonparametric", SAMPLES, seed=1)
    assert same_share(boot.failed / SAMPLES, SAMPLES, record.exact, 500)


@for_each(paper_records("caetano:.*count_from_1"))
@pytest.mark.slow
def test_coverage_of_alpha_when_an_event_counts_itself(record):
    n = size_of(record)
    paths = HYBRID.simulate(n, seed=n, systems=SAMPLES)._outcome
    rows = paths.take(np.arange(SAMPLES * n).reshape(SAMPLES, n))
    batch = fit_batch(sl.HybridIntensity, replace(rows, previous=rows.previous + 1), {})
    se = standard_errors(batch)[0]
    covers = np.abs(batch.params["alpha"] - 2) <= 1.959964 * se
    assert same_share(covers.mean(), SAMPLES, record.exact / 100, 2000)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: sl.coverage_study(sl.Weibull, n=9), "truth"),
        (lambda: sl.coverage_study(sl.Geometric(0.5), n=9), "contínuo"),
        (lambda: sl.coverage_study(HYBRID, n=9, resamples=9), "recorrentes"),
        (lambda: sl.coverage_study(sl.BiWeibull(**BATHTUB.params | {"shape1": 9}), n=9), "shape1"),
        (lambda: sl.coverage_study(BATHTUB, n=9, censored=30), "proporção"),
        (lambda: sl.second_risk_study(BATHTUB, sl.Weibull), "BiWeibull"),
        (lambda: sl.second_risk_study(BATHTUB, resamples=0), "resamples"),
    ],
)
def test_bad_requests(call, words):
    with pytest.raises(sl.DataError, match=words):
        call()
