"""The likelihoods with derivatives of their own, against the general one."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from support import assert_derivatives, batch_of, inspected

import survlib as sl
from survlib.likelihood.any_law import AnyLaw
from survlib.likelihood.base import solve
from survlib.likelihood.censored import CensoredLikelihood
from survlib.likelihood.families import likelihood_of
from survlib.likelihood.location_scale import STANDARD_LAWS

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")  # as `fit_batch` does
SEEDS = st.integers(0, 10**6)


def right_censored(seed):
    return sl.simulate(sl.Weibull(shape=1.3, scale=3), 40, censored=0.3, seed=seed)


def late(seed):
    data = right_censored(seed)
    return sl.Lifetimes(data.time, data.event, entry=data.time * (np.arange(40) % 3) / 4)


KINDS = pytest.mark.parametrize("sample", [right_censored, inspected, late])


def assert_general(likelihood, theta):
    quick, general = likelihood(theta), CensoredLikelihood.__call__(likelihood, theta)
    free = likelihood.free
    assert quick.loglik == approx(general.loglik, rel=1e-12)
    assert quick.score[:, free] == approx(general.score[:, free], abs=1e-6)
    assert quick.information[:, free][..., free] == approx(
        general.information[:, free][..., free], rel=1e-6, abs=1e-5
    )


@KINDS
@pytest.mark.parametrize("law", STANDARD_LAWS)
@settings(max_examples=8)
@given(seed=SEEDS, shift=st.floats(-0.4, 0.4))
def test_location_scale(law, sample, seed, shift):
    likelihood = likelihood_of(law, batch_of(sample(seed), sample(seed + 1)), {})
    assert_general(likelihood, likelihood.start + shift * likelihood.free)
    assert_derivatives(likelihood, likelihood.start + shift)


@KINDS
@pytest.mark.parametrize("law", [sl.Weibull, sl.LogNormal])
def test_each_rows_score(law, sample):
    likelihood = likelihood_of(law, batch_of(sample(0)), {})
    general = CensoredLikelihood.scores(likelihood, likelihood.start)
    assert likelihood.scores(likelihood.start) == approx(general, abs=1e-7)


@pytest.mark.parametrize("law", [sl.BiWeibull, sl.BiLogLogistic])
@settings(max_examples=8)
@given(seed=SEEDS, shift=st.floats(0, 0.3), start=st.integers(0, 5))
def test_two_risks(law, seed, shift, start):
    likelihood = likelihood_of(law, batch_of(right_censored(seed)), {})
    assert_general(likelihood, likelihood.starts[:, start] + shift)
    assert_derivatives(likelihood, likelihood.starts[:, start] + shift)


@KINDS
@pytest.mark.parametrize("law", STANDARD_LAWS)
def test_the_general_likelihood_reaches_the_same_fit(law, sample, monkeypatch):
    quick, start = sl.fit(sample(1), law), law(**dict.fromkeys(law.names(), 1))
    monkeypatch.setattr(law, "_starts", lambda *_: [start])
    general = solve(AnyLaw(law, batch_of(quick.data), {}))
    assert general.estimates == approx(quick.params, rel=1e-8)
    assert general.covariance() == approx(quick.covariance.to_numpy(), rel=1e-7)


@pytest.mark.parametrize("law", [sl.Lomax, sl.Geometric])
@settings(max_examples=10)
@given(seed=SEEDS, shift=st.floats(-0.5, 0.5))
def test_the_other_derivatives(law, seed, shift):
    data = right_censored(seed)
    likelihood = likelihood_of(law, batch_of(sl.Lifetimes(np.ceil(data.time), data.event)), {})
    assert_derivatives(likelihood, likelihood.start + shift)
