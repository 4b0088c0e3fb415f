import numpy as np
import pytest
from support import inspected

import survlib as sl

DATA = sl.Lifetimes.from_intervals([0, 3, 4, 7], [2, 3, 6, None])


def boxes_of(ax):
    return np.array([box.get_bbox().extents for box in ax.patches])


def test_turnbull_is_a_line_where_it_is_known_and_a_box_where_it_is_not():
    ax = sl.plot.survival(DATA)
    assert boxes_of(ax) == pytest.approx(np.array([[0, 1, 2, 0.75], [4, 0.5, 6, 0.25]]))
    known = [[2, 0.75], [3, 0.75], [3, 0.5], [3, 0.5], [4, 0.5], [4, np.nan], [6, 0.25], [7, 0.25]]
    np.testing.assert_allclose(ax.lines[0].get_xydata()[3:-1], known)
    assert 7 <= ax.get_xlim()[1] < 8


def test_the_cumulative_hazard_has_no_box_up_to_infinity():
    ax = sl.plot.cumulative_hazard(sl.Lifetimes.from_intervals([0, 3], [2, 5]))
    assert boxes_of(ax) == pytest.approx(np.array([[0, 0, 2, np.log(2)]]))


def test_the_timeline_has_a_bar_for_each_interval():
    ax = sl.plot.timeline(DATA)
    assert [bar[:, 0].tolist() for bar in ax.collections[1].get_segments()] == [[0, 2], [4, 6]]
    assert [line.get_xdata().tolist() for line in ax.lines[:2]] == [[3], [7]]


def test_the_legend_of_intervals_lists_the_kinds_that_are_drawn():
    ax = sl.plot.timeline(sl.Lifetimes.from_intervals([0, 3], [2, 3]))
    assert [text.get_text() for text in ax.get_legend().get_texts()] == ["evento", "intervalo"]


def test_a_legend_of_two_rows_reads_along_them():
    names = [letter * 15 for letter in "abc"]
    ax = sl.plot.survival(*[sl.Exponential(1)] * 3, labels=names)
    ax.figure.draw_without_rendering()
    boxes = {text.get_text(): text.get_window_extent() for text in ax.get_legend().get_texts()}
    assert len({round(box.y0) for box in boxes.values()}) == 2
    assert sorted(names, key=lambda name: (-round(boxes[name].y0), boxes[name].x0)) == names


@pytest.mark.parametrize(("left", "right"), [([0], [1]), ([0, 0], [0, 1]), ([0, 0], [1, None])])
@pytest.mark.parametrize("draw", [sl.plot.survival, sl.plot.cumulative_hazard])
def test_degenerate_samples_draw_without_warnings(draw, left, right):
    assert np.isfinite(draw(sl.Lifetimes.from_intervals(left, right)).axis()).all()


def test_residual_life_needs_a_model():
    with pytest.raises(sl.DataError, match=r"sl\.fit"):
        sl.plot.residual_life(DATA)


def band_at(ax, t):
    """The least and the greatest height that the band covers at t, to a thousandth."""
    heights = np.arange(0.0005, ax.get_ylim()[1], 0.001)
    (path,) = ax.collections[0].get_paths()
    covered = heights[path.contains_points(np.column_stack([t + 0 * heights, heights]))]
    return covered[0], covered[-1]


def test_the_band_is_that_of_the_likelihood_ratio():
    """The limits are derived in the tests of Turnbull's."""
    data = sl.Lifetimes.from_intervals([0, 0, 0, 6, 8], [10, 10, 10, None, None])
    assert band_at(sl.plot.survival(data), 5) == pytest.approx((0.3828, 1), abs=1e-3)
    ax = sl.plot.cumulative_hazard(data)
    assert band_at(ax, 5) == pytest.approx((0, 0.9604), abs=1e-3)
    assert band_at(ax, 9) == pytest.approx((0, ax.get_ylim()[1]), abs=2e-3)
    assert ax.get_ylim()[1] < 3


@pytest.mark.slow
def test_a_band_of_few_steps_is_nowhere_narrower_than_the_limits():
    curve, times = sl.turnbull(inspected(2, n=120)), np.linspace(0.31, 8.31, 17)
    ax, limits = sl.plot.survival(curve), curve.survival(times)
    low, high = np.transpose([band_at(ax, t) for t in times])
    assert np.all((low < limits.low + 1e-3) & (low > limits.low - 0.08))
    assert np.all((high > limits.high - 1e-3) & (high < limits.high + 0.08))


def test_a_large_sample_gets_no_band_unless_asked():
    assert not sl.plot.survival(
        sl.Lifetimes.from_intervals([0, 1] * 1001, [2, 3] * 1001)
    ).collections


def test_numbers_at_risk_are_unknown():
    with pytest.warns(sl.SurvlibWarning, match="sem os números em risco"):
        sl.plot.survival(DATA, at_risk=True, band=False)
