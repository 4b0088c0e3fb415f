"""`sl.read` with intervals, late entry and covariates, from each kind of source."""

import datetime as dt
from math import inf, nan

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import ROOT

import survlib as sl
from survlib.core.errors import SurvlibWarning

pytestmark = pytest.mark.filterwarnings("error")

ENDS = {"left": "a", "right": "b"}
DATES = {"start": "inicio", "end": "fim", "entry": "entrada", "event": None}


def ends(data):
    return list(zip(data.left.tolist(), data.right.tolist(), strict=True))


@pytest.mark.parametrize("mark", ["", " ", "NA", "inf", "+Inf", "∞", "infinito", "-", "\u2014"])
def test_an_open_right_end_is_right_censoring(read, mark):
    data = read(f"a;b\n1,5;2\n3;{mark}\n4;4\n", **ENDS)
    assert ends(data) == [(1.5, 2), (3, inf), (4, 4)]
    assert data.event.tolist() == [True, False, True]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("left,right\n,5\nNA,6\n-Inf,7\n", [(0, 5), (0, 6), (0, 7)]),
        ("left,right\n1,\n,\n2,\n", [(1, inf), (2, inf)]),
        ("left,right\n,1\n", [(0, 1)]),
        ("Esquerda;Direita\n1.250;1.300,5\n", [(1250, 1300.5)]),
        ("esquerda;direita\n0.5;1.250\n", [(0.5, 1.25)]),
        ("esquerda;direita\n0.5;1.250\n2;NA\n", [(0.5, 1.25), (2, inf)]),
        ('left,right\n1.254,"1.300,5"\n', [(1254, 1300.5)]),
        ("left,right\n" + "1,2\n" * 300 + "1.5,inf\n", [(1, 2)] * 300 + [(1.5, inf)]),
        ("Mama, 1984, Boston\n\nLimite inferior;LIMITE_SUPERIOR\n1;2\n", [(1, 2)]),
        ('"left" "right"\n"1" 1 NA\n"2" 2 3\n', [(1, inf), (2, 3)]),
    ],
)
def test_a_usual_pair_needs_no_options(read, text, expected):
    assert ends(read(text)) == expected


def test_the_breast_cosmesis_file():
    data = sl.read(ROOT / "data" / "breast_cosmesis.csv", group="group")
    assert data.groups == ["radio_chemo", "radiotherapy"]
    assert ends(data)[:4] == [(0, 5), (0, 7), (0, 8), (4, 11)]
    assert ends(data)[-1] == (35, inf)


def test_times_come_before_a_pair(read):
    assert ends(read("left,right,tempo,status\n1,2,7,1\n")) == [(7, 7)]
    tabs = {"olhos": [["left", "right"], [1, 2]], "dados": [["tempo", "status"], [7, 1]]}
    assert ends(read(tabs)) == [(7, 7)]


def test_a_status_beside_a_usual_pair_is_not_ignored_in_silence(read):
    text = "left,right,status\n5,5,0\n"
    with pytest.warns(SurvlibWarning, match="'status'"):
        read(text)
    assert ends(read(text, left="left", right="right")) == [(5, 5)]


def test_intervals_and_covariates_in_a_workbook(read):
    rows = [["Esquerda (meses)", "Direita", "Estádio", "dose"], [None, 2.5, 1, "0,5"], [3, None, 2]]
    data = read({"notas": [["Leia-me"]], "dados": rows}, covariates=["estadio", "dose"])
    assert (ends(data), data.unit) == ([(0, 2.5), (3, inf)], "meses")
    expected = pd.DataFrame({"estadio": [1, 2], "dose": [0.5, nan]})
    pd.testing.assert_frame_equal(data.covariates, expected)


def test_a_dataframe_keeps_its_types():
    kept = pd.DataFrame(
        {
            "stage": pd.Categorical(["II", "I", None], ["II", "I", "III"], ordered=True),
            "code": pd.Series(["1", "3a", "NA"], dtype=object),
            "count": pd.array([1, None, 3], dtype="Int64"),
            "smokes": [True, False, True],
        }
    )
    frame = kept.assign(left=[nan, 1, 2], right=[4, inf, nan]).set_axis([9, 8, 7])
    data = sl.read(frame, covariates=list(kept))
    assert ends(data) == [(0, 4), (1, inf), (2, inf)]
    pd.testing.assert_frame_equal(data.covariates, kept)


def test_entry_is_read_only_when_named(read):
    text = "entry;tempo\n0;2\n1,5;4+\n"
    assert read(text).entry is None
    assert read(text, entry="Entry").entry.tolist() == [0, 1.5]


def test_entry_dates_count_from_the_start(read):
    text = "inicio,entrada,fim\n01/01/2020,11/01/2020,01/02/2020\n"
    cells = [dt.date(2020, 1, 1), dt.date(2020, 1, 11), dt.date(2020, 2, 1)]
    for content in (text, {"dados": [["inicio", "entrada", "fim"], cells]}):
        data = read(content, **DATES)
        assert (data.entry.tolist(), data.time.tolist()) == ([10], [31])


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["1", "-2", "3"], [1, -2, 3]),
        (["-1,5", "1.250", "3"], [-1.5, 1250, 3]),
        (["45", "", "n/d", "NA", "-"], [45, nan, nan, nan, nan]),
        (["", "NA"], [nan, nan]),
        (["F ", "M", "", "NA"], ["F", "M", nan, nan]),
        (["None", "chemo", "-"], ["None", "chemo", nan]),
        (["+", "-"], ["+", "-"]),
        (["TRUE", "FALSE"], ["TRUE", "FALSE"]),
    ],
)
def test_the_type_of_a_covariate(read, cells, expected):
    text = "tempo;status;Ação\n" + "".join(f"5;1;{cell}\n" for cell in cells)
    data = read(text, covariates="acao")
    pd.testing.assert_frame_equal(data.covariates, pd.DataFrame({"acao": expected}))


def test_each_column_has_its_own_decimal_mark(read):
    data = read("t;status;x;y\n2.5;1;1.250;0.5\n3;0;7,5;1.250\n", covariates=["x", "y"])
    assert data.time.tolist() == [2.5, 3]
    assert data.covariates.to_dict("list") == {"x": [1250, 7.5], "y": [0.5, 1.25]}


def test_a_column_may_be_both_group_and_covariate(read):
    data = read("t,status,stage\n5,1,2\n6,0,1\n", group="stage", covariates=["stage"])
    assert (data.groups, data.covariates["stage"].tolist()) == (["1", "2"], [2, 1])


@pytest.mark.parametrize(
    ("text", "options", "mentions"),
    [
        ("Título\n\na,b\n1,2\n\n9,3\n", ENDS, ["Linha 6", "'b'", "'9'", "'3'"]),
        ("a,b,id\n1,2,x\n,,y\n", ENDS, ["Linha 3", "'a'", "'b'"]),
        ("a,b\nNA,inf\n", ENDS, ["Linha 2", "'a'", "'b'"]),
        ("a,b\n1,\n-1,2\n", ENDS, ["Linha 3", "negativo"]),
        ("a,b\n1,\n1,-inf\n", ENDS, ["Linha 3", "'-inf'"]),
        ("a,b\ninf,3\n", ENDS, ["Linha 2", "'inf'"]),
        ("a,b\n1,2+\n", ENDS, ["Linha 2", "'2+'", "vazio"]),
        ("a,b\n1,#REF!\n", ENDS, ["Linha 2", "#REF!"]),
        ("a;b\n1,5;2.5\n", ENDS, ["Linha 2", "'2.5'", "decimal="]),
        ("a;b\n2.5;12\n1.254;1,254\n", ENDS, ["Linha 2", "'2.5'", "decimal="]),
        ("t,x,status\n2.5,1.250,1\n3,980,0\n", {"covariates": "x"}, ["'1.250'", "decimal="]),
        ("t,x\n1+,4.5\n2,inf\n", {"covariates": "x"}, ["Linha 3", "'x'", "'inf'"]),
        ("a,b\n980,1.250\n", ENDS, ["Linha 2", "'b'", "decimal="]),
        ("id,a,b\nx,1,2\ny,3,4\nTotal,4,6\n", ENDS, ["Linha 4", "total"]),
        ("1,\na,b\n1,2\n", ENDS, ["linha 1", "acima"]),
        ("left,x\n1,2\n", {}, ["time=", "left="]),
        ("left,right\n1,2\n", {"event": None}, ["time=", "left="]),
        ("left,right\n1,2\n", {"group": "g"}, ["'g'", "group="]),
        ("t,e\n5,1\n\n4,4\n", {"entry": "e", "event": None}, ["Linha 4", "'e'", "'4'", "'t'"]),
        ("t,e\n5+,1\n4,\n", {"entry": "e"}, ["Linha 3", "falta"]),
        ("t,e\n5+,-1\n", {"entry": "e"}, ["Linha 2", "negativo"]),
        ("t,e\n5+,01/02/2020\n", {"entry": "e"}, ["Linha 2", "start="]),
        ("inicio,entrada,fim\n1/1/20,3/1/20,2/1/20\n", DATES, ["Linha 2", "'3/1/20'", "'fim'"]),
        ("inicio,entrada,fim\n2/1/20,1/1/20,3/1/20\n", DATES, ["Linha 2", "'entrada'"]),
        ("t,x\n1+,45\n2,n/d\n3,6O\n", {"covariates": "x"}, ["Linha 4", "'x'", "'6O'"]),
        ("t,x\n1+,1\n2,3a\n3,3b\n", {"covariates": "x"}, ["'3a'", "group=", "DataFrame"]),
        ("t,x\n1+,1\n", {"covariates": ["x", "y"]}, ["'y' (covariates=)", "'t', 'x'"]),
        ("t,x\n1+,1\n", {"covariates": {"x": [1]}}, ["covariates=", "dict"]),
    ],
)
def test_refusals_say_where_and_what(read, text, options, mentions):
    with pytest.raises(sl.DataError) as error:
        read(text, **options)
    assert error.type is sl.DataError
    assert [word for word in mentions if word not in str(error.value)] == [], str(error.value)


@pytest.mark.parametrize(
    "clash",
    [{"right": None}, {"left": None}, {"event": None}, {"event_value": 1}, {"censored_value": 0}]
    + [{option: "c"} for option in ("time", "start", "end", "entry", "event")],
)
def test_the_ends_come_together_and_alone(read, clash):
    with pytest.raises(sl.DataError, match="left= e right= juntos"):
        read("a,b,c\n1,2,1\n", **ENDS | clash)


@given(
    rows=st.lists(
        st.tuples(st.integers(0, 10**6), st.none() | st.integers(0, 999), st.integers(-999, 999)),
        min_size=1,
        max_size=12,
    ),
    dialect=st.sampled_from([(",", "."), (";", ","), ("\t", ","), (";", ".")]),
)
def test_what_pandas_writes_is_read_back(tmp_path_factory, rows, dialect):
    frame = pd.DataFrame(
        [(a / 100, nan if width is None else (a + width) / 100, x / 10) for a, width, x in rows],
        columns=["left", "right", "x"],
    )
    path = tmp_path_factory.getbasetemp() / "intervals.csv"
    frame.to_csv(path, sep=dialect[0], decimal=dialect[1], index=False)
    data = sl.read(path, covariates="x", missing=[])
    assert ends(data) == list(zip(frame["left"], frame["right"].fillna(inf), strict=True))
    assert data.covariates["x"].tolist() == frame["x"].tolist()


def test_a_patients_outcome_is_not_taken_for_the_header(read):
    text = "Nome;Data de entrada;Data de saída;Desfecho\n" + "a;13/01/2020;14/01/2022;óbito\n" * 3
    with pytest.raises(sl.DataError, match=r'(?s)na linha 1, .*start="Data de entrada"'):
        read(text)
