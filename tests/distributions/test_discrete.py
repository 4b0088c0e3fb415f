import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import special, stats
from support import exactly, for_each, records

import survlib as sl


@pytest.mark.parametrize("p", [1e-7, 0.2, 0.999])
def test_geometric_agrees_with_scipy_and_with_the_discretized_exponential(p):
    peer, t = stats.geom(p, loc=-1), np.array([0, 1, 2.5, 7])
    for law in (sl.Geometric(p), sl.discretize(sl.Exponential(-1 / np.log1p(-p)))):
        assert law.density(t) == exactly(peer.pmf(t))
        assert law.survival(t) == exactly(peer.sf(np.floor(t)))
        assert law.hazard(t) == exactly([p, p, 0, p])
        assert law.cumulative_hazard(t) == exactly(p * np.array([1, 2, 3, 8]))
        assert law.quantile([0.1, 0.5, 0.9]).tolist() == peer.ppf([0.1, 0.5, 0.9]).tolist()
        assert (law.mean(), law.variance()) == exactly(peer.stats(), rel=1e-9)
        assert law.residual_life([4, 4.25]) == exactly(peer.mean() + np.array([0, 0.75]), rel=1e-9)


def test_quantile_exactly_on_a_step():
    assert sl.Geometric(0.5).quantile([0.5, 0.75, 0.875]).tolist() == [0, 1, 2]


def test_samples():
    counts = np.bincount(sl.Geometric(0.5).sample(8000, seed=2).astype(int))
    assert counts[:3] / 8000 == pytest.approx([0.5, 0.25, 0.125], abs=0.015)


@for_each(records("exercises", "X2.3:discrete"))
def test_discretized_weibull(record):
    law = sl.discretize(sl.Weibull(shape=2, scale=1))
    ask = {"p": law.density, "S": law.survival, "h": law.hazard}[record.quantity[-1]]
    assert ask(float(record.at)) == exactly(record.exact)


def test_heavy_tail_sums_are_zeta_values():
    # With S(x) = (1 + x)^−a, E(T) = ζ(a) − 1 and E(T²) = 2ζ(a − 1) − 3ζ(a) + 1.
    assert sl.discretize(sl.Lomax(shape=1.1, scale=1)).mean() == exactly(special.zeta(1.1) - 1)
    law, mean = sl.discretize(sl.Lomax(shape=2.2, scale=1)), special.zeta(2.2) - 1
    second = 2 * special.zeta(1.2) - 3 * special.zeta(2.2) + 1
    assert law.variance() == exactly(second - mean**2, rel=1e-9)
    assert sl.discretize(sl.Lomax(shape=1, scale=1)).mean() == np.inf


def test_far_tail():
    # For that law the discrete hazard is 1 − ((1 + t)/(2 + t))^a.
    law = sl.discretize(sl.Lomax(shape=2, scale=1))
    for t in (1e3, 1e6, 1e14):
        assert law.hazard(t) == exactly(-np.expm1(-2 * np.log1p(1 / (1 + t))), rel=1e-9)
    assert sl.discretize(sl.Weibull(shape=2, scale=1)).hazard(1e4) == 1


@given(st.floats(0.5, 5), st.floats(1, 20))
def test_the_relations_of_chapter_3(shape, scale):
    law, t = sl.discretize(sl.Weibull(shape=shape, scale=scale)), np.arange(20)
    assert law.survival(t) == pytest.approx(np.cumprod(1 - law.hazard(t)))
    assert law.density(t) == pytest.approx(law.survival(t - 1) - law.survival(t))
    assert law.mean() == pytest.approx(law.survival(np.arange(50_000)).sum())


@pytest.mark.parametrize(
    "call",
    [
        lambda: sl.Geometric(1),
        lambda: sl.Geometric(0),
        lambda: sl.discretize(sl.Geometric(0.5)),
        lambda: sl.discretize(sl.Exponential(1)).cumulative_hazard(1e12),
    ],
)
def test_bad_input(call):
    with pytest.raises(sl.DataError):
        call()
