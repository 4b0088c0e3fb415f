"""What `sl.read` says: its account of the reading, its doubts, and the calls that it offers."""

import datetime as dt
from math import inf, nan

import pandas as pd
import pytest
from readings import attempt, offered, refused, rows

import survlib as sl

pytestmark = pytest.mark.filterwarnings("error")

DATES = {"start": "inicio", "end": "fim"}
REGISTRY = DATES | {"closing": "31/12/2021"}


def with_column(*cells, name="x"):
    return f"tempo;status;{name}\n" + "".join(f"{5 + i};1;{x}\n" for i, x in enumerate(cells))


def test_the_display_says_what_was_understood(read):
    text = "Estudo\nId;Tempo;Óbito;Braço;Idade\n1;5;sim;a;45\n\n2;8;não;b;n/d\n3;9;Sim;b;50\n"
    data = read(text, group="braco", covariates="idade")
    assert repr(data).splitlines()[4:] == [
        "Lido de 'dados.csv', da linha 3 à 6:",
        "- Tempo: coluna 'Tempo', de 5 a 9.",
        "- Evento: coluna 'Óbito'. É evento: 'sim' (2 linhas). É censura: 'não' (1 linha).",
        "- Grupo: coluna 'Braço'.",
        "- Covariável 'Idade': números de 45 a 50; 1 sem valor ('n/d').",
        "- De fora: a coluna 'Id'; 1 linha acima do cabeçalho.",
    ]
    assert "<li>Grupo: coluna &#x27;Braço&#x27;.</li>" in data._repr_html_()
    assert "Lido" not in repr(data["a"])


def test_a_row_keeps_its_line_and_the_groups_their_name(read):
    text = "tempo;status;braço;idade\n5;1;a;45\n\n8;0;b;50\n9;1;b;\n"
    data = read(text, group="braço", covariates="idade")
    for part in (data, data["b"], data.after(6)):
        refused(["linha 5 do arquivo"], part.by, "idade")
    regrouped = data.complete().by("idade")
    assert list(regrouped.by("braço").group) == ["a", "b"]


@pytest.mark.parametrize(
    ("text", "options", "mentions"),
    [
        (with_column(45, 999, 60), {"covariates": "x"}, ["Linha 3", "'999'", "missing="]),
        (with_column(45, 99, 99, 20, 80), {"covariates": "x"}, ["Linha 3", "'99'"]),
        (with_column(1, 2, 3, 9), {"covariates": "x"}, ["Linha 5", "'9'"]),
        (with_column(0.5, -99, 3), {"covariates": "x"}, ["Linha 3", "'-99'"]),
        (with_column(45, 888, 60, 999), {"covariates": "x"}, ["[888, 999]"]),
        (with_column(45, 999, 60), {"covariates": "x", "missing": [99]}, ["'999'"]),
        (with_column(45, 888, 60), {"covariates": "x"}, ["[888]"]),
        (with_column(1, 2, 3, 4, 8, 9), {"covariates": "x"}, ["[8, 9]"]),
        (with_column(1, "2B", 3, 88, 99), {"group": "x"}, ["[88, 99]"]),
        ("t;Ainda amamenta?\n5;Não\n8;Sim", {"event": "ainda amamenta"}, ["'Sim'", '"Não"']),
        ("t;Sem recidiva\n5;0\n8;1", {"event": "sem recidiva"}, ["Linha 3", "event_value=0"]),
        ("Tempo (dias);status\n5;1", {"unit": "meses"}, ["dias", "convertido"]),
        (with_column(7, 8, 7, name="record_id"), {}, ["'record_id'", "2 linhas"]),
        ("t;falhas;suspensões\n5;1;0\n8;0;3", {"event": "falhas"}, ["'suspensões'", "count="]),
        ("inicio;fim\n13/1/21;Ignorado", REGISTRY, ["Linha 2", "'Ignorado'"]),
        ("inicio;fim;contato\n13/1/21;;1/5/21", REGISTRY, ['end=["fim", "contato"]']),
        ("inicio;contato\n13/1/21;1/5/21", REGISTRY | {"end": "contato"}, ["event="]),
        (
            "inicio;fim;status\n13/1/21;;perda",
            REGISTRY | {"censored_value": "perda"},
            ["Linha 2", "'perda'"],
        ),
        (with_column(1, 2, 9), {"group": "x"}, ["Linha 4", "'9'"]),
        (with_column("a", "Ignorado"), {"group": "x"}, ["Linha 3", "'Ignorado'", "complete"]),
        ("tempo;status\n5;1\n9999;0\n30;1", {}, ["Linha 3", "'9999'"]),
        ("tempo;evento;lotes\n1.250;1;1,5\n2.375;0;b", {}, ["Linha 2", "1250", "decimal="]),
        ("tempo;evento;x;y\n1.250;1;1,5;2.5", {}, ["Linha 2", "1250", "decimal="]),
        ("left;right\n1;2\n3;999\n4;6", {}, ["Linha 3", "'999'"]),
        ("t;status;x\n99;1;3\n8;0;99", {"covariates": "x", "missing": 99}, ["Linha 2", "'t'"]),
        (with_column("Não", "Nao"), {"covariates": "x"}, ["Linha 3", "'Não' e 'Nao'"]),
        (with_column("Químio", "quimio"), {"group": "x"}, ["'Químio' e 'quimio'"]),
        (with_column("M", "F", "Masculino"), {"covariates": "x"}, ["'M' e 'Masculino'"]),
        (with_column("70 kg", "154 g"), {"covariates": "x"}, ["'g', 'kg'", "categoria"]),
        (with_column("13/01/2020", "14/01/2020"), {"covariates": "x"}, ["é uma data"]),
        (with_column("vivo", "óbito", name="como saiu"), {}, ["'status'", "'como saiu'"]),
        (with_column(0, 1, name="óbito 5 anos"), {}, ["'status'", "'óbito 5 anos'"]),
        (with_column(3, 7, name="tempo livre"), {}, ["'tempo'", "'tempo livre'"]),
        (with_column(3, 7, name="Frequência"), {}, ['count="Frequência"']),
        ("inicio;fim;situação\n13/1/21;1/5/21;alta\n14/1/21;;vivo", REGISTRY, ["'situação'"]),
        ("inicio;fim;status\n01/02/21;05/06/21;1", DATES, ["Linha 2", "dayfirst=False"]),
        ("inicio;fim;status\n01022021;05062021;1", DATES, ["Linha 2", "dayfirst=False"]),
        ("inicio;fim;status\n15/03/1950;15/03/66;1", DATES, ["Linha 2", "2066"]),
        ("id;tempo\na;5\nb;8\nc;9\nMáximo;9\nMínimo;5", {"event": None}, ["Linha 5", "'Máximo'"]),
        ("id;tempo\na;5\nb;8\nc;9\nTotal geral;30", {"event": None}, ["Linha 5", "resumo"]),
        ("tempo\n1\n2\n3\n4\n5\n15", {"event": None}, ["Linha 7", "soma"]),
        ("tempo,status\n1,5,1\n2,8,0\n3,2,1", {}, ["linha 2", "número da linha"]),
    ],
)
def test_a_guess_that_could_be_wrong_is_said_aloud(save, text, options, mentions):
    data, said = attempt(save(text), **options)
    assert data is not None, said
    assert [word for word in mentions if word not in said[0]] == [], said


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (with_column(30, 85, 99, 70), {"covariates": "x"}),
        (with_column(-1, 0, 1), {"covariates": "x"}),
        (with_column(0.5, 1.5, 9), {"covariates": "x"}),
        (with_column(45, 999, 60), {"covariates": "x", "missing": {"X": []}}),
        (with_column("A", "A-", "A+", "AB"), {"covariates": "x"}),
        (with_column("1a", "2a", "2b"), {"covariates": "x"}),
        (with_column("+", "-"), {"group": "x"}),
        (with_column("none", "chemo"), {"group": "x"}),
        (with_column(0, 1, name="performance status"), {}),
        (with_column("13/01/2020", "14/01/2020", name="data do óbito"), {}),
        (with_column(0, 1, name="recidiva"), {"event": "status"}),
        ("tempo;status\n5;1\n999;0\n600;1", {}),
        ("inicio;fim;status\n01/02/21;05/06/21;1", DATES | {"dayfirst": True}),
        ("inicio;fim;status\n01/02/21;05/06/21;1\n13/02/21;05/06/21;1", DATES),
        ("inicio;fim;status\n03/02/21;02/03/21;1", DATES),  # month first, it would end too soon
        ("inicio;fim;status\n2021-02-01;2021-06-05;1", DATES),
        ("t;status;dose\n5;1;Alta\n8;0;Baixa\n20;1;Média", {"group": "dose"}),
    ],
)
def test_no_alarm_where_there_is_no_doubt(save, text, options):
    assert attempt(save(text), **options)[1] == []


def test_dates_that_a_spreadsheet_half_converted(save):
    start = dt.date(2019, 1, 1)
    ends = [dt.date(2020, month, 3) for month in (5, 7, 9)] + ["25/03/2020"]
    path = save({"dados": [["inicio", "fim", "status"], *([start, end, 1] for end in ends)]})
    assert "Linha 5, coluna 'fim': '25/03/2020' ficou como texto" in attempt(path, **DATES)[1][0]


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("time,status\n5,2\n8,1", {}),
        ("tempo;status\n5;óbito\n8;vivo\n9;transferido", {}),
        ("tempo;status\n5;1\n8;2\n9;0", {"event_value": 3}),
        ("tempo;status;óbito\n5;1;0", {"event_value": 1}),
        ("tempo;situação\n5;óbito\n8;vivo", {}),
        ("tempo\n5\n8", {}),
        ('"","ttr","relapse"\n"1",182,0\n"2",14,1', {}),
        ("id;diagnóstico;saída;status\n1;13/01/2020;14/02/2020;1", {}),
        ("id,start,stop,event\n1,0,49,1\n2,35,38,0", {}),
        ("a,b,event\n0,49,1\n35,38,0", {"start": "a", "end": "b"}),
        ("tempo;status\n1.250;1\n980;0", {}),
        ("tempo;status;Tratamento\n5;1;a", {"group": "tratamneto"}),
        ("tempo;status;idade;sexo\n5;1;4;F", {"covariates": ["sexo", "idadde"]}),
        ("tempo;status\n5;1", {"sheet": "Plan1"}),
        (with_column("a", ""), {"group": "x"}),
        (with_column(1, "2B", "4A"), {"covariates": "x"}),
        (with_column(7, 8, 7, name="id"), {}),
        ("tempo;Ainda amamenta?\n5;Não\n8;Sim", {}),
        ("tempo;óbito\n5;X\n8;", {}),
        ("tempo;status\n5;óbito\n8;vivo\n9;morto", {"event_value": "óbito"}),
        ("inicio;fim;contato\n13/1/21;;1/5/21\n13/1/21;2/2/21;", DATES),
        (with_column("a", "NA"), {"group": "x"}),
        (with_column(45, "recusou", 60), {"covariates": "x"}),
        (with_column(45, 999, 60), {"covariates": "x", "missing": [88]}),
        (with_column(4.5, 99.9, 6.1), {"covariates": "x"}),
        ("t;status;x\n99;1;3\n8;0;99", {"covariates": "x", "missing": 99}),
        ("tempo;status\n5;1\n9999;0\n30;1", {}),
        ("tempo;status;freq\n5;1;3", {}),
        ("inicio;fim;status\n02/15/2021;03/01/2021;1", DATES),
        ("inicio;fim;status\n02/03/2021;03/02/2021;1", DATES),
        ("inicio;fim\n15/02/2021;\n16/02/2021;20/02/2021", DATES),
        ('tempo;status;"a ""b"" \\c"\n5;1;x', {"group": 'a "b" \\d'}),
        ({"A": [["tempo", "status"], [5, 1]], "B": [["tempo", "status"], [7, 0]]}, {}),
    ],
    ids=lambda value: str(value)[:30],
)
def test_each_call_that_is_offered_works(save, text, options):
    calls = offered(attempt(save(text), **options)[1][0])
    assert calls
    for call in calls:
        assert len(eval(call, {"sl": sl})) > 0  # and with no warning


def test_an_offered_call_means_what_it_says(save):
    [message] = attempt(save("time,status\n5,2\n8,1"))[1]
    assert "Se o evento é '2':\n    " + offered(message)[1] in message
    assert rows(eval(offered(message)[1], {"sl": sl})) == ([5, 8], [1, 0])


@pytest.mark.parametrize(
    ("cells", "missing", "expected"),
    [
        ([45, 999, "999,0", 60], 999, [45, nan, nan, 60]),
        (["1,5", "9.999", 60], [9999], [1.5, nan, 60]),
        ([45, "Recusou", -9], ["recusou", -9], [45, nan, nan]),
        (["F", 9, "M", "X"], [9, "X"], ["F", nan, "M", nan]),
        (["none", "chemo"], {"X": "none"}, [nan, "chemo"]),
        (["Sim", "Não sabe", "Ignorada", "S/I", "."], None, ["Sim", nan, nan, nan, nan]),
        ([0, 1, 2], [0], [nan, 1, 2]),
    ],
)
@pytest.mark.parametrize("copies", [1, 60])
def test_missing(read, cells, missing, expected, copies):
    header, *lines = with_column(*cells).splitlines()
    data = read("\n".join([header, *lines * copies]), covariates="x", missing=missing)
    pd.testing.assert_frame_equal(data.covariates, pd.DataFrame({"x": expected * copies}))


def test_missing_by_column_and_in_a_dataframe():
    frame = pd.DataFrame({"t": [5, 8, 9], "a": [99, 98, 97], "b": [1, 99, 2]})
    data = sl.read(frame, event=None, covariates=["a", "b"], missing={"b": 99})
    assert data.covariates.fillna(-1).to_dict("list") == {"a": [99, 98, 97], "b": [1, -1, 2]}


def test_a_dataframe_keeps_its_words_with_a_warning():
    frame = pd.DataFrame({"t": ["5+", "8"], "fumo": ["Sim", "Ignorado"]})
    data, [said] = attempt(frame, covariates="fumo")
    assert data.covariates["fumo"].tolist() == ["Sim", "Ignorado"]
    mended = eval(offered(said)[0], {"sl": sl, "tabela": frame})
    assert mended.covariates["fumo"].isna().tolist() == [False, True]


def test_a_missing_end_is_open(read):
    assert read("left;right\n1;2\n3;999", missing=[999]).right.tolist() == [2, inf]


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["45%", "60,5 %", ""], [45, 60.5, nan]),
        (["R$ 1.200,50", "R$ 980"], [1200.5, 980]),
        (["1 ano", "12 anos"], [1, 12]),
        (["10 mg", "20 mg"] * 2, ["10 mg", "20 mg"] * 2),
    ],
)
def test_numbers_with_a_unit(read, cells, expected):
    with pytest.warns(sl.SurvlibWarning, match="número com unidade"):
        data = read(with_column(*cells), covariates="x")
    pd.testing.assert_frame_equal(data.covariates, pd.DataFrame({"x": expected}))


@pytest.mark.parametrize(
    "blank", ["", "/  /", "__/__/____", "NA", "00/00/0000", "99999999", "vivo"]
)
@pytest.mark.parametrize("closing", ["31/12/2021", "2021-12-31", dt.date(2021, 12, 31)])
def test_who_has_no_end_is_censored_at_the_closing(read, blank, closing):
    text = f"inicio;fim\n21/12/2021;{blank}\n13/12/2021;31/12/2021 12:00"
    assert rows(read(text, **DATES, closing=closing, missing="vivo")) == ([10, 18.5], [0, 1])


def test_a_status_has_the_last_word_in_a_registry(read):
    text = "inicio;fim;status\n21/12/2021;;\n21/12/2021;;vivo\n" + "21/12/2021;24/12/2021;{}\n" * 2
    assert rows(read(text.format("vivo", "óbito"), **REGISTRY)) == ([10, 10, 3, 3], [0, 0, 0, 1])


@pytest.mark.parametrize("closing", [None, "31/12/2021"])
def test_a_date_of_death_beside_one_of_last_contact(read, closing):
    text = "inicio;óbito;contato\n13/1/21;20/1/21;15/1/21\n13/1/21;;27/1/21"
    options = {"start": "inicio", "end": ["obito", "contato"], "closing": closing}
    assert rows(read(text, **options, unit="semanas")) == ([1, 2], [1, 0])


@pytest.mark.parametrize(("unit", "time"), [("horas", 35064), ("meses", 48), ("anos", 4)])
def test_dates_give_the_unit_that_is_asked_for(read, unit, time):
    data = read("inicio;fim;status\n13/01/2017;13/01/2021;1", **DATES, unit=unit)
    assert (data.time.tolist(), data.unit) == ([pytest.approx(time)], unit)


@pytest.mark.parametrize(
    ("codes", "censored", "event"),
    [("X,", "", [1, 0]), ("1,0", 1, [0, 1]), ("2,1", 1, [1, 0]), ("vivo,alta", "alta", [0, 0])],
)
def test_of_two_codes_the_censorings_may_be_named(read, codes, censored, event):
    text = "tempo;censura\n5;{}\n8;{}".format(*codes.split(","))
    assert rows(read(text, censored_value=censored))[1] == event


def test_a_covariate_in_c_is_read_as_categories(read):
    data = read(with_column(1, "2B", "", "9 - Ignorado", "01"), covariates=["C(x)"])
    assert data.covariates["x"].dropna().tolist() == ["1", "2B", "01"]
    data = read(with_column(1, 2, name="C(%)"), covariates=["C(%)"])
    assert data.covariates["C(%)"].tolist() == [1, 2]


def test_an_event_after_the_closing_is_a_censoring_at_it(read):
    with pytest.warns(sl.SurvlibWarning, match="Linha 2.*depois de closing"):
        assert rows(read("inicio;fim\n21/12/2021;15/01/2022", **REGISTRY)) == ([10], [0])


@pytest.mark.parametrize(
    ("start", "end", "dayfirst"),
    [
        ("5032021", "17032021", None),
        ("20210305", "20210317", None),
        ("03052021", "03172021", False),
        ("05mar2021", "17MAR2021", None),
    ],
)
def test_dates_without_separators(read, start, end, dayfirst):
    assert rows(read(f"inicio;fim;status\n{start};{end};1", **DATES, dayfirst=dayfirst))[0] == [12]


@pytest.mark.parametrize(
    "content",
    [
        "2,5 1\n4 0",
        "2,5;1\n4;0;\n",
        "Lote sete\nttf,cens\n2.5,1\n4,0",
        {"dados": [[], [None, 2.5, 1], [None, 4, 0]]},
    ],
    ids=str,
)
def test_names_stand_for_the_header(read, content):
    assert rows(read(content, names=["tempo", "status"])) == ([2.5, 4], [1, 0])


def test_names_for_a_dataframe():
    assert rows(sl.read(pd.DataFrame([[2.5, 1]]), names=("tempo", "status"))) == ([2.5], [1])


@pytest.mark.parametrize(
    "text",
    [
        "id\ttempo status\n1\t2.5 1\n2\t4\t0",
        "id tempo status\n1\t2.5\t1\n2\t4\t0",
        "tempo\tstatus\tx y\n2.5\t1\t0\t0\n4\t\t0\t0\t0",
        "nome completo\ttempo\tstatus\nAna\t2.5\t1\nRui Sá Neto\t4\t0",
        "Tempo (h)\tstatus\n1\t2.5\t1\n2\t4\t0",
    ],
)
def test_tabs_and_spaces(read, text):
    assert rows(read(text)) == ([2.5, 4], [1, 0])


def test_counts(read):
    data = read("tempo;status;n;g\n5;1;2;a\n6;1;0;b\n8;0;1;a", count="n", group="g")
    assert (rows(data), data.groups) == (([5, 5, 8], [1, 1, 0]), ["a"])
    assert len(read("left;right;n\n0;2;3\n2;;4", count="n")) == 7


@pytest.mark.parametrize(
    ("text", "options", "mentions"),
    [
        ("tempo;status;n\n5;1;2\n6;1;1,5", {"count": "n"}, ["Linha 3", "'1,5'", "contagem"]),
        ("tempo;status;n\n5;1;2\n6;1;", {"count": "n"}, ["Linha 3", "falta"]),
        ("tempo;status\n5;1\n999;0", {"missing": {"tempo": 999}}, ["Linha 3", "último contato"]),
        ("tempo;status\n5;1\n7;9", {"missing": 9, "event_value": 1}, ["Linha 3", "'9'"]),
        (with_column("a", "X"), {"group": "x", "missing": "x"}, ["Linha 3", "complete"]),
        (with_column(1), {"missing": {"idade": 9}}, ["'idade'", "missing="]),
        ("inicio;fim;status\n13/1/21;;1", REGISTRY, ["Linha 2", "falta a data", "'status'"]),
        ("inicio;fim\n13/1/22;", REGISTRY, ["Linha 2", "closing="]),
        ("inicio;fim\n13/1/55;", REGISTRY, ["Linha 2", "2055"]),
        ("inicio;fim\n13/1/21;#REF!", REGISTRY, ["Linha 2", "#REF!"]),
        ("inicio;fim\n13/1/21;", DATES | {"closing": 2021}, ["closing", "2021"]),
        ("tempo\n5+", {"closing": "31/12/2021"}, ["closing=", "start="]),
        ("1 5 1\n2 8 0", {"names": ["tempo", "status"]}, ["2 nomes", "names="]),
        ("5;1\n8;0", {"names": ["id", "tempo", "status"]}, ["3 nomes", "2 células"]),
        ("5;1", {"names": "tempo"}, ["names"]),
        ("5;1\n8;0", {}, ["names="]),
        ("id,tempo,status\n1,2,5,1\n2,3,5,0\n3,7,5,1", {}, ["Linha 2", "vírgula decimal"]),
        ("id;tempo\na;5\nb;8+\nc;12\nMédia;8,5", {}, ["Linha 5", "média"]),
        ("id;tempo\na;5\nb;8\nc;11\nDP;3", {"event": None}, ["Linha 5", "desvio padrão"]),
    ],
)
def test_refusals(read, text, options, mentions):
    refused(mentions, read, text, **options)
