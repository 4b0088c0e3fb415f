"""The cumulative sums and the merge counting, against definitions that list every pair."""

import tracemalloc

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import optimize, special

import survlib as sl
from survlib.likelihood.partial import PartialLikelihood
from survlib.likelihood.wide_partial import WidePartialLikelihood
from survlib.nonparametric.risk_sets import stratified_risk_sets
from survlib.regression.concordance import concordance


@st.composite
def cohorts(draw):
    """Whole times for the definitions, and the same data with rounding errors for survlib."""
    generator, n = np.random.default_rng(draw(st.integers(0, 9999))), draw(st.integers(1, 25))
    late, strata = draw(st.booleans()), draw(st.integers(1, 3))
    time, event = generator.integers(int(late), 9, n), generator.random(n) < 0.7
    event[0] = True
    entry = generator.integers(0, time) if late else np.full(n, -1)
    noise = 1 + 1e-15 * generator.integers(-2, 3, (2, n))
    data = sl.Lifetimes(time * noise[0], event, entry=entry * noise[1] if late else None)
    stratum = generator.integers(strata, size=n)
    at_risk = (entry < time[:, None]) & (time[:, None] <= time) & (stratum == stratum[:, None])
    tied = at_risk & event & (time == time[:, None])
    return data, stratum, at_risk, tied, generator.integers(-2, 3, (n, 2)).astype(float)


def by_definition(beta, x, event, at_risk, tied, efron=True):
    """Row i of `at_risk` and of `tied` says who is at risk, and who fails, at the time of i."""
    value, gradient, information = 0, 0, 0
    for i in np.flatnonzero(event):
        weight = at_risk[i] - efron * tied[i] * tied[i, :i].sum() / tied[i].sum()
        risk = weight * np.exp(x @ beta)
        mean = risk @ x / risk.sum()
        value += x[i] @ beta - np.log(risk.sum())
        gradient += x[i] - mean
        information += (x - mean).T * risk @ (x - mean) / risk.sum()
    return value, gradient, information


@given(cohorts(), st.booleans(), st.sampled_from([0, 0.7, 2, 15]))
def test_the_partial_likelihood_and_its_derivatives(cohort, efron, size):
    data, stratum, at_risk, tied, x = cohort
    beta = size * np.array([1, -0.4])
    sets = stratified_risk_sets(data._outcome, stratum)
    here = PartialLikelihood(sets, x.T, efron, dict)(beta[None])
    expected = by_definition(beta, x, data.event, at_risk, tied, efron)
    for found, exact in zip(
        (here.loglik[0], here.score[0], here.information[0]), expected, strict=True
    ):
        assert found == approx(exact, rel=1e-9, abs=1e-9)


@given(cohorts(), st.booleans(), st.sampled_from([0, 0.7, 15]))
def test_pooled_sums_are_the_cumulative_ones(cohort, efron, size):
    data, stratum, _, _, x = cohort
    beta, sets = size * np.array([1, -0.4]), stratified_risk_sets(data._outcome, stratum)
    quick, wide = (
        kind(sets, x.T, efron, dict).sums(beta)
        for kind in (PartialLikelihood, WidePartialLikelihood)
    )
    weight = np.cos(np.arange(data.event.sum()))
    for name in ("loglik", "log_total", "mean"):
        assert getattr(wide, name) == approx(getattr(quick, name), abs=1e-9)
    assert wide.expected(weight) == approx(quick.expected(weight), abs=1e-9)
    assert wide.information(weight) == approx(quick.information(weight), abs=1e-9)


@given(cohorts())
def test_concordance(cohort):
    data, stratum, at_risk, tied, x = cohort
    pairs, score = data.event[:, None] & at_risk & ~tied, x[:, 0]
    agreement = (np.sign(score[:, None] - score)[pairs] + 1) / 2
    expected = agreement.mean() if pairs.any() else np.nan
    sets = stratified_risk_sets(data._outcome, stratum)
    assert concordance(sets, score) == approx(expected, nan_ok=True)


@given(cohorts())
def test_a_fit_is_refused_just_where_there_is_no_single_maximum(cohort):
    """That is, where along some direction no event has a lower β·x than anyone at risk with it."""
    data, stratum, at_risk, tied, x = cohort
    gaps = (x[:, None] - x)[data.event[:, None] & at_risk]
    ascent = optimize.linprog(-gaps.sum(axis=0), -gaps, 0 * gaps[:, 0], bounds=(-1, 1))
    covariates = {"x": x[:, 0], "y": x[:, 1], "s": stratum}
    data = sl.Lifetimes(data.time, data.event, entry=data.entry, covariates=covariates)
    if np.linalg.matrix_rank(gaps) < 2 or ascent.fun < -1e-7:
        with pytest.raises((sl.FitError, sl.DataError), match=r"\b[xy]\b"):
            sl.cox(data, "x + y", strata="s")
    else:
        beta = np.array([*sl.cox(data, "x + y", strata="s").params.values()])
        assert by_definition(beta, x, data.event, at_risk, tied)[1] == approx([0, 0], abs=1e-8)


@pytest.mark.parametrize(("strata", "late"), [(1, False), (3, False), (1, True), (3, True)])
def test_risks_that_span_many_orders_of_magnitude(strata, late):
    generator, n = np.random.default_rng(0), 150
    x, stratum = generator.normal(size=n), generator.integers(strata, size=n)
    time = generator.exponential(size=n) ** 0.1 * np.exp(-x)  # β = 10
    entry = late * time * generator.random(n)
    at_risk = (entry < time[:, None]) & (time[:, None] <= time) & (stratum == stratum[:, None])

    def shares(beta):
        return special.softmax(np.where(at_risk, beta * x, -np.inf), axis=1)

    beta = optimize.brentq(lambda beta: np.sum(x - shares(beta) @ x), 1, 30)
    information = np.sum(shares(beta) * (x - (shares(beta) @ x)[:, None]) ** 2)
    data = sl.Lifetimes(time, entry=entry, covariates={"x": x, "s": stratum})
    model = sl.cox(data, "x", strata="s")
    assert (model.params["x"], model.se["x"]) == approx((beta, information**-0.5))
    assert model.residuals() == approx(1 - shares(beta).sum(axis=0), abs=1e-8)


@pytest.mark.parametrize("late", [False, True])
@pytest.mark.parametrize("groups", [2, 3, 5])
def test_without_ties_the_score_test_is_the_logrank(groups, late):
    generator = np.random.default_rng(groups)
    time, event = generator.exponential(size=60), generator.random(60) < 0.8
    entry = time * generator.random(60) if late else None
    data = sl.Lifetimes(time, event, entry=entry, group=np.arange(60) % groups)
    score, logrank = sl.cox(data, "group").tests().loc["score"], sl.compare(data)
    assert score.tolist() == approx([logrank.statistic, groups - 1, logrank.pvalue], rel=1e-9)


def test_the_variance_of_a_subjects_mean_is_the_delta_methods():
    """The area as a function of β and of Breslow's steps, each of variance its own square."""
    data = sl.load("larynx")
    model, x = sl.cox(data, "age + stage", "breslow"), data.covariates[["age", "stage"]] - [60, 4]
    times = np.sort(data.time[data.event & (data.time < 5)])

    def area(theta):
        beta, factors = theta[:2], theta[2:]
        steps = factors / ((data.time >= times[:, None]) @ np.exp(x.to_numpy() @ beta))
        return np.diff([0, *times, 5]) @ np.exp(-np.cumsum([0, *steps]))

    theta = np.array([*model.params.values(), *np.ones(len(times))])
    gradient = (
        np.array([area(theta + h) - area(theta - h) for h in 1e-6 * np.eye(len(theta))]) / 2e-6
    )
    variance = gradient[:2] @ model.covariance.to_numpy() @ gradient[:2] + np.sum(gradient[2:] ** 2)
    mean = model.at(age=60, stage=4).mean(5)
    assert (mean.value, mean.variance) == approx((area(theta), variance))


@pytest.mark.slow
def test_memory_is_not_quadratic():
    """A byte for each pair would be 2.5 GB."""
    generator, n = np.random.default_rng(0), 50_000
    x = generator.normal(size=n)
    time = generator.exponential(np.exp(-2 * x))
    data = sl.Lifetimes(time, entry=0 * time, group=np.arange(n) % 3, covariates={"x": x})
    sl.cox(sl.load("larynx"), "age")  # imports formulaic, which is slow to trace
    tracemalloc.start()
    try:
        model = sl.cox(data, "x", strata="group")
        assert model.params["x"] == approx(2, abs=0.04)
        assert 0.8 < model.concordance < 0.9
        assert len(model.proportionality()) == 2
        assert model.at(x=0, group=1).survival(1).value == approx(np.exp(-1), abs=0.03)
        assert sl.aft(data, "x").params["x"] == approx(-2, abs=0.02)
        assert tracemalloc.get_traced_memory()[1] < 1000 * n
    finally:
        tracemalloc.stop()
