"""Formulas, covariates and subjects as a student writes them, right and wrong."""

import re

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from support import larynx_with

import survlib as sl

pytestmark = pytest.mark.filterwarnings("error")
LARYNX, VETERAN = sl.load("larynx"), sl.load("veteran")
AGE, STAGE = LARYNX.covariates["age"], LARYNX.covariates["stage"]
BOTH = pytest.mark.parametrize("regress", [sl.cox, sl.aft])


def refused(text):
    return pytest.raises(sl.DataError, match=re.escape(text))


def assert_is_age_and_stage(data, formula, subject):
    """R's values at age 60 and stage 4."""
    s, median = sl.cox(data, formula).at(subject), sl.aft(data, formula).at(subject).quantile(0.5)
    assert (s.survival(3).value, s.survival(3).se) == approx((0.3821155137, 0.1251731896))
    assert (median.value, median.se) == approx((1.845143706, 0.5482817886))


@pytest.mark.parametrize(
    "name", ["p", "shape", "mu", "values", "self", "scale", "type", "índice", "ph.ecog", "a (b) c"]
)
def test_any_name_serves(name):
    term = f"`{name}`" if " " in name else name
    data, subject = larynx_with(**{name: AGE}), {name: 60, "stage": 4}
    assert_is_age_and_stage(data, f"{term} + C(stage)", subject)


def test_names_with_spaces_inside_functions():
    data = larynx_with(**{"idade em anos": AGE, "o estágio": STAGE})
    formula = "center(`idade em anos`) + C(`o estágio`)"
    assert_is_age_and_stage(data, formula, {"idade em anos": 60, "o estágio": 4})
    with refused("o estágio não tem o nível 7"):
        sl.cox(data, formula).at({"idade em anos": 60, "o estágio": 7})


@pytest.mark.parametrize(
    "formula",
    [
        "center(age) + C(stage)",
        "scale(age / 10) + C(stage, contr.treatment(base=4))",
        "poly(age, 1) + C(stage, contr.sum)",
        "np.abs(age - 0.5) + C( stage )",
        "age + I(stage == 2) + I(stage == 3) + C(stage > 3)",
    ],
)
def test_other_ways_to_write_one_model(formula):
    assert_is_age_and_stage(LARYNX, formula, {"age": 60, "stage": 4})


@pytest.mark.parametrize(
    ("age", "stage", "term"),
    [
        (AGE.astype("Int64"), STAGE.astype("Int64"), "C(stage)"),
        (AGE.astype("Float32"), STAGE.astype("string"), "C(stage)"),
        (AGE.astype(object), STAGE.astype(float), "C(stage)"),
        (AGE.astype("uint8"), pd.Categorical(STAGE, [4, 9, 3, 2, 1], ordered=True), "stage"),
    ],
)
def test_any_dtype_serves(age, stage, term):
    data = larynx_with(age=age, stage=stage)
    assert_is_age_and_stage(data, f"age + {term}", {"age": 60, "stage": 4})


@pytest.mark.parametrize("x", [AGE.astype("int8"), AGE * 10**8], ids=["int8", "large"])
def test_powers_of_integers_do_not_overflow(x):
    expected = sl.cox(larynx_with(x=AGE**2.0), "x").loglik
    assert sl.cox(larynx_with(x=x), "I(x**2)").loglik == approx(expected)


@pytest.mark.parametrize(
    ("formula", "in_r"),
    [
        ("age * C(stage)", [-184.5311234, -138.5118921]),
        ("bs(age, df=4)", [-192.8500804, -146.8464611]),
        ("log(age) + stage", [-189.2228597, -142.968607]),
    ],
)
def test_interactions_and_transformations(formula, in_r):
    cox, aft = sl.cox(LARYNX, formula), sl.aft(LARYNX, formula)
    assert [cox.loglik, aft.loglik] == approx(in_r)
    subject = LARYNX.covariates.iloc[70].to_dict()
    own = aft.at(subject).cumulative_hazard(LARYNX.time[70]).value
    assert own == approx(aft.residuals().time[70])


@BOTH
@pytest.mark.parametrize(
    "column",
    [
        [1.0, 2.0, np.nan],
        [1, 2, None],
        ["a", "b", None],
        pd.array([1, 2, pd.NA], dtype="Int64"),
        pd.array([True, False, pd.NA], dtype="boolean"),
        pd.Categorical(["a", "b", None]),
    ],
)
def test_a_missing_value_matters_only_where_it_is_used(regress, column):
    data = larynx_with(x=pd.concat([pd.Series(column)] * 30, ignore_index=True))
    assert regress(data, "age").params == regress(LARYNX, "age").params
    for formula in ("age + x", "C(x)", "center(x * 2)"):
        with refused("x, linha 3: falta o valor (30 ao todo)"):
            regress(data, formula)


@BOTH
@pytest.mark.parametrize(
    ("formula", "message"),
    [
        ("idade", "não têm a coluna 'idade'. Há: 'stage', 'age'"),
        ("center(idade)", "não têm a coluna 'idade'"),
        ("group", "não têm a coluna 'group'"),
        ("C(Stáge)", "Escreva 'stage'"),
        ("time ~ age", "só com as covariáveis"),
        (["age"], "só com as covariáveis"),
        ("age +", "Não entendi"),
        ("age stage", "Não entendi"),
        ("C(stage", "Não entendi"),
        ("age, stage", "Não entendi"),
        ("factor(stage)", "não conhece a função factor"),
        ("np.foo(age)", "np.foo(age)"),
        ("I(age^2)", "I(age**2)"),
        ("age - 1", "intercepto"),
        ("0 + age", "intercepto"),
        ("age + stage + months", "months é colinear com age:"),
        ("C(stage) + stage", "stage é colinear com C(stage)[T.2], C(stage)[T.3], C(stage)[T.4]"),
        ("age + one", "one é constante"),
        ("age + sex", "sex tem um só nível"),
        ("log(age - 41)", "log(age - 41) vale -inf, na linha 83"),
        ("sigma", "sigma é o nome de um parâmetro"),
    ],
)
def test_a_bad_formula(regress, formula, message):
    data = larynx_with(months=12 * AGE + 6, one=[0.1] * 90, sex=["m"] * 90, sigma=AGE)
    with refused(message):
        regress(data, formula)


@BOTH
def test_more_terms_than_rows(regress):
    columns = {"a": [0, 1, 5], "b": [1, 0, 2], "c": [4, 4, 1], "d": [9, 1, 2]}
    with refused("c é colinear com a, b"):
        regress(sl.Lifetimes([1, 2, 3], covariates=columns), "a + b + c + d")


@BOTH
@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"celltype": "oat"}, "celltype não tem o nível 'oat'. Há: 'adeno', 'large'"),
        ({"group": "placebo"}, "group não tem o nível 'placebo'"),
        ({"centre": 3}, "centre não tem o nível 3. Há: 0, 1, 2"),
        ({"centre": pd.NA}, "centre não tem o nível <NA>"),
        ({"centre": [1, 2]}, "centre não tem o nível [1, 2]"),
        ({"old": 2}, "old não tem o nível 2. Há: False, True"),
        ({"karno": "60"}, "karno deve ser um número finito"),
        ({"karno": np.nan}, "karno deve ser um número finito"),
        ({"karno": 15_000}, "longe demais"),
        ({"carno": 60}, "não têm a coluna 'carno'"),
    ],
)
def test_a_bad_subject(regress, change, message):
    more = VETERAN.covariates.assign(old=VETERAN.covariates["age"] > 60, centre=np.arange(137) % 3)
    data = sl.Lifetimes(VETERAN.time, VETERAN.event, group=VETERAN.group, covariates=more)
    model = regress(data, "group + celltype + karno + old + C(centre)")
    subject = {"group": "test", "celltype": "large", "karno": 60, "old": True, "centre": 1}
    with refused(message):
        model.at(subject | change)


@BOTH
@pytest.mark.parametrize("cell", [1j, [1, 2]])
def test_a_covariate_that_is_neither_a_number_nor_text(regress, cell):
    with refused("x deve ter um número real ou um texto"):
        regress(larynx_with(x=pd.Series([cell] * 90)), "age + x")


@BOTH
def test_arithmetic_on_a_category_is_explained_in_portuguese(regress):
    with pytest.raises(sl.DataError, match=r"Categorias não entram em contas: 'celltype'\.$"):
        regress(VETERAN, "log(celltype)")


@BOTH
def test_a_value_too_large_for_a_float(regress):
    with refused("age deve ser um número finito"):
        regress(LARYNX, "age").at(age=10**400)


def test_the_limits_of_a_term_named_p_are_not_those_of_a_probability():
    named = sl.aft(larynx_with(p=AGE), "p").intervals().loc["p"]
    assert named["low"] == approx(named["estimate"] - 1.959964 * named["se"])
    assert named["low"] < 0


@BOTH
def test_a_subject_lacks_a_value(regress):
    with refused("Falta o valor de 'stage'"):
        regress(LARYNX, "age + stage").at(age=60)


@BOTH
@pytest.mark.parametrize(
    "formula", ["I(age > age.median())", "I(age - np.mean(age))", "I(age / age.std())"]
)
def test_a_subject_is_not_taken_for_its_own_sample(regress, formula):
    model = regress(LARYNX, formula)
    with refused("resume uma coluna inteira"):
        model.at(age=80)


def test_bad_strata():
    with refused("group[T.test] é constante em cada estrato"):
        sl.cox(VETERAN, "karno + group", strata=["celltype", "group"])
    with refused("não têm a coluna 'cell'"):
        sl.cox(VETERAN, "karno", strata="cell")
    with refused("strata deve ser o nome"):
        sl.cox(VETERAN, "karno", strata=VETERAN.covariates["celltype"])
    model = sl.cox(larynx_with(s=[1, "a"] * 45), "age", strata="s")
    with refused("Falta o valor de 's'"):
        model.at(age=60)
    with refused("s não tem o nível 'b'"):
        model.baseline(s="b")


def test_data_and_options_that_do_not_suit():
    with refused("sl.aft"):
        sl.cox(sl.load("breast_cosmesis"), "group")
    with refused("breslow"):
        sl.cox(LARYNX, "age", ties="exact")
    with refused("sl.LogNormal"):
        sl.aft(LARYNX, "age", sl.Lomax)
    with refused("linha 2"):
        sl.aft(sl.Lifetimes([1, 0, 2, 3], group=list("abab")), "group")
