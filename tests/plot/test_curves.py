import io

import matplotlib.pyplot as plt
import numpy as np
import pytest

import survlib as sl

MASTECTOMY = sl.load("mastectomy")


def legend_of(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


def test_one_curve_has_steps_censoring_marks_and_a_band():
    ax = sl.plot.survival(sl.Lifetimes.parse("2 3+ 5 5 5+ 8", unit="dias"), interval="plain")
    steps, marks = ax.lines
    assert steps.get_drawstyle() == "steps-post"
    np.testing.assert_allclose(steps.get_xydata()[:4], [[0, 1], [2, 5 / 6], [5, 5 / 12], [8, 0]])
    np.testing.assert_allclose(marks.get_xydata(), [[3, 5 / 6], [5, 5 / 12]])
    band = ax.collections[0].get_paths()[0].vertices
    assert band[:, 0].max() == 8
    assert band[band[:, 0] == 2, 1].min() == pytest.approx(5 / 6 - 1.959964 * np.sqrt(5 / 216))
    assert ax.get_xlabel() == "Tempo (dias)"


def test_groups_get_a_legend_clear_of_the_curves_and_numbers_at_risk():
    ax = sl.plot.survival(MASTECTOMY)
    ax.figure.canvas.draw()
    assert legend_of(ax) == ["negativo", "positivo"]
    assert ax.get_legend().get_window_extent().y0 >= ax.get_window_extent().y1
    assert " ".join(text.get_text() for text in ax.texts) == (
        "Em risco negativo 13 11 8 5 3 positivo 32 19 13 6 3"
    )
    assert all(text.get_window_extent().y0 >= 0 for text in ax.texts)


def test_two_estimators_and_a_law_on_given_axes():
    _, ax = plt.subplots()
    data = MASTECTOMY["negativo"]
    drawn = sl.plot.cumulative_hazard(sl.kaplan_meier(data), sl.nelson_aalen(data), ax=ax)
    sl.plot.cumulative_hazard(sl.Exponential(100), ax=ax)
    assert drawn is ax
    assert legend_of(ax) == ["Kaplan–Meier", "Nelson–Aalen", "Exponencial(escala = 100)"]
    x, y = ax.lines[-1].get_data()
    np.testing.assert_allclose(y, x / 100)


def test_discrete_laws_are_points_at_whole_times():
    ax = sl.plot.density(sl.Geometric(0.5), upto=2)
    np.testing.assert_allclose(ax.lines[0].get_xydata(), [[0, 0.5], [1, 0.25], [2, 0.125]])
    assert len(sl.plot.density(sl.Geometric(1e-6)).lines[0].get_xdata()) == 401


def test_timeline_tells_events_from_censorings():
    events, censorings, *_ = sl.plot.timeline(sl.Lifetimes.parse("5 2+ 3")).lines
    assert (events.get_xdata().tolist(), censorings.get_xdata().tolist()) == ([3, 5], [2])


@pytest.mark.parametrize("draw", [sl.plot.survival, sl.plot.timeline, sl.plot.residual_life])
def test_names_stay_text(draw):
    names = ["$5 a $10", "_x", r"$\frac$"]
    ax = draw(sl.Lifetimes([1, 2, 3], group=names))
    file = io.StringIO()
    with plt.rc_context({"svg.fonttype": "none"}):
        ax.figure.savefig(file, format="svg")
    assert all(f"{name}</text>" in file.getvalue() for name in names)


@pytest.mark.parametrize("text", ["0", "3+", "0 0+ 1"])
@pytest.mark.parametrize("draw", [sl.plot.survival, sl.plot.cumulative_hazard])
def test_degenerate_samples_draw_without_warnings(draw, text):
    ax = draw(sl.Lifetimes.parse(text))
    ax.figure.canvas.draw()
    assert np.isfinite(ax.get_ylim()).all()


@pytest.mark.parametrize(
    "call",
    [
        lambda: sl.plot.survival(),
        lambda: sl.plot.survival([1, 2]),
        lambda: sl.plot.hazard(MASTECTOMY),
        lambda: sl.plot.survival(MASTECTOMY, labels=["só um"]),
        lambda: sl.plot.survival(MASTECTOMY, upto=-1),
    ],
)
def test_bad_input(call):
    with pytest.raises(sl.DataError):
        call()


def test_the_axis_of_a_law_under_which_some_never_fail_ends_where_it_levels_off():
    law = sl.Gompertz(shape=-1, rate=1)
    end = sl.plot.survival(law).get_xlim()[1] / 1.03
    assert 1 - law.survival(end) == pytest.approx(0.95 * (1 - np.exp(-1)))
