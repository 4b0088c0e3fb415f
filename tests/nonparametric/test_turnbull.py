import numpy as np
import pytest
from hypothesis import given, settings
from scipy.optimize import isotonic_regression
from support import as_in_the_papers, for_each, inspected, interval_samples, paper_records, samples

import survlib as sl
from survlib.core.errors import without_warnings

intervals = sl.Lifetimes.from_intervals
COSMESIS = sl.load("breast_cosmesis")
CURVES = {
    "turnbull": sl.turnbull(sl.load("interval_weibull")),
    "turnbull_pooled": sl.turnbull(COSMESIS.pooled()),
    **{f"turnbull_{name}": sl.turnbull(COSMESIS[name]) for name in COSMESIS.groups},
}


@for_each(paper_records(r"ohara:\w+:turnbull"))
def test_reference_values(record):
    name, quantity = record.quantity.split(".", 1)
    values = {"loglik": CURVES[name].loglik}
    for left, right, mass, _ in CURVES[name].table.to_numpy():
        values[f"mass_at_{left:g}" if left == right else f"mass_{left:g}_to_{right:g}"] = mass
    assert values[quantity] == as_in_the_papers(record)
    assert len(values) == len(paper_records(rf"ohara:\w+:{name}\."))


def holds(data, points):
    """A dense matrix: whether each observation contains each point."""
    left, right = data.left[:, None], data.right[:, None]
    return (points <= right) & ((points > left) | (points == right))


def assert_kuhn_tucker(data):
    """No point of the line, innermost or not, would raise the likelihood by getting more mass."""
    curve = sl.turnbull(data)
    ends = np.unique(np.minimum([data.left, data.right], 1e6))
    chance = holds(data, np.minimum(curve.right, 1e6)) @ curve.mass
    slope = (1 / chance) @ holds(data, np.append(ends, (ends[1:] + ends[:-1]) / 2)) / len(data)
    assert slope.max() < 1 + 1e-8
    assert curve.mass.min() > 0
    assert curve.mass.sum() == pytest.approx(1)
    assert curve.loglik == pytest.approx(np.log(chance).sum())


@given(interval_samples(most=25))
def test_small_samples_meet_the_kuhn_tucker_condition(data):
    assert_kuhn_tucker(data)


def test_so_does_a_large_one_without_ties():
    assert_kuhn_tucker(inspected(1, n=600))


@settings(max_examples=30)
@given(samples())
def test_without_intervals_it_is_kaplan_meier_with_greenwoods_variance(data):
    t = np.arange(0, 14, 0.5)
    for name in ("survival", "cumulative_hazard"):
        ours, theirs = (getattr(f(data), name)(t) for f in (sl.turnbull, sl.kaplan_meier))
        for field in ("value", "variance", "low", "high"):
            expected = pytest.approx(getattr(theirs, field), abs=1e-7, nan_ok=True)
            assert getattr(ours, field) == expected


def test_current_status_data_give_the_isotonic_regression():
    generator = np.random.default_rng(1)
    visit = np.sort(generator.uniform(0, 3, 300))
    failed = generator.exponential(size=300) <= visit
    curve = sl.turnbull(intervals(np.where(failed, 0, visit), np.where(failed, visit, np.inf)))
    expected = 1 - isotonic_regression(failed.astype(float)).x
    assert curve.survival(visit).value == pytest.approx(expected, abs=1e-8)


def test_grouped_data_are_binomial_and_undetermined_between_visits():
    curve = sl.turnbull(intervals([0, 2, 2, 2, 4], [2, 4, 4, 4, None]))
    s = curve.survival([0, 1, 2, 3, 4, 5])
    assert s.value == pytest.approx([1, np.nan, 0.8, np.nan, 0.2, np.nan], nan_ok=True)
    assert s.variance[[2, 4]] == pytest.approx([0.8 * 0.2 / 5] * 2)
    assert "indeterminada" in repr(curve.survival(3))
    assert curve.quantile([0.2, 0.5, 0.9]).value == pytest.approx([2, 4, np.nan], nan_ok=True)
    assert "não atingido" in repr(curve.quantile(0.9))


@settings(max_examples=20)
@given(interval_samples())
def test_limits_are_probabilities_and_the_unit_is_immaterial(data):
    t = np.arange(15.0)
    with without_warnings():
        s = sl.turnbull(data).survival(t, interval="plain")
    assert not np.any((s.low < 0) | (s.low > s.value) | (s.high < s.value) | (s.high > 1))
    for unit in (1e-9, 1e9):
        scaled = sl.turnbull(intervals(data.left * unit, data.right * unit))
        assert scaled.survival(t * unit).value == pytest.approx(s.value, nan_ok=True)


def test_ends_that_differ_by_rounding_do_not_overlap():
    assert sl.turnbull(intervals([0, 0.3], [0.1 + 0.2, 1])).mass == pytest.approx([0.5, 0.5])


def test_all_censored_gives_one_throughout():
    assert sl.turnbull(intervals([1, 3], [None, None])).survival([0, 3]).value.tolist() == [1, 1]
