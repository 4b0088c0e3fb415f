import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import survlib as sl

SYSTEM = st.tuples(st.lists(st.integers(0, 6), max_size=4), st.sampled_from([None, 0, 1, 3]))


@pytest.mark.parametrize(
    ("t", "mean", "se"),
    [
        (100, 0.146341463415, 0.0551993371073),
        (300, 0.463414634146, 0.1096072756653),
        (500, 0.808536585366, 0.1492549406094),
        (600, 1.014264139545, 0.1738443284504),
        (650, 1.320465291335, 0.2285051549501),
        (761, 1.542687513557, 0.3116560747506),
    ],
)
def test_valve_seats_agree_with_r(t, mean, se):
    """From survfit(Surv(start, time, event) ~ 1, id=id, robust=TRUE): cumhaz and std.chaz.

    R takes no stretch of length zero, so the first of each tied pair was moved 0.01 earlier.
    """
    estimate = sl.mean_cumulative(sl.load("valve_seats")).at(t)
    assert (estimate.value, estimate.se) == pytest.approx((mean, se), rel=1e-9)
    assert estimate.high == pytest.approx(mean * np.exp(1.959964 * se / mean))


@given(st.lists(SYSTEM, min_size=2, max_size=6))
def test_mean_and_variance_by_brute_force(systems):
    rows, grid = [], np.arange(10)
    events, watched = np.zeros((2, len(systems), 10))
    for index, (times, wait) in enumerate(systems):
        end = max(times, default=0) + (wait or 0)
        rows += [(t, 1, index) for t in sorted(times)]
        rows += [(end, 0, index)] * (wait is not None or not times)
        events[index], watched[index] = [times.count(t) for t in grid], grid <= end
    time, event, system = zip(*rows, strict=True)
    n = np.where(watched.any(axis=0), watched.sum(axis=0), np.nan)
    rate = events.sum(axis=0) / n
    variance = np.sum(np.cumsum(watched * (events - rate) / n, axis=1) ** 2, axis=0)
    estimate = sl.mean_cumulative(sl.Recurrences(time, event, system=system)).at(grid)
    assert estimate.value == pytest.approx(np.cumsum(rate), nan_ok=True)
    assert estimate.variance == pytest.approx(variance, abs=1e-12, nan_ok=True)


def test_one_system_has_its_count_and_no_variance():
    estimate = sl.mean_cumulative(sl.Recurrences([1, 3, 3, 5], [1, 1, 1, 0])).at([0, 2, 3, 5, 6])
    assert estimate.value == pytest.approx([0, 1, 3, 3, np.nan], nan_ok=True)
    assert np.isnan(estimate.variance).all()


def test_times_that_differ_by_rounding_are_one_step():
    table = sl.mean_cumulative(sl.Recurrences([0.1 + 0.2, 0.3], system=[1, 2])).table
    assert table[["at_risk", "events", "mean"]].to_numpy().tolist() == [[2, 0, 0], [2, 2, 1]]
