import numpy as np
import pytest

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
