"""Texts stay readable and the curves keep their room, whatever the names, counts and groups."""

from itertools import combinations

import matplotlib.pyplot as plt
import numpy as np
import pytest

import survlib as sl
from survlib.plot import at_risk, layout
from survlib.plot.style import literal, pen

MASTECTOMY = sl.load("mastectomy")
LONG = ["Quimioterapia neoadjuvante seguida de cirurgia radical.", "_DE $5 A $10 MIL" + " MM" * 13]


def table_of(ax):
    return " ".join(text.get_text() for text in ax.texts)


def in_groups(names):
    return sl.Lifetimes(1 + np.arange(3 * len(names)), group=np.repeat(names, 3))


def assert_readable(ax, width=0.6, inches=2):
    figure = ax.figure
    figure.draw_without_rendering()
    texts = [*ax.texts, *filter(None, [ax.get_legend()]), ax.xaxis.label]
    for axis in (ax.xaxis, ax.yaxis):
        low, high = sorted(axis.get_view_interval())
        ticks = zip(axis.get_ticklocs(), axis.get_ticklabels(), strict=True)
        texts += [label for at, label in ticks if low <= at <= high]
    boxes = [text.get_window_extent() for text in texts]
    assert all(figure.bbox.padded(1).count_contains(box.corners()) == 4 for box in boxes)
    assert not any(a.padded(-1).overlaps(b) for a, b in combinations(boxes, 2))
    assert ax.bbox.width > width * figure.bbox.width
    assert ax.bbox.height > inches * figure.dpi


def test_under_late_entry_the_count_starts_with_those_who_enter():
    ax = sl.plot.survival(MASTECTOMY.after(50))
    assert table_of(ax) == "Em risco negativo 11 8 5 3 positivo 18 13 6 3"


def test_later_entries_count_only_after_their_time_and_a_split_row_counts_once():
    data = sl.Lifetimes([2, 5, 5, 4], [0, 1, 1, 1], entry=[0, 2, 0, 3])
    assert at_risk.counts(data, np.arange(7.0)).tolist() == [2, 2, 2, 2, 3, 2, 0]


def test_two_calls_share_one_table_that_follows_the_axis():
    _, ax = plt.subplots()
    sl.plot.survival(MASTECTOMY["negativo"], at_risk=True, upto=60, ax=ax)
    sl.plot.survival(MASTECTOMY["positivo"], at_risk=True, ax=ax)
    assert table_of(ax) == "Em risco negativo 13 11 8 5 3 positivo 32 19 13 6 3"
    assert_readable(ax)
    ax.set_xticks([0, 100, 200])
    ax.set_xlim(0, 120)
    assert table_of(ax) == "Em risco negativo 13 8 positivo 32 13"
    ax.clear()
    sl.plot.survival(MASTECTOMY["negativo"], at_risk=True, labels=["só"], ax=ax)
    assert table_of(ax) == "Em risco só 13 11 8 5 3"


def test_a_later_call_hides_nothing_of_an_earlier_one():
    ax = sl.plot.survival(MASTECTOMY["negativo"])
    assert sl.plot.survival(MASTECTOMY["positivo"].after(50), ax=ax).get_xlim()[0] == 0
    ax = sl.plot.mean_cumulative(sl.Recurrences([5, 9]))
    sl.plot.mean_cumulative(sl.Recurrences([1, 2, 3]), ax=ax)
    assert ax.get_xlim()[1] > 9 and ax.get_ylim()[1] >= 3
    assert ax.lines[0].get_color() != ax.lines[1].get_color()


@pytest.mark.slow
def test_long_names_leave_the_curves_their_width():
    assert_readable(sl.plot.survival(MASTECTOMY, labels=LONG), width=0.8)


def test_wrapping_keeps_dollar_signs_as_text_and_formulas_whole():
    lines = layout.wrapped(literal("$" * 40), 100, 10).split("\n")
    assert len(lines) > 1
    assert all(line == literal("$" * line.count("$")) for line in lines)
    formula = r"$\alpha + \beta + \gamma + \delta$"
    assert layout.wrapped(formula, 20, 10) == formula


@pytest.mark.slow
def test_large_counts_and_times_do_not_run_together():
    row = np.arange(400_000)
    assert_readable(sl.plot.survival(sl.Lifetimes(1 + row % 171, group=row % 2)))
    assert_readable(sl.plot.survival(sl.Lifetimes([1, 170_000])))


@pytest.mark.slow
@pytest.mark.parametrize("names", [LONG, [f"grupo {k}" for k in range(20)], [LONG[0], *"abcdefg"]])
@pytest.mark.parametrize("name", ["survival", "cumulative_hazard", "timeline", "ttt"])
def test_long_names_and_many_groups(name, names):
    least = {"ttt": {"width": 0.35}, "timeline": {"inches": 1.5}}  # a square; as few as six rows
    assert_readable(getattr(sl.plot, name)(in_groups(names)), **least.get(name, {}))


def test_sixty_curves_have_sixty_pens_and_one_more_is_warned_of():
    assert len({tuple(pen(index).values()) for index in range(60)}) == 60
    assert len({pen(index)["color"] for index in range(10)}) == 10
    with pytest.warns(sl.SurvlibWarning, match="se repetem"):
        pen(60)


def test_a_group_without_events_leaves_the_others_their_ttt_curves():
    data = sl.Lifetimes([1, 2, 3, 4], [1, 1, 0, 0], group=list("aabb"))
    with pytest.warns(sl.SurvlibWarning, match="'b' fica sem curva"):
        assert sl.plot.ttt(data).get_legend_handles_labels()[1] == ["a"]
