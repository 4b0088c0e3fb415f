"""Counts, and what a sample does with its covariates: `by`, `complete` and `summary`."""

from math import inf, nan

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import survlib as sl

GAPS = sl.Lifetimes(
    [5, 8, 12, 20, 21, 30, 33, 40],
    [1, 0, 1, 1, 1, 0, 0, 1],
    group=list("aaaaabbb"),
    covariates={
        "age": [40.5, 50, nan, 60, 70, 31, 32, 36],
        "stage": [1, 2, 2, nan, 1, nan, 1, 1],
        "sex": ["F", "M", "F", "F", None, "M", "M", "M"],
    },
)


@given(st.lists(st.tuples(st.integers(1, 9), st.booleans(), st.integers(0, 3)), max_size=6))
def test_a_count_repeats_the_whole_row(table):
    table = [(4, True, 2), *table]
    time, event, count = map(np.array, zip(*table, strict=True))
    data = sl.Lifetimes(
        time, event, group=time % 2, entry=time / 2, covariates={"x": -time}, count=count
    )
    expected = [[t / 2, t, e, t % 2, -t] for t, e, n in table for _ in range(n)]
    assert data.to_frame().to_numpy().tolist() == expected


def test_counts_of_intervals():
    data = sl.Lifetimes.from_intervals([0, 2, 6], [3, 5, inf], count=[2, 0, 1.0])
    assert (data.left.tolist(), data.right.tolist()) == ([0, 0, 6], [3, 3, inf])


@pytest.mark.parametrize(
    ("count", "mention"),
    [
        *(([1, wrong], "linha 2") for wrong in (-1, 0.5, nan, inf, None, "x")),
        ([True, False], "linha 1"),
        ([0, 0], "somam 0"),
        ([1, 10**12], "somam"),
        ([1], "count tem 1"),
    ],
)
def test_what_is_not_a_count(count, mention):
    with pytest.raises(sl.DataError, match=mention):
        sl.Lifetimes([1, 2], count=count)


def test_a_repeated_row_is_named_where_the_user_wrote_it():
    data = sl.Lifetimes([1, 2], count=[5, 1], covariates={"x": [1, nan]})
    with pytest.raises(sl.DataError, match=r"x, linha 2:.*complete\('x'\).by\('x'\)"):
        data.by("x")


def test_by_is_the_covariate_given_as_the_group():
    larynx = sl.load("larynx")
    data = larynx.by("stage")
    assert data.groups == [1, 2, 3, 4]
    assert list(data.group) == larynx.covariates["stage"].tolist()
    pd.testing.assert_frame_equal(data.to_frame().drop(columns="group"), larynx.to_frame())


def test_by_keeps_the_order_of_categories():
    dose = pd.Categorical(["alta", "baixa"], ["baixa", "média", "alta"])
    assert sl.Lifetimes([1, 2], covariates={"dose": dose}).by("dose").groups == ["baixa", "alta"]


def test_by_a_measure_gets_a_warning():
    with pytest.warns(sl.SurvlibWarning, match="cada um virou um grupo"):
        sl.load("larynx").by("age")


@pytest.mark.parametrize("method", [GAPS.by, GAPS.complete])
def test_a_name_that_is_no_covariate(method):
    with pytest.raises(sl.DataError, match=r"'idade'\. Há: 'group', 'age', 'stage', 'sex'"):
        method("idade")
    with pytest.raises(sl.DataError, match="sem colchetes"):
        method(["age"])


def test_complete_says_how_many_it_left_out():
    data = GAPS.complete("age", "stage")
    assert data.time.tolist() == [5, 8, 21, 33, 40]
    said = "3 excluídas por falta de age ou stage"
    assert said in repr(data)
    assert said in repr(sl.cox(data, "age"))
    assert said in repr(data.by("stage"))
    assert data.by("stage").groups == [1, 2]
    assert "excluída" not in repr(data["a"])  # the count is not that group's


def test_complete_in_steps_is_complete_at_once():
    at_once, in_steps = GAPS.complete(), GAPS.complete("age").complete("stage", "sex")
    assert at_once.time.tolist() == [5, 8, 33, 40]
    assert repr(at_once) == repr(in_steps)


def test_complete_leaves_something():
    with pytest.raises(sl.DataError, match="em todas falta 'x'"):
        sl.Lifetimes([1], covariates={"x": [nan]}).complete()


def test_the_summary_by_hand():
    table = GAPS.summary()
    assert list(table) == ["a", "b", "total"]
    assert table.T.to_dict("list") == {
        "Observações": ["5", "3", "8"],
        "Eventos": ["4 (80.0%)", "1 (33.3%)", "5 (62.5%)"],
        "age: mediana (quartis)": ["55 (47.63 a 62.5)", "32 (31.5 a 34)", "40.5 (34 a 55)"],
        "age: sem valor": ["1", "0", "1"],
        "stage: 1": ["2 (50.0%)", "2 (100.0%)", "4 (66.7%)"],
        "stage: 2": ["2 (50.0%)", "0 (0.0%)", "2 (33.3%)"],
        "stage: sem valor": ["1", "1", "2"],
        "sex: F": ["3 (75.0%)", "0 (0.0%)", "3 (42.9%)"],
        "sex: M": ["1 (25.0%)", "3 (100.0%)", "4 (57.1%)"],
        "sex: sem valor": ["1", "0", "1"],
    }


def test_a_summary_where_a_group_has_no_value():
    data = sl.Lifetimes([1, 2], group=["a", "b"], covariates={"x": [0.5, nan], "y": [nan, nan]})
    assert data.summary()["b"].tolist() == ["1", "1 (100.0%)", "—", "1", "1"]
    assert list(sl.Lifetimes([1]).summary()) == ["total"]


def test_a_summary_leaves_out_the_covariate_that_made_the_groups():
    assert "stage" not in " ".join(sl.load("larynx").by("stage").summary().index)


def test_a_groups_name_is_not_translated(tmp_path):
    table = sl.Lifetimes(range(1, 5), group=["low", "high"] * 2).summary()
    table.save(tmp_path / "resumo.csv")
    saved = (tmp_path / "resumo.csv").read_text(encoding="utf-8-sig")
    assert saved.splitlines()[0] == "Variável;high;low;Total"
    assert repr(table).split()[:4] == ["Variável", "high", "low", "Total"]
    assert "Limite" not in table._repr_html_() + repr(table.T)
    assert table["low"].iloc[0] == "2"


def test_by_keeps_the_former_groups():
    veteran = sl.load("veteran")
    assert list(veteran.by("celltype").covariates["grupo"]) == list(veteran.group)


def test_blank_text_is_a_missing_value():
    data = sl.Lifetimes([1, 2, 3, 4], covariates={"x": ["M", "", " ", "F"]})
    assert data.complete().time.tolist() == [1, 4]
