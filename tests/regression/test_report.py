"""Reference levels, and the table in words. The numbers are R's."""

import re

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats
from support import larynx_with

import survlib as sl

pytestmark = pytest.mark.filterwarnings("error")
AGE = sl.load("larynx").covariates["age"]
DATA = larynx_with(sexo=["F", "M"] * 45, idoso=AGE > 65, **{"peso (kg)": np.arange(90) % 7 + 60})
STAGE_4 = {sl.cox: (1.70597961, 0.4219133307), sl.aft: (-1.544076084, 0.3632661892)}


@pytest.mark.parametrize("regress", STAGE_4)
def test_the_first_stage_against_the_fourth(regress):
    model, (beta, se) = regress(DATA, "age + C(stage)", reference={"stage": 4}), STAGE_4[regress]
    assert model.terms == ["age", "C(stage)[T.1]", "C(stage)[T.2]", "C(stage)[T.3]"]
    report = model.report(level=0.9)
    assert list(report) == ["variable", "level", "ratio", "low", "high", "pvalue"]
    assert report["level"].tolist() == ["por unidade", "4 (referência)", "1", "2", "3"]
    assert report.iloc[1, 2:].tolist() == approx([1, np.nan, np.nan, np.nan], nan_ok=True)
    ratios = np.exp([-beta, *stats.norm.interval(0.9, -beta, se)])
    assert report.iloc[2, 2:5].tolist() == approx(ratios)
    assert report["pvalue"][2] == approx(2 * stats.norm.sf(abs(beta) / se))


def test_a_reference_changes_no_curve_and_no_other_use_of_its_column():
    model = sl.cox(DATA, "age + C(stage)", reference={"stage": "3"})
    assert model.at(age=60, stage=4).survival(3).value == approx(0.3821155137)
    assert sl.cox(DATA, "C(stage) + age:stage", reference={"stage": 2}).terms[3:] == ["age:stage"]


@pytest.mark.parametrize(
    ("formula", "reference", "message"),
    [
        ("C(stage)", {"stage": 7}, "stage não tem o nível 7. Há: 1, 2, 3, 4"),
        ("stage", {"stage": 4}, "escreva C(stage)"),
        ("age", {"stage": 4}, "não está na fórmula"),
        ("C(stage)", {"estagio": 4}, "não têm a coluna 'estagio'"),
        ("C(stage, contr.sum)", {"stage": 4}, "já diz como comparar"),
        ("C(stage)", 4, "deve ser um dicionário"),
    ],
)
def test_a_bad_reference(formula, reference, message):
    with pytest.raises(sl.DataError, match=re.escape(message)):
        sl.cox(DATA, formula, reference=reference)


WORDS = {
    "idoso + I(stage >= 3)": """idoso: não (referência); idoso: sim;
        stage ≥ 3: não (referência); stage ≥ 3: sim""",
    "I(age / 10) + I(age**2) + log(`peso (kg)`)": """age: a cada 10 unidades (ler junto com age²);
        age²: por unidade (ler junto com age);
        logaritmo de peso (kg): por unidade""",
    "age * sexo": """age: por unidade, com sexo = F; sexo: F (referência); sexo: M, com age = 0;
        age × sexo: interação: M, por unidade""",
    "sexo / age": """sexo: F (referência); sexo: M, com age = 0; age: por unidade, com sexo = F;
        age: por unidade, com sexo = M""",
    "poly(age, 2) + C(sexo, contr.treatment(base='M'))": """polinômio de age: grau 1;
        polinômio de age: grau 2; sexo: M (referência); sexo: F""",
    "poly(age, 2, raw=True)": "polinômio de age: grau 1; polinômio de age: grau 2",
    "scale(age, scale=False)": "scale(age, scale=False): por unidade",
    "scale(age, False)": "scale(age, False): por unidade",
    "C(sexo, contr.sum)": "sexo: F contra a média dos níveis",
}


@pytest.mark.parametrize("formula", WORDS)
def test_terms_in_words(formula):
    report = sl.cox(DATA, formula).report()
    lines = report["variable"] + ": " + report["level"]
    assert lines.tolist() == re.split(r";\s+", WORDS[formula])


def test_a_spline_held_at_zero_is_named_as_written():
    report = sl.cox(DATA, "I(stage > 2)*bs(age, df=3)").report()
    assert report["level"][1] == "sim, com bs(age, df=3) = 0"


def test_the_table_says_what_the_ratio_is_of(tmp_path):
    hazards, times = (
        regress(DATA, "idoso", reference={"idoso": True}).report(level=0.9) for regress in STAGE_4
    )
    assert hazards["level"].tolist() == ["sim (referência)", "não"]
    for report, title in [(hazards, "Razão de riscos"), (times.round(2), "Razão de tempos")]:
        report.save(tmp_path / "table.csv", overwrite=True)
        saved = (tmp_path / "table.csv").read_text(encoding="utf-8-sig")
        for text in (repr(report), report._repr_html_(), saved):
            assert title in text
            assert text.count("(90%)") == 2
    assert "Razão de" not in repr(pd.concat([hazards, times]))
