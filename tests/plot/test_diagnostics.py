import numpy as np
import pytest

import survlib as sl
from survlib.likelihood.location_scale import STANDARD_LAWS

POSITIVE = sl.load("mastectomy")["positivo"]


@pytest.mark.parametrize("law", [*STANDARD_LAWS, sl.Lomax, sl.Geometric])
def test_each_law_is_straight_on_its_own_axes(law):
    line, points = sl.plot.linearized(sl.fit(POSITIVE, law)).lines
    assert np.corrcoef(*line.get_data())[0, 1] == pytest.approx(1, abs=1e-12)
    assert len(points.get_xdata()) == 20


def test_two_risks_have_no_such_axes():
    with pytest.raises(sl.DataError, match="empirical_vs_fitted"):
        sl.plot.linearized(sl.fit(sl.load("aarset"), sl.BiWeibull))


def test_empirical_against_fitted():
    ax = sl.plot.empirical_vs_fitted(sl.fit(sl.Lifetimes.parse("1 2+ 3"), sl.Exponential))
    np.testing.assert_allclose(ax.lines[1].get_xydata(), [[2 / 3, np.exp(-1 / 3)], [0, np.exp(-1)]])


def test_ttt_draws_a_curve_per_group_from_the_origin():
    _, first, second = sl.plot.ttt(sl.Lifetimes([1, 3, 2, 2], group=list("aabb"))).lines
    assert first.get_xydata().tolist() == [[0, 0], [0.5, 0.5], [1, 1]]
    assert second.get_ydata().tolist() == [0, 1, 1]


def test_beside_a_fit_only_the_fit_is_shaded():
    fit = sl.fit(POSITIVE, sl.Exponential)
    (band,) = sl.plot.survival(POSITIVE, fit, band=True, interval="wald").collections
    t, y = band.get_paths()[0].vertices.T
    scale = 2679 / 21 * (1 + 1.959964 / np.sqrt(21))
    assert y[t == t.max()].max() == pytest.approx(np.exp(-t.max() / scale))
