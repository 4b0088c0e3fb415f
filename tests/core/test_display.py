import numpy as np
import pandas as pd
import pytest

import survlib as sl
from survlib.core.labels import number


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (22 / 2197, "0.0100"),
        (0.90625, "0.9063"),
        (-0.0, "0.0000"),
        (3e-9, "3.00e-09"),
        (2e12, "2.00e+12"),
        (np.inf, "∞"),
        (np.nan, "—"),
    ],
)
def test_numbers(value, text):
    assert number(value) == text


def test_a_table_is_a_dataframe_that_displays_in_portuguese():
    table = sl.kaplan_meier(sl.Lifetimes([1, 2, 3])).table[["time", "survival"]].iloc[1:2]
    assert isinstance(table, pd.DataFrame)
    assert repr(table).split() == ["Tempo", "S(t)", "1", "0.6667"]
    assert "Tempo<br><small><code>time</code>" in table._repr_html_()


def test_a_named_index_shows_and_a_long_table_is_cut():
    table = sl.Table({"time": np.arange(100.0), "x": 1})
    assert repr(table.set_index("time").head(1)).split() == ["Tempo", "x", "0", "1"]
    assert len(repr(table).splitlines()) == 23
    assert "100 linhas" in table._repr_html_()
    assert repr(table[:0]).endswith("0 linhas")


def test_names_stay_text_in_html():
    data = sl.Lifetimes([1, 2, 3, 4], group=["<b>A & B</b>", "$5 a $10"] * 2)
    shown = [data, data.to_frame(), sl.compare(data), sl.compare_pairs(data)]
    for html in (item._repr_html_() for item in shown):
        assert "&lt;b&gt;A &amp; B&lt;/b&gt;" in html
        assert "<span>$</span>5 a <span>$</span>10" in html
    assert "<b>" not in sl.kaplan_meier(data["<b>A & B</b>"])._repr_html_()


def test_an_estimate_reads_as_a_sentence_or_a_table():
    curve = sl.kaplan_meier(sl.load("mastectomy")["negativo"])
    assert repr(curve.survival(47, interval="plain")).splitlines() == [
        "S(47) = 0.8462",
        "Erro padrão: 0.1001",
        "IC de 95%: [0.6500; 1.0000]",
    ]
    assert "sem estimativa" in curve.survival([47, 300])._repr_html_()
    assert f"{curve.survival(47):.1%}" == "84.6%"
    assert float(curve.survival(47)) == pytest.approx(11 / 13)
