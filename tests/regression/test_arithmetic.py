"""Nothing that a student writes in a formula may vanish."""

import re

import numpy as np
import pytest
from formulaic import Formula
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from support import larynx_with

import survlib as sl
from survlib.regression.formula import read_formula

pytestmark = pytest.mark.filterwarnings("error")
LARYNX = sl.load("larynx")
VETERAN = sl.load("veteran")
AGE = LARYNX.covariates["age"]


def refused(text):
    return pytest.raises(sl.DataError, match=re.escape(text))


MEANT = {
    "age + age**2": "I(age**2)",
    "age^2": "I(age**2)",
    "age*age": "I(age**2)",
    "age:age": "I(age**2)",
    "age*age*age": "I(age**3)",
    "age*(age + sex)": "I(age**2)",
    "sex*age**2": "I(age**2)",
    "log(age)**2": "I(log(age)**2)",
    "age**0.5": "I(age**0.5)",
    "age**-1": "I(age ** (-1))",
    "sex + age - 60": "I(age - 60)",
    "age + 60": "I(age + 60)",
    "60 - age": "I(60 - age)",
    "age - 1": "I(age - 1)",
    "-age": "I(-age)",
    "2*age": "I(2*age)",
    "2:age": "I(2*age)",
    "age/10": "I(age/10)",
    "1/age": "I(1/age)",
    "age - sex": "I(age - sex)",
    "(age - 60)^2": "I((age - 60)**2)",
    "(age - age)/sex": "I((age - age)/sex)",
    "`peso (kg)`/age**2": "I(`peso (kg)`/age**2)",
    "sex + age > 60": "I(age > 60)",
    "I(age^2)": "I(age**2)",
    "I((age - 60)^2)": "I((age - 60)**2)",
}


@pytest.mark.parametrize("text", MEANT)
def test_the_calculation_that_was_meant_is_shown_and_accepted(text):
    known = ["age", "sex", "peso (kg)"]
    with refused(MEANT[text]):
        read_formula(text, known)
    assert len(read_formula(MEANT[text], known).terms) == 2


def terms_of(text):
    return [str(term) for term in read_formula(text, list("abcdefgh")).terms]


@pytest.mark.parametrize(
    "text",
    [
        *("", "1", "1 + a", "a + a", "(a + b)**2", "(a + b + c)^2 - a:b", "a*b", "a + a*b"),
        *(
            "a*b - a:b",
            "C(a)/b",
            "I(a > 0)/b",
            "b %in% a",
            "(a + b)*(a + c)",
            "a:b + log( c )",
            "{a/2}",
        ),
        "I((a > 0) ^ (b > 0))",
    ],
)
def test_a_sound_formula_has_formulaics_terms(text):
    assert terms_of(text) == [str(term) for term in Formula(text)]


@st.composite
def formulas(draw):
    """Each letter is written once, so that none can be removed on purpose."""
    parts = draw(st.permutations([*"abcde", "2", "0.5"]))[: draw(st.integers(2, 5))]
    while len(parts) > 1:
        at, sign = draw(st.integers(0, len(parts) - 2)), draw(st.sampled_from("+++**:/-^"))
        parts[at : at + 2] = [f"({parts[at]} {sign} {parts[at + 1]})"]
    return parts[0]


@given(formulas())
def test_whatever_is_accepted_keeps_every_letter_and_has_no_number_but_an_order(text):
    try:
        terms = terms_of(text)
    except sl.DataError as error:
        assert "I(" in str(error) or "não está na fórmula" in str(error)
    else:
        assert terms == [str(term) for term in Formula(text)]
        assert set("".join(terms)) - set("1:") == set(text) & set("abcde")
        assert not re.search(r"\d", text.replace(") ^ 2", ""))


@pytest.mark.parametrize(
    ("text", "by_hand"),
    [
        ("abs(age - 60)", lambda age: np.abs(age - 60)),
        ("min(age, 70)", lambda age: np.minimum(age, 70)),
        ("max(age - 60, 0)", lambda age: np.maximum(age - 60, 0)),
        ("round(age, -1)", lambda age: np.round(age, -1)),
        ("exp10(age / 50)", lambda age: 10 ** (age / 50)),
    ],
)
def test_functions_go_row_by_row(text, by_hand):
    design = sl.cox(LARYNX, text)._design
    assert design.matrix[:, 0] == approx(by_hand(AGE))
    assert design.row({"age": 77}) == approx([by_hand(77)])


def test_the_distance_from_60():
    assert sl.cox(LARYNX, "abs(age - 60)").params == approx({"abs(age - 60)": 0.048186}, abs=5e-7)


def test_the_minimum_of_a_column_is_not_that_of_one_subject():
    model = sl.cox(LARYNX, "I(age - min(age))")
    assert model._design.matrix[:, 0] == approx(AGE - 41)
    with refused("resume uma coluna inteira"):
        model.at(age=60)


@pytest.mark.parametrize(
    "name", ["peso (kg)", "idade ao diagnóstico", "IMC (kg/m²)", "nº", "d'água", "CA-125", "class"]
)
def test_an_awkward_name_needs_backticks_and_works_in_them(name):
    data = larynx_with(**{name: AGE})
    with refused(f'"stage + log(`{name}`)"'):
        sl.cox(data, f"stage + log({name})")
    model = sl.cox(data, f"stage + log(`{name}`)")
    assert model.terms == ["stage", f"log(`{name}`)"]
    assert model.loglik == approx(-189.2228597)  # R's


@pytest.mark.parametrize("text", ["peso (kg)", "peso(kg)", "Peso (kg)", "'peso (kg)'"])
def test_the_ways_to_forget_them(text):
    with refused('"`peso (kg)` + `peso (kg) ao nascer`"'):
        read_formula(f"{text} + peso (kg) ao nascer", ["peso (kg)", "peso (kg) ao nascer"])


@pytest.mark.parametrize("text", ["bs(age, df=4)", "bs(log(age), df=4)"])
def test_beyond_the_ends_of_a_spline(text):
    with refused("age = 40 está fora da faixa de 41 a 86"):
        sl.cox(LARYNX, text).at(age=40)


@pytest.mark.parametrize(
    "formula", ["(group + age)*group", "group*age*group", "group*(age + group)"]
)
def test_a_category_times_itself_loses_nothing(formula):
    data = sl.load("veteran")
    assert sl.cox(data, formula).loglik == pytest.approx(sl.cox(data, "group*age").loglik)


@pytest.mark.parametrize(("sign", "in_r"), [("+", 0.571244547), ("-", -0.323650417)])
def test_comparisons_count_as_0_and_1(sign, in_r):
    term = f"I((age > 60) {sign} (karno < 60))"
    assert sl.cox(VETERAN, term).params == approx({term: in_r})


@pytest.mark.parametrize(
    ("code", "values"),
    [
        ("has + dm", [0, 1, 1, 2]),
        ("-has * dm", [0, 0, 0, -1]),
        ("~has + dm", [1, 2, 0, 1]),
        ("has | dm", [0, 1, 1, 1]),
        ("~(has + dm)", [1, 0, 0, 0]),
    ],
)
def test_truth_tables(code, values):
    data = larynx_with(has=np.arange(90) % 4 > 1, dm=np.arange(90) % 2 > 0)
    design = sl.cox(data, f"I({code})")._design
    assert design.matrix[:4, 0].tolist() == values
    assert design.row({"has": True, "dm": True}) == values[3:]


@pytest.mark.parametrize("divisor", ["age", "I(age ** 2)"])
def test_a_measure_has_nothing_nested_in_it(divisor):
    with refused(f"I(karno/{divisor}). Se queria a interação, escreva karno + karno:{divisor}."):
        sl.cox(VETERAN, f"group + karno/{divisor}")


@pytest.mark.parametrize("term", ["celltype:age", "age:karno", "group"])
def test_removing_an_absent_term_that_is_no_calculation(term):
    with refused(f"Não há como retirar {term}, que não está na fórmula."):
        sl.cox(VETERAN, f"celltype + age - {term}")


def test_the_advice_for_a_collinear_spline_works():
    mended = "cr(age, df=3, constraints='center')"
    with refused(f"Escreva {mended}."):
        sl.cox(VETERAN, "cr(age, df=3)")
    in_r = -501.2102143  # ns(age, knots = quantile(unique(age), 1:2/3))
    assert sl.cox(VETERAN, mended).loglik == approx(in_r)
    with refused("Diminua o grau"):
        sl.cox(LARYNX, "bs(stage, df=4)")
