import mpmath as mp
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from support import exactly

import survlib as sl

PAIRS = [
    (sl.Exponential(2), stats.expon(scale=2)),
    (sl.Weibull(shape=0.4, scale=3), stats.weibull_min(0.4, scale=3)),
    (sl.Weibull(shape=6, scale=3), stats.weibull_min(6, scale=3)),
    (sl.LogNormal(mu=-0.5, sigma=1.5), stats.lognorm(1.5, scale=np.exp(-0.5))),
    (sl.LogLogistic(shape=3.5, scale=2), stats.fisk(3.5, scale=2)),
    (sl.Lomax(shape=4, scale=5), stats.lomax(4, scale=5)),
    (sl.Gamma(shape=0.4, scale=3), stats.gamma(0.4, scale=3)),
    (sl.Gamma(shape=40, scale=3), stats.gamma(40, scale=3)),
    (sl.GeneralizedGamma(mu=0, sigma=1, q=2), stats.gengamma(1 / 4, 2, scale=2)),
    (sl.GeneralizedGamma(mu=0, sigma=0.5, q=-0.5), stats.gengamma(4, -1, scale=4)),
    (sl.Gompertz(shape=0.5, rate=0.1), stats.gompertz(0.2, scale=2)),
    # Two Weibulls of one shape are a Weibull, and Lomax laws of one scale add their shapes.
    (
        sl.PolyHazard(sl.Weibull(shape=2, scale=3), sl.Weibull(shape=2, scale=4)),
        stats.weibull_min(2, scale=2.4),
    ),
    (
        sl.PolyHazard(sl.Lomax(shape=1, scale=5), sl.Lomax(shape=1.01, scale=5)),
        stats.lomax(2.01, scale=5),
    ),
]
EACH = pytest.mark.parametrize(("law", "peer"), PAIRS, ids=[repr(law) for law, _ in PAIRS])


@EACH
def test_agrees_with_scipy(law, peer):
    p = np.array([1e-6, 0.1, 0.5, 0.99])
    t = peer.ppf(p)
    assert law.quantile(p) == exactly(t)
    assert law.survival(t) == exactly(peer.sf(t))
    assert law.density(t) == exactly(peer.pdf(t))
    assert law.hazard(t) == exactly(peer.pdf(t) / peer.sf(t))
    assert law.cumulative_hazard(t) == exactly(-np.log1p(-p))
    assert (law.mean(), law.variance()) == exactly(peer.stats(), rel=1e-9)
    assert law.residual_life(0) == exactly(peer.mean(), rel=1e-9)
    assert law.residual_life(t[2]) == exactly(peer.expect(lb=t[2], conditional=True) - t[2], 1e-6)


@EACH
def test_samples_follow_the_law_and_the_seed(law, peer):
    sample = law.sample(3000, seed=1)
    assert stats.kstest(sample, peer.cdf).pvalue > 0.01
    assert sample.tolist() == law.sample(3000, seed=1).tolist()


@EACH
def test_ends_of_the_axis(law, peer):
    assert law.survival([-1, 0, np.inf]).tolist() == [1, 1, 0]
    assert law.density([-1, np.inf]).tolist() == [0, 0]
    assert not np.isnan(law.hazard([0, np.inf])).any()
    assert type(law.hazard(1)) is type(law.mean()) is float


def normal_tail(t):
    return mp.erfc(mp.log(t) / mp.sqrt(2) / 0.5) / 2


@pytest.mark.parametrize(
    ("law", "survival", "t"),
    [
        (sl.LogNormal(mu=0, sigma=0.5), normal_tail, 1e30),
        (sl.Weibull(shape=2, scale=1), lambda t: mp.exp(-t * t), 100),
        (sl.Weibull(shape=2, scale=1), lambda t: mp.exp(-t * t), 1e6),
        (sl.LogLogistic(shape=8, scale=1), lambda t: 1 / (1 + t**8), 1e60),
        (sl.Lomax(shape=9, scale=2), lambda t: (2 / (t + 2)) ** 9, 1e50),
        (
            sl.PolyHazard(sl.Weibull(shape=0.5, scale=1), sl.Weibull(shape=3, scale=2)),
            lambda t: mp.exp(-mp.sqrt(t) - (t / 2) ** 3),
            50,
        ),
    ],
)
def test_far_tail_where_survival_underflows(law, survival, t):
    assert law.survival(t) == 0
    with mp.workdps(40):
        x = mp.mpf(t)
        hazard = -mp.diff(lambda y: mp.log(survival(x * mp.exp(y))), 0) / x
        left = mp.quad(lambda u: survival(x + u / hazard) / survival(x), [0, 1, 10, 99, mp.inf])
        assert law.cumulative_hazard(t) == exactly(float(-mp.log(survival(x))))
        assert law.hazard(t) == exactly(float(hazard))
        assert law.residual_life(t) == exactly(float(left / hazard), rel=1e-8)


def test_heavy_tails_have_infinite_moments():
    for law in (sl.LogLogistic(shape=1, scale=2), sl.Lomax(shape=0.5, scale=2)):
        assert law.mean() == law.variance() == law.residual_life(3) == np.inf
    assert sl.LogLogistic(shape=2, scale=2).variance() == np.inf
    halves = sl.LogLogistic(shape=0.5, scale=1), sl.LogLogistic(shape=0.5, scale=9)
    assert sl.PolyHazard(*halves).mean() == np.inf


@given(
    st.floats(0.2, 40), st.floats(1.1, 30), st.sampled_from([1e-9, 1, 1e9]), st.floats(0.01, 0.99)
)
def test_poly_hazard_inverts_and_rescales(a, b, unit, p):
    def law(unit):
        return sl.PolyHazard(
            sl.Weibull(shape=a, scale=unit), sl.LogLogistic(shape=b, scale=2 * unit)
        )

    assert law(unit).survival(law(unit).quantile(p)) == exactly(1 - p)
    assert law(unit).mean() == exactly(unit * law(1).mean(), rel=1e-8)


def test_two_parameters_are_keyword_only():
    with pytest.raises(TypeError):
        sl.Weibull(2, 10)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: sl.Exponential(0), "scale.*maior que zero"),
        (lambda: sl.Weibull(shape=np.nan, scale=1), "shape.*finito"),
        (lambda: sl.LogNormal(mu="1", sigma=1), "mu"),
        (lambda: sl.Exponential(1).quantile(1), "entre 0 e 1"),
        (lambda: sl.Exponential(1).survival([1, None]), "números"),
        (lambda: sl.Exponential(1).sample(2.5), "inteiro"),
        (lambda: sl.Exponential(1).sample(2, seed=-1), "seed"),
        (lambda: sl.PolyHazard(), "ao menos uma"),
        (lambda: sl.PolyHazard(sl.Weibull), "contínua"),
    ],
)
def test_bad_input(call, words):
    with pytest.raises(sl.DataError, match=words):
        call()
