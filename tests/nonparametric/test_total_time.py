import numpy as np
import pytest
from hypothesis import assume, given
from support import samples

import survlib as sl


def test_kaplan_meier_version_derived_by_hand():
    # S is 5/6 from 2 and 5/12 from 5; the areas up to those times are 2 and 9/2.
    table = sl.ttt(sl.Lifetimes.parse("2 3+ 5 5 5+ 8+"), "kaplan-meier")
    np.testing.assert_allclose(table, [[2, 2 / 7, 4 / 9], [5, 1, 1]])


@given(samples(censored=False))
def test_without_censoring_the_two_versions_agree(data):
    assume(data.time.any())
    course = sl.ttt(data).drop_duplicates("time", keep="last")
    np.testing.assert_allclose(sl.ttt(data, "kaplan-meier"), course, atol=1e-12)


def test_only_the_kaplan_meier_version_survives_heavy_censoring():
    life = sl.Exponential(1).sample(20_000, seed=1)
    data = sl.Lifetimes(np.minimum(life, 0.5), life <= 0.5)
    assert sl.ttt(data, "kaplan-meier").eval("abs(ttt - fraction)").max() < 0.02
    with pytest.warns(sl.SurvlibWarning, match="kaplan-meier"):
        assert sl.ttt(data).eval("ttt - fraction").max() > 0.5


@pytest.mark.parametrize("text", ["1+ 2+", "0 0"])
def test_needs_an_event_after_time_zero(text):
    with pytest.raises(sl.DataError, match="ao menos um evento"):
        sl.ttt(sl.Lifetimes.parse(text))
