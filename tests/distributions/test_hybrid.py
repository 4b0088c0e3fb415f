import numpy as np
import pytest
from scipy import stats

import survlib as sl


def process(alpha=0, beta=0, gamma=0):
    return sl.HybridIntensity(alpha=alpha, beta=beta, gamma=gamma)


def counts(data):
    return np.bincount(data.system.codes, data.event)


def test_intensity():
    assert process(2, 0.8, -0.1).intensity([0, 5], [0, 30]) == pytest.approx(np.exp([2, 3]))
    assert process(beta=1).intensity([1e3, np.inf]).tolist() == [np.inf, np.inf]
    assert process().intensity(np.inf) == 1


@pytest.mark.parametrize(
    ("alpha", "beta", "gamma"), [(2, 0.8, -0.1), (0, 0, 0.05), (6, -0.5, -0.02), (1, 1e-12, 0)]
)
def test_rescaled_gaps_are_standard_exponential(alpha, beta, gamma):
    time = process(alpha, beta, gamma).simulate(40, seed=1, systems=100).time.reshape(100, 40)
    gap = np.diff(time, prepend=0)
    area = np.expm1(beta * gap) / beta if beta else gap
    rescaled = np.exp(alpha + beta * (time - gap) + gamma * np.arange(40)) * area
    assert stats.kstest(rescaled.ravel(), "expon").pvalue > 0.001


def test_many_systems_watched_for_a_fixed_time_have_poisson_counts():
    data = process(0.5, -0.7).simulate(50, until=2, seed=1, systems=2000)
    mean = np.exp(0.5) * np.expm1(-1.4) / -0.7
    assert data.end.tolist() == [2] * 2000
    assert counts(data).mean() == pytest.approx(mean, abs=3.5 * np.sqrt(mean / 2000))
    assert counts(data).var() == pytest.approx(mean, abs=3.5 * np.sqrt((mean + 2 * mean**2) / 2000))


def test_whichever_limit_comes_first_ends_the_observation():
    data = process().simulate(3, until=3, seed=1, systems=50)
    assert counts(data).max() == 3
    assert ((data.end < 3) == (counts(data) == 3)).all()


def test_a_seed_repeats():
    one, same, other = (process().simulate(5, seed=s).time.tolist() for s in (1, 1, 2))
    assert one == same != other


@pytest.mark.parametrize("law", [process(gamma=0.5), process(beta=1, gamma=2), process(alpha=20)])
def test_an_explosion_ends_with_a_warning(law):
    with pytest.warns(sl.SurvlibWarning, match="explodiu em 1 sistema"):
        data = law.simulate(until=100, seed=1)
    assert data.event.all()
    assert data.end[0] < 100


def test_a_process_that_dies_out_has_a_poisson_total():
    with pytest.warns(sl.SurvlibWarning, match="extinguiu em 1000 sistemas"):
        data = process(beta=-0.5).simulate(50, seed=1, systems=1000)
    assert len(data.systems) == 1000  # even those without an event
    assert counts(data).mean() == pytest.approx(2, abs=3.5 * np.sqrt(2 / 1000))


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: process().simulate(), "quando parar"),
        (lambda: process().simulate(0), "events"),
        (lambda: process().simulate(until=np.inf), "until"),
        (lambda: process().simulate(5, systems=0), "systems"),
        (lambda: process().intensity(-1), "negativo"),
        (lambda: process(beta=np.nan), "beta"),
    ],
)
def test_bad_requests(call, words):
    with pytest.raises(sl.DataError, match=words):
        call()
