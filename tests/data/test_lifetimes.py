import numpy as np
import pandas as pd
import pytest
from support import ROOT

import survlib as sl


@pytest.mark.parametrize("kind", [list, tuple, np.array, pd.Series, pd.array])
def test_accepts_the_usual_containers(kind):
    data = sl.Lifetimes(kind([3, 0, 2.5]), kind([1, 0, 1]), group=kind(["b", "a", "b"]))
    assert (data.time.tolist(), data.event.tolist()) == ([3, 0, 2.5], [True, False, True])
    assert data.groups == ["a", "b"]
    assert data["b"].time.tolist() == [3, 2.5]


def test_without_event_all_are_observed():
    assert sl.Lifetimes(range(3)).event.all()


def test_keeps_its_own_unchangeable_copy():
    time, event = np.array([1.0, 2.0]), np.array([True, False])
    data = sl.Lifetimes(time, event)
    time[0], event[0] = 9, False
    assert (data.time[0], data.event[0]) == (1, True)
    with pytest.raises(ValueError, match="read-only"):
        data.time[0] = -1


def test_groups_keep_a_categorical_order_and_answer_to_their_printed_name():
    dose = pd.Categorical(["alta", "baixa"], categories=["baixa", "média", "alta"])
    assert sl.Lifetimes([1, 2], group=dose).groups == ["baixa", "alta"]
    film = sl.load("insulating_film")
    assert film.groups == [5, 7, 10, 15]
    assert len(film[7]) == len(film["7"]) == 15


def test_subsets_and_pooling_carry_covariates_and_unit():
    data = sl.Lifetimes([1, 2, 3], group=list("aba"), covariates={"x": [7, 8, None]}, unit="dias")
    assert data["b"].to_frame().to_dict("records") == [
        {"time": 2, "event": 1, "group": "b", "x": 8}
    ]
    pooled = data.pooled()
    assert (pooled.groups, pooled.unit, len(pooled.covariates)) == ([], "dias", 3)


@pytest.mark.parametrize("text", ["2.5 4+ 7", " 2.5, 4*, 7,", "2.5;4⁺;\n7e0"])
def test_parse(text):
    data = sl.Lifetimes.parse(text)
    assert (data.time.tolist(), data.event.tolist()) == ([2.5, 4, 7], [True, False, True])


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: sl.Lifetimes([1, np.nan]), "linha 2: falta"),
        (lambda: sl.Lifetimes([1, None]), "linha 2: falta"),
        (lambda: sl.Lifetimes(pd.array([1, None])), "linha 2: falta"),
        (lambda: sl.Lifetimes(np.ma.array([1.0, 2.0], mask=[0, 1])), "linha 2: falta"),
        (lambda: sl.Lifetimes([1, 2, np.inf]), "linha 3.*infinito"),
        (lambda: sl.Lifetimes([-4, 2]), "linha 1.*-4.*negativo"),
        (lambda: sl.Lifetimes([1, "2,5"]), "linha 2: '2,5'.*ponto decimal"),
        (lambda: sl.Lifetimes([]), "vazio"),
        (lambda: sl.Lifetimes("1 2 3+"), "parse"),
        (lambda: sl.Lifetimes(5), "lista"),
        (lambda: sl.Lifetimes({1, 2}), "lista"),
        (lambda: sl.Lifetimes(np.ones((2, 2))), "um valor por indivíduo"),
        (lambda: sl.Lifetimes([[1, 2], [3, 4]]), "não é um número"),
        (lambda: sl.Lifetimes([True, False]), "números"),
        (lambda: sl.Lifetimes(pd.to_datetime(["2020-01-01"])), "dt.days"),
        (lambda: sl.Lifetimes(pd.to_timedelta([1], unit="D")), "dt.days"),
        (lambda: sl.Lifetimes([1, 2], [1]), "time tem 2 valores, mas event tem 1"),
        (lambda: sl.Lifetimes([1, 2], [1, 2]), "linha 2.*encontrados: 1, 2"),
        (lambda: sl.Lifetimes([1, 2], ["sim", "não"]), "'não', 'sim'"),
        (lambda: sl.Lifetimes([1, 2], [1, 0.5]), "0.5"),
        (lambda: sl.Lifetimes([1, 2], [1, None]), "event, linha 2: falta"),
        (lambda: sl.Lifetimes([1, 2], group=["a", None]), "group, linha 2"),
        (lambda: sl.Lifetimes([1, 2], group=["a", " "]), "linha 2.*em branco"),
        (lambda: sl.Lifetimes([1, 2], group=[1, "1"]), "mistura"),
        (lambda: sl.Lifetimes([1, 2], covariates={"x": [1]}), "x tem 1"),
        (lambda: sl.Lifetimes([1, 2], covariates={"time": [1, 2]}), "outro nome"),
        (lambda: sl.Lifetimes([1, 2], covariates=[1, 2]), "DataFrame"),
        (lambda: sl.Lifetimes(pd.Series([1, 2]), pd.Series([1, 0], index=[1, 0])), "índices"),
        (lambda: sl.Lifetimes.parse("1 2,5"), "'2,5', na posição 2"),
        (lambda: sl.Lifetimes.parse("1 -2"), "negativo"),
        (lambda: sl.Lifetimes.parse(""), "vazio"),
        (lambda: sl.load("mastectomy")["neg"], "'negativo', 'positivo'"),
        (lambda: sl.Lifetimes([1])[0], "sem group="),
        (lambda: sl.Lifetimes([1, 2]).subset([0, 1]), "True ou False"),
        (lambda: sl.load("mastectomia"), '"mastectomy"'),
    ],
)
def test_bad_input(call, words):
    with pytest.raises(sl.DataError, match=words):
        call()


@pytest.mark.parametrize("open_end", [None, np.nan, np.inf, pd.NA])
def test_intervals_mix_every_kind_of_censoring(open_end):
    data = sl.Lifetimes.from_intervals([2, 0, 1, 4], [2, 3, 5, open_end])
    assert data.to_frame().to_dict("list") == {"left": [2, 0, 1, 4], "right": [2, 3, 5, np.inf]}
    assert data.event.tolist() == [True, True, True, False]
    assert repr(data).splitlines() == [
        "4 observações: 1 tempo exato, 1 censura intervalar, 1 à esquerda e 1 à direita",
        "(0; 3] (1; 5] 2 4+",
    ]
    with pytest.raises(ValueError, match="read-only"):
        data.right[0] = 9


def test_ends_that_differ_by_rounding_are_an_exact_time():
    data = sl.Lifetimes.from_intervals([0.1 + 0.2, 0.3, 1], [0.3, 0.1 + 0.2, None])
    assert not data.has_intervals
    assert sl.kaplan_meier(data).survival(0.3).value == pytest.approx(1 / 3)


def test_groups_and_pooling_keep_the_intervals():
    data = sl.Lifetimes.from_intervals(
        [1, 2, 3], [4, None, 5], group=list("aba"), covariates={"x": [7, 8, 9]}, unit="dias"
    )
    assert (data["a"].right.tolist(), data["a"].covariates["x"].tolist()) == ([4, 5], [7, 9])
    assert (data["a"].has_intervals, data["b"].has_intervals) == (True, False)
    assert (data.pooled().right.tolist(), data.pooled().unit) == ([4, np.inf, 5], "dias")


@pytest.mark.parametrize(
    ("left", "right", "words"),
    [
        ([1, 5], [2, 3], "Linha 2.*5.*3.*left ≤ right"),
        ([1, None], [2, 3], "left, linha 2: falta.*começa em 0"),
        ([1, np.inf], [2, None], "left, linha 2.*infinito"),
        ([-1, 1], [2, 3], "left, linha 1.*negativo"),
        ([1, 1, 1], [None, 2, -np.inf], "right, linha 3.*negativo"),
        ([1, 1], [None, "2,5"], "right, linha 2: '2,5'"),
        ([1, 2], [3], "left tem 2 valores, mas right tem 1"),
        ([], [], "vazio"),
        ([1], 2, "lista"),
        (pd.Series([1, 2]), pd.Series([3, 4], index=[1, 0]), "índices"),
    ],
)
def test_bad_intervals(left, right, words):
    with pytest.raises(sl.DataError, match=words):
        sl.Lifetimes.from_intervals(left, right)


@pytest.mark.parametrize(
    "method",
    [
        sl.kaplan_meier,
        sl.nelson_aalen,
        sl.ttt,
        sl.empirical_survival,
        lambda data: sl.compare(sl.load("breast_cosmesis")),
        lambda data: sl.compare_pairs(sl.load("breast_cosmesis")),
        lambda data: sl.fit(data, sl.Geometric),
        lambda data: sl.fit(data, sl.BiWeibull),
        lambda data: sl.fit(data, sl.Exponential).intervals("exact"),
        lambda data: sl.ks_test(sl.fit(data, sl.Weibull)),
        lambda data: sl.plot.linearized(sl.fit(data, sl.Weibull)),
    ],
)
def test_methods_for_right_censoring_refuse_intervals_and_name_the_right_one(method):
    with pytest.raises(sl.DataError, match=r"sl\.turnbull"):
        method(sl.load("interval_weibull"))


@pytest.mark.parametrize(
    "method", [sl.turnbull, sl.fit_em, sl.posterior, lambda data: sl.fit(data, sl.Weibull)]
)
def test_one_sample_methods_for_intervals_refuse_groups(method):
    with pytest.raises(sl.DataError, match="pooled"):
        method(sl.load("breast_cosmesis"))


def test_the_catalogue_credits_every_file_and_every_entry_loads():
    catalogue = sl.datasets()
    assert set(catalogue["name"]) == {path.stem for path in (ROOT / "data").glob("*.csv")}
    assert (catalogue[["title", "origin", "terms"]] != "").all(axis=None)
    for name in catalogue["name"]:
        rows = (ROOT / "data" / f"{name}.csv").read_text(encoding="utf-8").count("\n") - 1
        assert len(sl.load(name)) == rows


@pytest.mark.parametrize("entry", [5, 0.3, 0.7 - 0.4, -1, None])
def test_an_entry_must_come_before_its_time(entry):
    with pytest.raises(sl.DataError, match="entry, linha 2"):
        sl.Lifetimes([1, 0.3], entry=[0, entry])


def test_after_keeps_those_who_went_beyond_and_delays_their_entry():
    columns = {"entry": [0, 1, 1, 4], "group": list("abab"), "covariates": {"x": [1, 2, 3, 4]}}
    data = sl.Lifetimes([2, 3, 5, 6], [1, 1, 0, 1], unit="anos", **columns)
    assert data.after(3).to_frame().to_numpy().tolist() == [[3, 5, 0, "a", 3], [4, 6, 1, "b", 4]]
    assert data.after(3).unit == "anos"
    assert sl.Lifetimes([1, 0.1 + 0.2]).after(0.3).entry.tolist() == [0.3]
    with pytest.raises(sl.DataError, match="Ninguém passa de t = 6"):
        data.after(6)
