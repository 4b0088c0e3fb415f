import io

import matplotlib.pyplot as plt
import numpy as np
import pytest

import survlib as sl

DATA = sl.Recurrences([1, 3, 6, 2], [1, 1, 0, 0], system=list("aaab"), unit=r"$\frac$")
CONSTANT = sl.fit(DATA, sl.HybridIntensity, {"beta": 0, "gamma": 0})


def test_the_mean_function_its_band_and_a_fit():
    ax = sl.plot.mean_cumulative(DATA, CONSTANT)
    steps, model = ax.lines
    assert steps.get_xydata().tolist() == [[0, 0], [1, 0.5], [3, 1.5], [6, 1.5]]
    np.testing.assert_allclose(model.get_ydata(), model.get_xdata() * 2 / 8)
    top = ax.collections[0].get_paths()[0].vertices[:, 1].max()
    assert top == pytest.approx(1.5 * np.exp(1.959964 * np.sqrt(1 / 8) / 1.5))


def test_one_system_is_a_count_without_a_band():
    ax = sl.plot.mean_cumulative(sl.Recurrences([1, 2]))
    assert (ax.get_ylabel(), len(ax.collections)) == ("Eventos N(t)", 0)


def test_the_timeline_has_a_line_per_system_the_shortest_first():
    ax = sl.plot.timeline(DATA)
    events, ends = (line.get_xydata().tolist() for line in ax.lines)
    assert (events, ends) == ([[1, 2], [3, 2]], [[6, 2], [2, 1]])


@pytest.mark.parametrize("label", ["$5 a $10", "_x"])
def test_labels_and_units_stay_text(label):
    file = io.StringIO()
    with plt.rc_context({"svg.fonttype": "none"}):
        sl.plot.mean_cumulative(DATA, CONSTANT, labels=[label]).figure.savefig(file, format="svg")
    assert f"{label}</text>" in file.getvalue()
    assert r"Tempo ($\frac$)</text>" in file.getvalue()


@pytest.mark.parametrize(
    "call",
    [
        lambda: sl.plot.mean_cumulative(sl.Lifetimes([1])),
        lambda: sl.plot.mean_cumulative(DATA, CONSTANT.distribution),
        lambda: sl.plot.mean_cumulative(DATA, CONSTANT, labels="a"),
        lambda: sl.plot.survival(DATA),
    ],
)
def test_bad_input(call):
    with pytest.raises(sl.DataError):
        call()
