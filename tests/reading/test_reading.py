"""`sl.read` on text files and DataFrames. `inputs/expected.json` has one file of each kind."""

import csv
import datetime as dt
import io
import json
from fractions import Fraction
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from readings import attempt, refused, rows

import survlib as sl

pytestmark = pytest.mark.filterwarnings("error")

INPUTS = Path(__file__).parent / "inputs"
CASES = [
    case | {"path": index.with_name(case["file"])}
    for index in sorted(INPUTS.rglob("expected.json"))
    for case in json.loads(index.read_text(encoding="utf-8"))
]
DATES = {"start": "inicio", "end": "fim"}
LONG = "2.5,1\n" * 300  # longer than the part that is searched for the header
PIECES = ["ção", "a b", "NA", "true", *'07.;,|"<$']


def marked(case):
    """The files of other programs are read in a process of their own."""
    is_slow = case["path"].suffix not in (".csv", ".txt", ".xlsx")
    return pytest.param(case, id=case["file"], marks=[pytest.mark.slow] * is_slow)


@pytest.mark.parametrize("case", [marked(case) for case in CASES])
def test_files_as_students_save_them(case):
    if "error_mentions" in case:
        refused(case["error_mentions"], sl.read, case["path"], **case["options"])
    elif "tells" in case:
        said = "\n".join(attempt(case["path"], **case["options"])[1])
        assert [word for word in case["tells"] if word not in said] == [], said
    else:
        data = sl.read(str(case["path"]), **case["options"])
        assert rows(data) == (case["time"], case["event"])
        assert sorted(data.groups) == sorted(case.get("groups", []))
        for name, count in case.get("missing", {}).items():
            assert data.covariates[name].isna().sum() == count


@pytest.mark.parametrize(
    "text",
    [
        "tempo|evento\n2,5|1\n4|0",
        "tempo;evento\r2,5;1\r4;0\r",
        '"tempo","evento"\r\n"2,5","1"\n"4","0"\n',
        " tempo , evento \n 2.5 , 1 \n   \n\xa04\xa0, 0 \n",
        "tempo   evento\n  2.5      1\n    4      0\n",
        "sep=;\ntempo;evento\n2,5;1\n4;0\n",
        "tempo,evento,\n2.5,1,\n4,0,\n,,\n",
        "tempo,evento\n2.5,1\n4,0,,\n",
        ";;\n;Evento;Tempo\n;1;2,5\n;;\n;0;4\n",
        "Tempo de falha, em horas\nLote;7\n\ntempo;falha\n2,5;1\n4;0\n",
        "Tempo\ntempo\n2,5\n4 +\n",
        '"","time","event"\n"1",2.5,TRUE\n"2",4,FALSE\n',
        '"time","event"\n"1",2.5,TRUE\n"2",4,FALSE\n',
        "time\tevent\n1\t2.5\t1\n2\t4\t0\n",
        'tempo,evento,nota\n2.5,1,"duas\nlinhas"\n4,0,5" de altura\n',
        '"Tempo\n(meses)";evento\n2,5;1\n4;0\n',
        "tempo,evento\n2.5E+00,1.0\n4.0,0.0\n",
        "tempo;evento\n2,5;1\n4+;0\n",
        "Tempo até o óbito;Desfecho\n2,5;Óbito\n4;Vivo\n",
        "tempo;censura\n2,5;falha\n4;censura\n",
        "tempo;Status (1 = óbito, 0 = vivo)\n2,5;1\n4;0\n",
        "tempo;evento (0 ou 1)\n2,5;1\n4;0\n",
        "tempo;status (óbito=1, vivo=0)\n2,5;1\n4;0\n",
        "Tempo (em meses):;Óbito?\n2,5;Sim\n4;Não\n",
        "tempo status\n2,5 1\n4,0 0\n",
    ],
)
def test_layouts(read, text):
    assert rows(read(text)) == ([2.5, 4], [1, 0])


def test_a_group_may_be_named_like_a_summary(read):
    data = read("dose;tempo\nAlta;2\nMédia;4+\nMédia;3\nTotal;9\nTotal;18")
    assert rows(data) == ([2, 4, 3, 9, 18], [1, 0, 1, 1, 1])


@pytest.mark.parametrize(
    "text",
    [
        "a;2\na;3\nSubtotal;5\nb;4\nb;7\nSubtotal;11",
        "a;2\na;3\na Total;5\nb;4\nb;7\nb Total;11\nTotal Geral;16",
        "a;0\na;3\nTotal;3\nb;10,1\nb;20,1\nTotal;30,3",  # rounded
    ],
)
def test_subtotals_get_a_warning(read, text):
    with pytest.warns(sl.SurvlibWarning, match="2 linhas, da 4 à 7, parecem subtotais"):
        assert len(read(f"lote;tempo\n{text}", event=None)) == len(text.splitlines())


@pytest.mark.parametrize(
    "text",
    [
        "Total;9\nParcial;2\nParcial;3\nTotal;5",
        "Parcial;2\nTotal;2\nParcial;7\nTotal;7",
        "a;2\na;3\na;5\nb;4\nb;7\nb;11",
    ],
)
def test_sums_by_chance_get_no_warning(read, text):
    assert len(read(f"cirurgia;tempo\n{text}", event=None)) == len(text.splitlines())


@pytest.mark.parametrize(
    "pair", ["VERDADEIRO FALSO", "True false", "S N", "yes no", "T F", "V F", "F C", "1,0 0,0"]
)
def test_spellings_of_yes_and_no(read, pair):
    assert rows(read("tempo;evento\n1;{}\n2;{}\n".format(*pair.split())))[1] == [1, 0]


@pytest.mark.parametrize(
    ("text", "options", "time"),
    [
        ("tempo,evento\n1.250,1\n2.375,0", {}, [1.25, 2.375]),
        ("tempo,evento\n1.125,1\n980,0", {"decimal": "."}, [1.125, 980]),
        ("tempo,evento\n1.125,1\n980,0", {"decimal": ","}, [1125, 980]),
        ("tempo,evento\n1.125,1\n980,0\n2.5,1", {}, [1.125, 980, 2.5]),
        ("tempo,evento\n1.125,1\n980,0\n1500,1", {}, [1.125, 980, 1500]),
        ("tempo,evento\n1.125,1\n0,0\n12,1", {}, [1.125, 0, 12]),
        ("tempo;evento\n1,250;1\n980;0", {}, [1.25, 980]),
        ("tempo;evento\n0.250;1\n1.250;0", {}, [0.25, 1.25]),
        ("tempo;evento\n1.250;1\n980;0", {"decimal": ","}, [1250, 980]),
        ("tempo;evento\n1.250;1\n980;0", {"decimal": "."}, [1.25, 980]),
        ("tempo;evento;peso\n1.250;1;70,5\n980;0;81", {}, [1250, 980]),
        ('tempo,evento,peso\n1.254,1,"70,5"\n980,0,81', {}, [1254, 980]),
        ('tempo,evento\n"1,250.5",1\n980,0', {}, [1250.5, 980]),
        ("tempo;evento\n1\xa0250,5;1\n1.000.000;0", {}, [1250.5, 1e6]),
        ("tempo;evento\n" + "7;1\n" * 300 + "2.5;0", {}, [7] * 300 + [2.5]),
        ("tempo;evento\n" + "1.250;1\n" * 300 + "2,5;0", {}, [1250] * 300 + [2.5]),
    ],
)
def test_decimal_marks(read, text, options, time):
    assert rows(read(text, **options))[0] == time


def test_a_point_that_may_group_thousands_gets_a_warning(read):
    with pytest.warns(sl.SurvlibWarning, match="Linha 2.*'1.125'.*980.*1125.*decimal="):
        assert rows(read("tempo,evento\n1.125,1\n980,0"))[0] == [1.125, 980]


@pytest.mark.parametrize(
    ("codes", "options", "event"),
    [
        ("1 0", {"event_value": 0}, [0, 1]),
        ("1 2", {"event_value": np.array(2)}, [0, 1]),
        ("Sim Não", {"event_value": "nao"}, [0, 1]),
        ("0 0", {"event_value": 1}, [0, 0]),
        ("1 1", {"event_value": 2, "censored_value": 1}, [0, 0]),
        ("0 1 2", {"event_value": [1, 2]}, [0, 1, 1]),
        ("0 1 2", {"event_value": 1, "censored_value": [0, 2]}, [0, 1, 0]),
        ("óbito vivo alta", {"censored_value": "alta"}, [1, 0, 0]),
        ("1 0", {"event": None}, [1, 1]),
    ],
)
def test_codes_as_told(read, codes, options, event):
    text = "tempo;status\n" + "".join(f"5;{code}\n" for code in codes.split())
    assert rows(read(text, **options))[1] == event


@pytest.mark.parametrize(
    ("text", "options", "mentions"),
    [
        ("Título\n\ntempo,evento\n\n1,1\nabc,0", {}, ["Linha 6", "'tempo'", "'abc'"]),
        ('tempo,evento,nota\n1,1,"a\nb"\n-2,0,c', {}, ["Linha 4", "'-2'", "negativo"]),
        ("sep=;\ntempo;evento\n1;1\n2;", {}, ["Linha 4", "'evento'", "falta"]),
        (f"tempo,evento\n{LONG}\ninf,1", {}, ["Linha 303", "infinito"]),
        (f"tempo,evento\n{LONG}4,5,1", {}, ["Linha 302", "sep="]),
        (f'tempo,evento\n{LONG}4,"1\n5,1\n', {}, ["Linha 302", "aspas"]),
        (f"tempo,evento\n{LONG}tempo,evento\n3,1", {}, ["Linha 302"]),
        ("tempo,evento\n1,1\n" + "9" * 400 + ",1", {}, ["Linha 3", "infinito"]),
        ("tempo,evento\n2,1,1\n7,0,0", {}, ["Linha 2", "sep="]),
        ("tempo,\n2,5\n4,", {"event": None}, ["Linha 2", "sep="]),
        ("id tempo evento x\n1 5 1 0\n2 1 0", {}, ["Linha 3"]),
        ('tempo,evento,nota\n1,1,"\n2,0,"\n3,1,a', {}, ["Linha 2", "aspas"]),
        ('tempo,evento,nota\n1,1,"a\n2,0,b\n3,1,"c\n', {}, ["Linha 2", "aspas"]),
        ("id,tempo,evento\n1,5,1\n2,,", {}, ["Linha 3", "falta"]),
        ("tempo,evento\nTRUE,1\nFALSE,0", {}, ["Linha 2", "não é um número"]),
        ("2,1\ntempo,evento\n3,0", {}, ["linha 1", "cabeçalho"]),
        ("2,1\n3,0", {}, ["nomes das colunas"]),
        ("id;tempo\na;2\nb;3+\nTotal;5", {}, ["Linha 4", "total"]),
        ("id;tempo\na;2\nb;3+\nSubtotal;5", {}, ["Linha 4", "total"]),
        ("id;tempo\na;5,3\nb;6,3+\nc;7,3\nTotal;19,0", {}, ["Linha 5", "total"]),
        ("id;tempo\na;2\nb;4+\nTotal;6\nMédia;3", {}, ["Linha 4", "total"]),
        ("id;tempo\na;5\nb;6\nc;11\nMédia;7,3", {"event": None}, ["Linha 5", "média"]),
        ("tempo;status (censura=1)\n2;1\n3;0", {}, ["Linha 2", "event_value="]),
        ("tempo;status (óbito=0, vivo=1)\n2;1\n3;0", {}, ["Linha 2", "event_value="]),
        ("tempo;status (vivo?)\n2;sim\n3;não", {}, ["Linha 2", "event_value="]),
        ("tempo;evento\n2,5;1\n7.25;0", {}, ["Linha 3", "'7.25'", "decimal="]),
        ("tempo;evento\n2.5;1\n1,250;0", {}, ["Linha 2", "decimal="]),
        ("tempo;evento\n2.5;1", {"decimal": ","}, ["Linha 2", "decimal="]),
        ("tempo,evento\n1.250,1\n980,0", {}, ["Linha 2", "'1.250'", "decimal="]),
        ("tempo\tevento\n980\t1\n1,250\t0", {}, ["Linha 3", "'1,250'", "decimal="]),
        ("tempo;evento\n03/02/2021;1", {}, ["start=", "end="]),
        ("tempo;falhas;suspensas\n1;1;4\n2;0;3", {}, ["'falhas'", "event="]),
        ("tempo\n1\n2", {}, ["event=None"]),
        ("tempo\n1\n+2", {"event": None}, ["Linha 3", "'+2'"]),
        ("tempo\n1\n2+", {"event": None}, ["Linha 3", "'2+'", "event=None"]),
        ("tempo;evento\n1;1\n2+;1", {}, ["Linha 3", "'2+'", "'evento'"]),
        ("tempo;status\n1;V\n2;F", {}, ["'V'", "event_value="]),
        ("tempo;evento\n1;S\n2;F", {}, ["event_value="]),
        ("tempo;vivo\n1;sim\n2;não", {"event": "vivo"}, ["'vivo'", "event_value="]),
        ("tempo;status (0=óbito)\n1;1\n2;0", {}, ["event_value="]),
        ("tempo;status\n1;óbito\n2;recidiva", {}, ["Linha 3", "event_value="]),
        ("tempo;status\n1;1\n2;NA", {"event_value": 1}, ["Linha 3", "'NA'"]),
        ("tempo;status\n1;1\n2;2", {"event_value": 3}, ["event_value=", "'1', '2'"]),
        ("tempo;status\n1;1\n2;2\n3;9\n4;1", {"event_value": 2}, ["Linha 4", "censored_value="]),
        ("tempo;status\n1;óbito\n2;morte", {"event_value": "óbito"}, ["Linha 3", "'morte'"]),
        ("tempo;status;óbito\n1;1;1", {}, ["'status', 'óbito'", "event="]),
        ("tempo;tempo;evento\n1;1;1", {}, ["mais de uma"]),
        ("x;evento\n1;1", {}, ["'x', 'evento'", "time="]),
        ("tempo;evento\n1;1", {"group": "sexo"}, ["'sexo'", "'tempo', 'evento'"]),
        ("tempo;evento\n1;1", {"group": "tempo"}, ["mesma coluna"]),
        ("tempo;evento;g\n1;1;#N/D", {"group": "g"}, ["Linha 2", "'#N/D'"]),
        ("tempo;evento;g\n1;1;a\n2;1; ", {"group": "g"}, ["Linha 3", "'g'", "falta"]),
        ("tempo:evento\n1:1", {}, ["sep="]),
        ("tempo;evento\n;\n", {}, ["Não há dados"]),
        (" \n;;\n", {}, ["vazio"]),
        (b"", {}, ["vazio"]),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", {}, ["binário"]),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", {}, [".xls", ".xlsx"]),
        ("<html><table><tr><td>tempo", {}, ["HTML", ".xlsx"]),
        ("t;evento\n1;não\n".encode() + b"2;n\xe3o", {}, ["Linha 2", "encoding="]),
        ("t;evento\n1;não".encode("cp1252"), {"encoding": "utf-8"}, ["Linha 2", "encoding="]),
    ],
)
def test_refusals_say_where_and_what_to_do(read, text, options, mentions):
    refused(mentions, read, text, **options)


@pytest.mark.parametrize(
    "options",
    [
        {"decimal": ";"},
        {"sep": ";;"},
        {"encoding": "português"},
        {"encoding": np.array(["utf-8", "cp1252"])},
        {"dayfirst": "sim"},
        {"sheet": "Plan1"},
        {"time": [1, 2]},
        {"start": "tempo"},
        {"unit": 3},
        {"event_value": []},
        {"event_value": 1, "censored_value": 1},
        {"event_value": 1, "event": None},
    ],
    ids=str,
)
def test_bad_options_are_named(read, options):
    refused(options, read, "tempo;evento\n1;1", **options)


def test_a_separator_of_ones_own(read):
    assert rows(read("tempo:evento\n2,5:1", sep=":")) == ([2.5], [1])


@pytest.mark.parametrize("encoding", ["mac_roman", "cp850"])
def test_a_rare_code_page_must_be_named(read, encoding):
    raw = "tempo;evento;grupo\n1;1;São José".encode(encoding)
    refused(["Linha 2", encoding], read, raw, group="grupo")
    assert read(raw, group="grupo", encoding=encoding).groups == ["São José"]


@pytest.mark.parametrize(
    "end",
    [
        *["15/02/2021", "15/2/21", "15.02.2021", "15-02-2021", "2021-02-15", "2021/02/15"],
        *["15/fev/21", "15 de fevereiro de 2021", "Feb 15, 2021", "15-Feb-21"],
        *["2021-02-15T00:00:00", "15/02/2021 00:00", "15/02/2021 12:00 AM"],
    ],
)
def test_spellings_of_dates(read, end):
    data = read(f"inicio;fim;evento\n03/02/2021;{end};1", **DATES)
    assert (data.time.tolist(), data.unit) == ([12], "dias")


@pytest.mark.parametrize(
    ("end", "mention"),
    [
        ("02/15/2021", "dayfirst=False"),
        ("31/02/2021", "31/02/2021"),
        ("15/02/0221", "15/02/0221"),
        ("21-02-15", "21-02-15"),
        ("03/2021", "03/2021"),
        ("44242", "formate"),
        ("2021-02-15T00:00Z", "fuso"),
        ("", "falta"),
    ],
)
def test_doubtful_dates(read, end, mention):
    refused(["Linha 2", "'fim'", mention], read, f"inicio;fim;evento\n03/02/2021;{end};1", **DATES)


def test_month_first_and_hours(read):
    text = "inicio;fim;evento\n02/03/2021 6:00;02/15/2021 6:00 PM;1"
    assert rows(read(text, dayfirst=False, **DATES))[0] == [12.5]


@pytest.mark.parametrize(
    ("name", "unit"),
    [
        ("Tempo (meses)", "meses"),
        ("time [Days]", "dias"),
        ("Tempo (em horas)", "horas"),
        ("tempo_anos", "anos"),
        ("weeks", "semanas"),
        ("Tempo (mil km)", "mil km"),
        ("tempo", None),
    ],
)
def test_the_unit_comes_from_the_header(read, name, unit):
    assert read(f"{name};evento\n1;1").unit == unit
    assert read(f"{name};evento\n1;1", unit="voltas").unit == "voltas"


@pytest.mark.parametrize(
    "names", [["<b>A & B</b>", "$5 a $10", "NA", "007", "null"], ["007", "7"], ["TRUE", "FALSE"]]
)
def test_group_names_stay_text(read, names):
    text = "tempo,evento,g\n" + "".join(f"1,1,{name}\n" for name in names)
    data = read(text, group="g", missing=[])
    assert list(data.group) == names
    assert "<b>" not in data._repr_html_()


def test_numbered_groups_are_in_numerical_order(read):
    assert read("t,evento,dose\n1,1,10\n2,1,2", group="dose").groups == ["2", "10"]


def test_groups_that_differ_in_case_get_a_warning(read):
    with pytest.warns(sl.SurvlibWarning, match="'Rádio' e 'rádio'"):
        read("t,evento,g\n1,1,Rádio\n2,1,rádio", group="g")


def test_what_is_not_a_readable_file(tmp_path):
    with (tmp_path / "grande.csv").open("wb") as file:
        file.truncate(200_000_001)
    refused(["200 MB"], sl.read, tmp_path / "grande.csv")
    refused(["Não encontrei", "'grande.csv'"], sl.read, tmp_path / "grande.cvs")
    refused(["pasta"], sl.read, tmp_path)
    refused(["URL"], sl.read, (tmp_path / "grande.csv").as_uri())
    refused(["list"], sl.read, [1, 2])


def test_a_dataframe_keeps_its_types_and_is_not_changed():
    frame = pd.DataFrame(
        {
            "Tempo (dias)": pd.array([2.5, None, 4], dtype="Float64"),
            "Óbito": [True, None, False],
            "fase": pd.Categorical(["II", None, "I"], ["II", "I"]),
            "dose": [10, np.nan, 2],
        },
        index=[7, 7, 3],
    )
    before = frame.copy()
    data = sl.read(frame, group="fase")
    assert (rows(data), data.groups, data.unit) == (([2.5, 4], [1, 0]), ["II", "I"], "dias")
    assert sl.read(frame, group="dose").groups == [2, 10]
    pd.testing.assert_frame_equal(frame, before)


def test_a_dataframe_of_dates_or_text():
    start, end = pd.to_datetime(["2021-02-03"]), [dt.date(2021, 2, 15)]
    frame = pd.DataFrame({"inicio": start, "fim": end, "tempo": ["2,5+"]})
    assert rows(sl.read(frame, event=None, **DATES)) == ([12], [1])
    assert rows(sl.read(frame)) == ([2.5], [0])


@pytest.mark.parametrize("cell", [None, np.nan, [1], "x", -1, Fraction(1, 2)])
def test_a_dataframe_names_the_row_and_its_label(cell):
    frame = pd.DataFrame({"tempo": [1, cell], "evento": [1, 0]}, index=["a", "b"])
    refused(["Linha 2 (índice b)", "'tempo'"], sl.read, frame)


@given(
    table=st.lists(
        st.tuples(
            st.integers(0, 10**7).map(lambda n: n / 100),
            st.booleans(),
            st.lists(st.sampled_from(PIECES), min_size=1, max_size=4).map("".join),
        ),
        min_size=1,
        max_size=12,
    ),
    sep=st.sampled_from(";,\t|"),
    decimal=st.sampled_from(".,"),
    words=st.sampled_from([("0", "1"), ("Não", "Sim"), ("censura", "óbito"), ("FALSE", "TRUE")]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "cp1252", "utf-16", "utf-16-be", "utf-32"]),
    ending=st.sampled_from(["\n", "\r\n", "\r"]),
    quoting=st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    title=st.booleans(),
)
def test_what_is_written_is_read_back(
    tmp_path_factory, table, sep, decimal, words, encoding, ending, quoting, title
):
    text = io.StringIO()
    writer = csv.writer(text, delimiter=sep, lineterminator=ending, quoting=quoting)
    writer.writerows([["Estudo de 2021"], []] * title + [["Tempo", "Evento", "Grupo"]])
    writer.writerows([str(t).replace(".", decimal), words[e], g] for t, e, g in table)
    path = tmp_path_factory.getbasetemp() / "round_trip.csv"
    path.write_bytes(text.getvalue().encode(encoding))
    data = sl.read(path, group="grupo", missing=[])
    assert list(zip(data.time, data.event, data.group, strict=True)) == table
