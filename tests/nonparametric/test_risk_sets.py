"""The counts and sums over risk sets, against a matrix that says who is at risk when."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from survlib.data.rows import Rows
from survlib.nonparametric.risk_sets import risk_sets, risk_sets_at, stratified_risk_sets
from survlib.nonparametric.runs import Runs, RunsInBlocks


@st.composite
def cohorts(draw):
    """Whole times, and the same rows with rounding errors."""
    generator, n = np.random.default_rng(draw(st.integers(0, 9999))), draw(st.integers(1, 20))
    late = draw(st.booleans())
    time, event = generator.integers(int(late), 7, n), generator.random(n) < 0.6
    entry = generator.integers(0, time) if late else np.full(n, -1)
    noise = 1 + 1e-15 * generator.integers(-2, 3, (2, n))
    rows = Rows(time * noise[0], event, entry=entry * noise[1] if late else None)
    return rows, time, entry, generator.integers(2, size=n)


@given(cohorts(), st.booleans())
def test_counts_in_all_and_in_a_group(cohort, from_zero):
    rows, time, entry, group = cohort
    t = np.unique([*time[rows.event], *[0] * from_zero])[:, None]
    at_risk, fails = (entry < t) & (t <= time), rows.event & (t == time)
    sets = risk_sets(rows, from_zero=from_zero)
    assert sets.time == approx(t[:, 0])
    of_group = risk_sets_at(rows.take(group == 1), sets.time)
    for own, members in [(sets, True), (of_group, group == 1)]:
        assert own.at_risk.tolist() == np.sum(at_risk & members, axis=1).tolist()
        assert own.events.tolist() == np.sum(fails & members, axis=1).tolist()


@pytest.mark.parametrize("kind", [Runs, RunsInBlocks])
@given(cohorts())
def test_sums_within_strata(kind, cohort):
    rows, time, entry, stratum = cohort
    s, t = np.unique([stratum[rows.event], time[rows.event]], axis=1)[..., None]
    at_risk = (entry < t) & (t <= time) & (stratum == s)
    runs = kind(**vars(stratified_risk_sets(rows, stratum).runs))
    of_rows, of_sets = np.sqrt(np.arange(len(time))), np.sqrt(np.arange(len(t)))
    assert runs.sum_in_each_set(of_rows) == approx(at_risk @ of_rows)
    assert runs.sum_for_each_row(of_sets) == approx(of_sets @ at_risk)
