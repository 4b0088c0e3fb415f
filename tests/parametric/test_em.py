import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import as_in_the_papers, for_each, inspected, loglik_of, paper_records

import survlib as sl
from survlib.parametric import em

OHARA = sl.load("interval_weibull")


@for_each(paper_records("ohara:interval_weibull:em"))
def test_reference_values(record):
    path = sl.fit_em(OHARA, start=sl.Weibull(shape=1, scale=1)).path
    step = path.iloc[1 if "first_step" in record.quantity else -1]
    assert step["shape" if "alpha" in record.quantity else "rate"] == as_in_the_papers(record)


@settings(max_examples=8)
@given(seed=st.integers(0, 10**6), unit=st.sampled_from([1, 1e-9, 1e9]))
def test_it_climbs_at_every_step_to_the_direct_fit(seed, unit):
    data = inspected(seed)
    data = sl.Lifetimes.from_intervals(data.left * unit, data.right * unit)
    fit, direct = sl.fit_em(data), sl.fit(data, sl.Weibull)
    path = fit.path
    heights = [loglik_of(sl.Weibull(shape=a, scale=b), data) for a, b, *_ in path.to_numpy()]
    assert path["loglik"].tolist() == pytest.approx(heights)
    assert np.diff(heights).min() > -1e-11
    assert fit.params == pytest.approx(direct.params, rel=1e-8, abs=0)
    assert (fit.se, fit.loglik) == (direct.se, pytest.approx(direct.loglik))


@pytest.mark.parametrize(("shape", "scale"), [(50, 1e-3), (0.01, 1e3)])
def test_a_far_start_reaches_the_maximum(shape, scale):
    fit = sl.fit_em(OHARA, start=sl.Weibull(shape=shape, scale=scale))
    assert fit.path.loc[0, ["shape", "scale"]].tolist() == [shape, scale]
    assert fit.params["shape"] == pytest.approx(1.44510092)


def test_right_censored_data_reach_rs_log_likelihood():
    assert sl.fit_em(sl.load("mastectomy")["positivo"]).loglik == pytest.approx(-122.595271259208)


def test_what_cannot_be_done_is_said(monkeypatch):
    with pytest.raises(sl.DataError, match="start"):
        sl.fit_em(OHARA, start=(1, 1))
    with pytest.raises(sl.FitError, match="longe demais"):
        sl.fit_em(OHARA, start=sl.Weibull(shape=500, scale=1e-3))
    with pytest.raises(sl.FitError, match="Não existe"):
        sl.fit_em(sl.Lifetimes.from_intervals([1, 2], [3, 4]))
    monkeypatch.setattr(em, "_MOST_STEPS", 2)
    with pytest.raises(sl.FitError, match="não convergiu"):
        sl.fit_em(OHARA)
