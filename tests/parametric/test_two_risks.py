from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import (
    as_in_the_papers,
    batch_of,
    for_each,
    loglik_of,
    paper_records,
)

import survlib as sl
from survlib.likelihood.families import fit_batch, likelihood_of
from survlib.likelihood.newton import maximize

LAWS = {"almeida": sl.BiWeibull, "carrasco": sl.BiLogLogistic}
EACH_LAW = pytest.mark.parametrize("law", LAWS.values())
SEEDS = st.integers(0, 10**6)


def simulated(law, seed):
    return sl.simulate(law(shape1=0.6, scale1=10, shape2=7, scale2=8), 80, censored=0.1, seed=seed)


def second_events(law, data):
    t = data.time[data.event]
    return np.sum(law.components[1].hazard(t) / law.hazard(t))


def in_the_papers_names(prefix, values):
    return {
        prefix + k.replace("shape", "beta").replace("scale", "mu"): v for k, v in values.items()
    }


@cache
def values_of(paper, dataset):
    law, data, values = LAWS[paper], sl.load(dataset), {}
    one, two = sl.fit(data, law.family), sl.fit(data, law)
    for fit in (one, two):
        name = fit.law.__name__.lower()
        values |= in_the_papers_names(f"{name}.", fit.params | {"loglik": fit.loglik})
        values |= in_the_papers_names(f"{name}.se.", fit.se)
    values[f"{name}.events"] = data.event.sum()
    values[f"{name}.events2"] = second_events(two.distribution, data)
    values[f"{name}.lr"] = sl.likelihood_ratio_test(one, two, resamples=1, seed=1).statistic
    first = {f"{key}1": value for key, value in one.params.items()}
    for power in (2, 4, 8, 12):
        spike = law(**first, shape2=10**power, scale2=data.time[data.event].max())
        values[f"{name}.spike_loglik.beta2_1e{power}"] = loglik_of(spike, data)
    return values


@for_each(paper_records(r"(almeida|carrasco):(bi\w+|aarset):(?!.*other_local)"))
def test_reference_values(record):
    assert values_of(record.paper, record.dataset)[record.quantity] == as_in_the_papers(record)


@for_each(paper_records(".*other_local_maximum"))
def test_the_maxima_that_the_rule_passes_over_are_maxima(record):
    """The solver starts with both shapes 2% away from the reference, and must come back to it."""
    law, data, prefix = LAWS[record.paper], sl.load(record.dataset), record.id.rpartition(".")[0]
    near = {row.id.rpartition(".")[2]: row.exact for row in paper_records(prefix)}
    likelihood, start = likelihood_of(law, batch_of(data), {}), []
    for j in "12":
        shape = 1.02 * near[f"beta{j}"]
        start += [shape * np.log(data.time.max() / near[f"mu{j}"]), shape / likelihood.shape[0]]
    top = maximize(likelihood, np.array([start]), likelihood.free)
    params = {name: value[0] for name, value in likelihood.parameters(top.theta).items()}
    others = {"loglik": top.loglik[0], "events2": second_events(law(**params), data)}
    assert top.converged[0]
    assert in_the_papers_names(f"{prefix}.", params | others)[record.id] == as_in_the_papers(record)


@EACH_LAW
@settings(max_examples=10)
@given(seed=SEEDS, c=st.sampled_from([1e-9, 1, 1e9]), k=st.sampled_from([0.2, 1, 3]))
def test_the_estimate_is_admissible_and_follows_a_power_of_time(law, seed, c, k):
    data = simulated(law, seed)
    fit = sl.fit(data, law)
    assert fit.params["shape1"] < fit.params["shape2"]
    assert second_events(fit.distribution, data) >= 3
    assert fit.loglik == pytest.approx(loglik_of(fit.distribution, data))
    moved = sl.fit(sl.Lifetimes(c * data.time[::-1] ** k, data.event[::-1]), law)
    expected = {name: x / k if "shape" in name else c * x**k for name, x in fit.params.items()}
    assert moved.params == pytest.approx(expected, rel=1e-6, abs=0)


@EACH_LAW
def test_a_batch_equals_its_single_fits_whatever_fails_in_it(law):
    good = [simulated(law, seed) for seed in (1, 2)]
    samples = [sl.Lifetimes(np.ones(80)), *good, sl.Lifetimes(good[0].time, np.zeros(80))]
    batch = fit_batch(law, batch_of(*samples), {})
    assert batch.found.tolist() == [False, True, True, False]
    for row, data in enumerate(good, start=1):
        assert {k: x[row] for k, x in batch.params.items()} == pytest.approx(
            sl.fit(data, law).params
        )


@EACH_LAW
def test_a_censoring_at_zero_adds_nothing(law):
    data = simulated(law, 1)
    more = sl.Lifetimes(np.append(data.time, 0), np.append(data.event, False))
    assert sl.fit(more, law).params == pytest.approx(sl.fit(data, law).params)


@EACH_LAW
@pytest.mark.parametrize("text", ["5", "5 5 5 5", "1 2 3+"])
def test_no_second_risk_points_to_the_one_component_law(law, text):
    with pytest.raises(sl.FitError, match=rf"segundo risco.*Use sl\.{law.family.__name__}"):
        sl.fit(sl.Lifetimes.parse(text), law)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda data: sl.fit(data, sl.BiWeibull, {"shape1": 1}), "fixed="),
        (lambda data: sl.fit(data, sl.BiWeibull).intervals("profile"), "bootstrap"),
        (lambda data: sl.fit(sl.Lifetimes([1, 0, 2]), sl.BiLogLogistic), "linha 2.*log t"),
    ],
)
def test_bad_requests(call, words):
    with pytest.raises(sl.DataError, match=words):
        call(sl.load("aarset"))
