"""Samples long enough to be worked on in several pieces."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import survlib as sl
from survlib.core.chunks import chunks

N = 50_000


@pytest.mark.parametrize("length", [0, 1, 2**14, 2**14 + 1, N])
@pytest.mark.parametrize("width", [1, 60, 10**6])
def test_chunks_cover_everything_once(length, width):
    assert [i for part in chunks(length, width) for i in range(length)[part]] == [*range(length)]


def test_the_logrank_and_coxs_score_test_are_scipys():
    generator = np.random.default_rng(2)
    time, event, arm = generator.exponential(size=N), *(generator.random((2, N)) < 0.8)
    assert len(list(chunks(event.sum()))) > 2
    samples = (stats.CensoredData.right_censored(time[own], ~event[own]) for own in (arm, ~arm))
    expected = stats.logrank(*samples).statistic ** 2
    data = sl.Lifetimes(time, event, group=arm)
    assert sl.compare(data).statistic == approx(expected)
    assert sl.cox(data, "group").tests().loc["score", "statistic"] == approx(expected)


def test_terms_that_differ_in_the_last_rows_alone_are_not_collinear():
    generator = np.random.default_rng(3)
    time, x = generator.exponential(size=N), generator.standard_normal(N)
    late = np.where(np.arange(N) < N - 500, x, -x)
    data = sl.Lifetimes(time, covariates={"x": x, "late": late, "twice": 2 * x})
    assert sl.cox(data, "x + late").terms == ["x", "late"]
    with pytest.raises(sl.DataError, match="twice é colinear com x"):
        sl.cox(data, "x + twice")
