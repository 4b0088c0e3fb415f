"""Curves and rank tests where a subject is at risk on (entry, time] only."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from support import split_in_two

import survlib as sl
from survlib.nonparametric.comparison import TESTS

CHANNING = sl.load("channing")


def test_nelson_aalen_against_r():
    hazard = sl.nelson_aalen(CHANNING["female"]).cumulative_hazard([900, 1000, 1100])
    assert hazard.value == approx([0.1915401019, 0.5507256856, 1.576207261])
    assert hazard.se == approx([0.06782544476, 0.08397715599, 0.1803699928])


@pytest.mark.parametrize("estimator", [sl.kaplan_meier, sl.nelson_aalen])
def test_the_mens_risk_set_empties(estimator):
    with pytest.warns(sl.SurvlibWarning, match=r"t = 781, com 94 .*data\.after"):
        estimator(CHANNING["male"])


def test_conditioning_cures_it():
    """Any warning would fail the test. The values are R's."""
    s = sl.kaplan_meier(CHANNING["male"].after(816)).survival([900, 1000])
    assert [*s.value, *s.se] == approx([0.8045311295, 0.500820399, 0.07217021574, 0.07309922371])


def test_a_row_that_takes_over_within_rounding_error_leaves_no_gap():
    data = sl.Lifetimes([0.3, 1], [0, 1], entry=[0, 0.1 + 0.2])
    assert sl.kaplan_meier(data).survival([0.5, 1]).value.tolist() == [1, 0]


@pytest.mark.filterwarnings("ignore::survlib.SurvlibWarning")
@given(st.lists(st.tuples(st.integers(0, 6), st.integers(1, 5), st.booleans()), min_size=1))
def test_the_table_against_counting(rows):
    entry, stay, event = np.array(rows).T
    time = entry + stay
    table = sl.kaplan_meier(sl.Lifetimes(entry * 0.1 + stay * 0.1, event, entry=entry / 10)).table
    t = np.unique(time[event == 1])[:, None]
    n, d = ((entry < t) & (t <= time)).sum(axis=1), (time == t) @ event
    assert table["at_risk"].tolist() == [0, *n]
    assert table["survival"].tolist() == approx([1, *np.cumprod(1 - d / n)])
    change = table["entries"] - table["events"] - table["censored"]
    assert change.cumsum().tolist() == [*n, 0]


@settings(max_examples=15)
@given(st.lists(st.sampled_from([0, 1, 8, 30, 99.5, 411]), min_size=3, max_size=3))
def test_splitting_rows_or_entering_at_zero(cuts):
    whole = sl.load("veteran")
    parts = split_in_two(whole, np.resize(cuts, len(whole)))
    for test in TESTS:
        assert sl.compare(parts, test).statistic == approx(sl.compare(whole, test).statistic)
    for estimator in (sl.kaplan_meier, sl.nelson_aalen):
        curves = [estimator(data["test"]) for data in (whole, parts)]
        for method, at in [("survival", [1, 30, 500]), ("mean", 600), ("residual_life", 30)]:
            one, other = (getattr(curve, method)(at) for curve in curves)
            assert (other.value, other.se) == (approx(one.value), approx(one.se))


def test_groups_that_never_met_cannot_be_compared():
    data = sl.Lifetimes([1, 2, 3, 4, 6, 7, 8, 9], entry=[0] * 4 + [5] * 4, group=list("ababcdcd"))
    with pytest.raises(sl.DataError, match="nunca estiveram em risco junto"):
        sl.compare(data)
    with pytest.raises(sl.DataError, match="se esvazia"):
        sl.compare(data, "harrington-fleming")
