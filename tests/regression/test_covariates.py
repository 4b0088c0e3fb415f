"""Columns that are not what they seem, the group's own name, and missing values."""

import re
from dataclasses import replace

import pandas as pd
import pytest
from pytest import approx
from support import larynx_with

import survlib as sl

pytestmark = pytest.mark.filterwarnings("error")
LARYNX = sl.load("larynx")
AGE, STAGE = LARYNX.covariates["age"], LARYNX.covariates["stage"]
DAYS = pd.to_timedelta(AGE, unit="D")
DATES = pd.Timestamp("2000-01-01") + DAYS
DISGUISED_AGES = {
    "text": AGE.astype(str),
    "decimal comma": AGE.astype(str) + ",0",
    "thousands": "0.0" + AGE.astype(str) + ",0",
    "percent": AGE.astype(str) + "%",
    "timedelta": DAYS,
    "datetime": DATES,
    "date": DATES.dt.date,
    "period": DATES.dt.to_period("D"),
    "day first": DATES.dt.strftime("%d/%m/%Y"),
    "year first": DATES.dt.strftime("%Y-%m-%d"),
}


def refused(text):
    return pytest.raises(sl.DataError, match=re.escape(text))


@pytest.mark.parametrize("kind", DISGUISED_AGES)
def test_the_conversion_that_is_offered_gives_the_numbers(kind):
    table = pd.DataFrame({"x": DISGUISED_AGES[kind]})
    with refused("escreva C(x)") as error:
        sl.cox(larynx_with(**table), "x")
    exec(re.search(r"dados: (.*)\. Para fazer", str(error.value))[1], {"tabela": table, "pd": pd})
    assert table["x"].tolist() == AGE.tolist()


def test_text_in_a_calculation_or_among_numbers():
    with refused("pd.to_numeric"):
        sl.aft(larynx_with(x=AGE.astype(str)), "log(x)")
    with refused("textos, como 'ND'"):
        sl.aft(larynx_with(x=["ND", *AGE.astype(str)[1:]]), "x")


@pytest.mark.parametrize(
    ("column", "term"),
    [
        (STAGE.astype(str), "C(x)"),
        (pd.to_timedelta(STAGE, unit="D"), "C(x)"),
        (pd.Categorical(STAGE.astype(str)), "x"),
        (STAGE.astype(str).replace("4", "4+"), "x"),
    ],
)
def test_what_is_meant_as_categories(column, term):
    assert sl.cox(larynx_with(x=column), f"age + {term}").loglik == approx(-187.7073649)  # R's


def test_a_few_codes_stay_categories_with_a_warning():
    with pytest.warns(sl.SurvlibWarning, match=r"pd\.to_numeric.*C\(x\)"):
        model = sl.cox(larynx_with(x=STAGE.astype(str)), "age + x")
    assert model.loglik == approx(-187.7073649)


def test_the_group_has_two_names():
    by_stage = larynx_with(estágio=STAGE).by("estágio")
    data = by_stage._with(replace(by_stage._rows, covariates=None))  # as a file's group is
    for used, given in [("estágio", "group"), ("group", "estágio")]:
        model = sl.aft(data, used, sl.Exponential, reference={given: 4})
        assert model.report()["variable"].tolist() == ["estágio"] * 4
        mean = LARYNX.time[STAGE == 2].sum() / LARYNX.event[STAGE == 2].sum()
        assert model.at({given: 2}).mean().value == approx(mean)
        assert len(sl.cox(data, "1", strata=used).baseline({given: 2}).data) == 17
    with refused("são a mesma coluna"):
        model.at(group=1, estágio=2)


def test_a_missing_value_is_named_by_its_place():
    data = larynx_with(x=AGE.mask(AGE.index == 50), y=AGE.mask(AGE.index == 60)).subset(STAGE > 1)
    for options in [{"formula": "x"}, {"formula": "age", "strata": "x"}]:
        with refused(f"x, {data._place(17)}: falta"):
            sl.cox(data, **options)
    with refused("data.complete('x', 'y')"):
        sl.aft(data, "log(y) + x")
