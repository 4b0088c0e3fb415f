from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

import survlib as sl

FIT = sl.fit(sl.Lifetimes([4, 6, 10, 12]), sl.Exponential)  # the scale is 8, with an error of 4
BOOT = sl.bootstrap(FIT, resamples=199, seed=1)
SCALES = np.sort(BOOT.estimates["scale"])


def test_the_histogram_counts_every_resample_under_walds_normal():
    far = replace(BOOT, estimates=sl.Table({"scale": [*np.linspace(4, 12, 98), 1e6, 1e7]}))
    ax = sl.plot.histogram(far, "scale")
    counts, edges, _ = ax.patches[0].get_data()
    assert (counts.sum(), ax.texts[0].get_text()) == (98, "2 fora\ndo gráfico")
    x, y = ax.lines[0].get_data()
    assert y == pytest.approx(100 * (edges[1] - edges[0]) * stats.norm.pdf(x, 8, 4))


def test_the_qq_plot():
    points, line = sl.plot.qq(BOOT, "scale").lines
    assert stats.norm.cdf(points.get_xdata()) == pytest.approx(np.arange(0.5, 199) / 199)
    assert points.get_ydata().tolist() == SCALES.tolist()
    assert line.get_ydata() == pytest.approx(8 + 4 * line.get_xdata())


def test_the_hazard_has_a_percentile_band():
    ax = sl.plot.hazard(BOOT, level=0.9)
    band = ax.collections[0].get_paths()[0].vertices[:, 1]
    assert [band.max(), band.min()] == pytest.approx(1 / SCALES[[9, -10]])
    assert ax.lines[0].get_ydata() == pytest.approx(1 / 8)


@pytest.mark.parametrize("draw", [sl.plot.histogram, sl.plot.qq])
def test_bad_input(draw):
    with pytest.raises(sl.DataError, match="bootstrap"):
        draw(FIT, "scale")
    with pytest.raises(sl.DataError, match='"scale"'):
        draw(BOOT, "shape")
