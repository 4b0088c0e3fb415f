"""What SciPy cannot check of the gamma family and the Gompertz; `test_continuous` has the rest."""

import mpmath as mp
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import exactly

import survlib as sl


def by_quadrature(z, q):
    """h and H of the standard law, in 40 digits."""
    with mp.workdps(40):
        z, q = mp.mpf(z), mp.mpf(q)
        k = q**-2

        def log_density(x):
            return mp.log(abs(q)) + k * mp.log(k) - mp.loggamma(k) + k * (q * x - mp.exp(q * x))

        way, unit = mp.sign(z), 1 / (abs(mp.expm1(q * z) / q) + mp.exp(q * z / 2))
        reach = [0, 1, 4, 16, 64] if way * q > 0.1 else [0, 1, 4, 16, 64, 999]
        ratio = mp.quad(lambda w: mp.exp(log_density(z + way * unit * w) - log_density(z)), reach)
        tail = unit * ratio * mp.exp(log_density(z))
        big_h = -mp.log(tail) if z > 0 else -mp.log1p(-tail)
        return float(mp.exp(log_density(z) + big_h)), float(big_h)


@pytest.mark.parametrize("q", [-3, -0.21, -0.011, -1e-7, 1e-4, 0.009, 0.19, 2])
@pytest.mark.parametrize("z", [-1.5, 0.01, 6, 40])
@pytest.mark.slow
def test_both_tails_at_every_q(z, q):
    law, t = sl.GeneralizedGamma(mu=0, sigma=1, q=q), np.exp(z)
    u = np.exp(q * z) / q**2  # far enough out, H is this
    expected = (q * u, u) if q * z > 20 else by_quadrature(z, q)
    assert (t * law.hazard(t), law.cumulative_hazard(t)) == exactly(expected)


def test_a_huge_q_keeps_the_left_tail_that_its_gamma_variable_loses():
    """There F = u^k/Γ(k + 1), although u = k·e^(qz) underflows."""
    k = mp.mpf(1) / 900
    expected = 1 - (k * mp.exp(-900)) ** k / mp.gamma(k + 1)
    assert sl.GeneralizedGamma(mu=0, sigma=1, q=30).survival(np.exp(-30)) == exactly(
        float(expected)
    )


@given(st.floats(-3, 3), st.floats(0.1, 3))
def test_the_laws_within_the_generalised_gamma(mu, sigma):
    cases = {
        1: sl.Weibull(shape=1 / sigma, scale=np.exp(mu)),
        0: sl.LogNormal(mu=mu, sigma=sigma),
        sigma: sl.Gamma(shape=sigma**-2, scale=np.exp(mu) * sigma**2),
    }
    t = np.exp(mu + sigma * np.array([-30, -2, 0, 1, 30]))
    for q, law in cases.items():
        general = sl.GeneralizedGamma(mu=mu, sigma=sigma, q=q)
        assert general.hazard(t) == exactly(law.hazard(t))
        assert general.cumulative_hazard(t) == exactly(law.cumulative_hazard(t))


@pytest.mark.parametrize(
    ("law", "ends"),
    [
        (sl.Gamma(shape=0.5, scale=4), [np.inf, 0.25]),
        (sl.Gamma(shape=1, scale=4), [0.25, 0.25]),
        (sl.Gamma(shape=3, scale=4), [0, 0.25]),
        (sl.GeneralizedGamma(mu=0, sigma=0.5, q=1), [0, np.inf]),
        (sl.GeneralizedGamma(mu=0, sigma=0.5, q=0), [0, 0]),
        (sl.GeneralizedGamma(mu=0, sigma=0.5, q=-1), [0, 0]),
        (sl.Gompertz(shape=0, rate=2), [2, 2]),
        (sl.Gompertz(shape=-1, rate=2), [2, 0]),
    ],
)
def test_the_hazard_at_zero_and_at_infinity(law, ends):
    assert law.hazard([0, np.inf]) == exactly(ends)


def test_a_negative_q_has_a_power_tail():
    """With q = −1 and σ = 1/a it is Fréchet's law, whose mean is Γ(1 − 1/a)."""
    assert sl.GeneralizedGamma(mu=0, sigma=0.5, q=-1).mean() == exactly(np.sqrt(np.pi), rel=1e-8)
    assert sl.GeneralizedGamma(mu=0, sigma=0.5, q=-1).variance() == np.inf
    assert sl.GeneralizedGamma(mu=0, sigma=1, q=-1).mean() == np.inf


def test_under_a_falling_gompertz_some_never_fail():
    law, cured = sl.Gompertz(shape=-0.5, rate=0.25), np.exp(-0.5)
    assert law.survival(np.inf) == exactly(cured)
    assert law.density(np.inf) == 0
    assert law.quantile([0.3, 0.4]) == exactly([-2 * np.log1p(2 * np.log(0.7)), np.inf])
    assert law.mean() == law.variance() == law.residual_life(1) == np.inf
    assert np.isinf(law.sample(2000, seed=1)).mean() == pytest.approx(cured, abs=0.035)
    with pytest.raises(sl.DataError, match="nunca falhe"):
        sl.simulate(law, 10)
