from typing import get_args, get_overloads, get_type_hints

import numpy as np
import pandas as pd
import pytest

import survlib as sl


def test_rows_are_sorted_and_a_system_ends_at_its_closing_row_or_last_event():
    data = sl.Recurrences([5, 2, 1, 5, 4], [0, 1, 1, 1, 1], system=list("bbaba"), unit="dias")
    assert data.to_frame().to_dict("list") == {
        "system": list("aabbb"),
        "time": [1, 4, 2, 5, 5],
        "event": [1, 1, 1, 1, 0],
    }
    assert (data.systems, data.end.tolist()) == (["a", "b"], [4, 5])
    assert repr(data) == "4 eventos em 2 sistemas, até t = 5 dias"


def test_keeps_its_own_unchangeable_copy():
    time = np.array([1.0, 2.0])
    data = sl.Recurrences(time)
    time[0] = 9
    assert data.time.tolist() == [1, 2]
    for column in (data.time, data.event, data.end):
        with pytest.raises(ValueError, match="read-only"):
            column[0] = 0


def test_a_closing_row_follows_an_event_tied_with_it_by_rounding():
    assert sl.Recurrences([0.1, 0.1 + 0.2, 0.3], [1, 1, 0]).event.tolist() == [True, True, False]


def test_times_out_of_order_may_be_gaps():
    with pytest.warns(sl.SurvlibWarning, match="linha 3.*cumsum"):
        assert sl.Recurrences([3, 5, 1]).time.tolist() == [1, 3, 5]


def test_the_unit_stays_text():
    assert "&lt;b&gt;" in sl.Recurrences([1], unit="<b>")._repr_html_()


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: sl.Recurrences([]), "vazio"),
        (lambda: sl.Recurrences([1, None]), "linha 2: falta"),
        (lambda: sl.Recurrences([1, np.inf]), "linha 2.*infinito"),
        (lambda: sl.Recurrences([-1, 2]), "linha 1.*negativo"),
        (lambda: sl.Recurrences([1, 2], [1, 2]), "encontrados: 1, 2"),
        (lambda: sl.Recurrences([1, 2], system=[1]), "system tem 1"),
        (lambda: sl.Recurrences([1, 2], system=["a", None]), "system, linha 2"),
        (lambda: sl.Recurrences([1, 2], [0, 1]), "Linha 1.*system="),
        (lambda: sl.Recurrences([2, 2], [0, 0]), "Linha 2.*um encerramento"),
        (lambda: sl.Recurrences(pd.Series([1, 2]), pd.Series([1, 0], index=[1, 0])), "índices"),
        (lambda: sl.kaplan_meier(sl.Recurrences([1, 2])), "mean_cumulative"),
        (lambda: sl.fit(sl.Recurrences([1, 2]), sl.Weibull), "HybridIntensity"),
        (lambda: sl.fit(sl.Lifetimes([1, 2]), sl.HybridIntensity), r"sl\.Recurrences"),
        (lambda: sl.mean_cumulative(sl.Lifetimes([1, 2])), r"sl\.Recurrences"),
    ],
)
def test_bad_input(call, words):
    with pytest.raises(sl.DataError, match=words):
        call()


def test_type_checkers_are_told_which_data_sets_are_recurrences():
    names = get_args(get_type_hints(get_overloads(sl.load)[0])["name"])
    loaded = {name: sl.load(name) for name in sl.datasets()["name"]}
    assert set(names) == {name for name, data in loaded.items() if isinstance(data, sl.Recurrences)}
