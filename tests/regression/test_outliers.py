"""One wild covariate value must not hide an estimate that exists."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from support import ROOT, larynx_with

import survlib as sl

pytestmark = pytest.mark.filterwarnings("error")
LARYNX = sl.load("larynx")
FIRST, LAST = LARYNX.time.argmin(), LARYNX.time.argmax()  # a death, and a censoring
IN_R = pd.read_csv(ROOT / "tests" / "reference" / "outliers.csv", index_col="id")["values"]


def eight(x, event=None):
    return sl.Lifetimes(range(1, 9), event, covariates={"x": x})


def with_ages(ages, entry=None):
    covariates = LARYNX.covariates.astype(float)
    covariates.loc[list(ages), "age"] = list(ages.values())
    return sl.Lifetimes(LARYNX.time, LARYNX.event, entry=entry, covariates=covariates)


def assert_as_in_r(model, record):
    found = [own[term] for own in (model.params, model.se) for term in ("age", "stage")]
    assert [*found, model.loglik] == approx(np.array(IN_R[record].split(), float))


@pytest.mark.parametrize("wild", [999, pytest.param(1e12, marks=pytest.mark.slow)])
def test_in_no_risk_set(wild):
    model = sl.cox(eight([wild, 3, 1, 2, 2, 0, 1, 0], [0] + [1] * 7), "x")
    without = sl.cox(sl.Lifetimes(range(2, 9), covariates={"x": [3, 1, 2, 2, 0, 1, 0]}), "x")
    assert model.params["x"] == approx(1.335697, abs=5e-7)
    assert model.tests().to_numpy() == approx(without.tests().to_numpy())
    assert model.proportionality().to_numpy() == approx(without.proportionality().to_numpy())
    assert model.residuals() == approx([0, *without.residuals()])


@pytest.mark.parametrize("wild", [500, pytest.param(999999, marks=pytest.mark.slow)])
def test_the_curve_after_the_outlier_has_failed(wild):
    model = sl.cox(eight([wild, 3, 1, 2, 2, 0, 1, 0]), "x")
    assert model.at(x=1).survival(3).value == approx(0.869907, abs=5e-7)


def test_the_curve_ends_where_only_an_outlier_of_no_risk_is_left_to_fail():
    curve = sl.cox(eight([4, 3, 1, 2, 2, 0, 1, -999]), "x").at(x=1)
    assert curve.survival(7).value > 0
    assert (curve.survival(8).value, curve.cumulative_hazard(8).value) == (0, np.inf)
    assert np.isfinite(curve.mean().se)


def test_a_survivor_that_the_model_finds_immortal():
    model = sl.aft(eight([4, 3, 1, 2, 2, 0, 1, -999999], [1] * 7 + [0]), "x")
    assert model.params["x"] == approx(-0.478114, abs=5e-7)
    assert model.residuals().time[-1] == 0
    assert model.residuals("dfbeta").iloc[-1].tolist() == [0, 0, 0]


@pytest.mark.slow
@pytest.mark.parametrize("record", ["efron", "breslow", "entry"])
def test_cox_with_an_outlier_at_each_end(record):
    entry = LARYNX.time * (np.arange(90) % 3) / 4 if record == "entry" else None
    data = with_ages({FIRST: 999999, LAST: -999999}, entry)
    assert_as_in_r(sl.cox(data, "age + stage", record.replace("entry", "efron")), record)


@pytest.mark.parametrize("law", [sl.Weibull, sl.LogNormal, sl.LogLogistic, sl.Exponential])
def test_each_law(law):
    assert_as_in_r(sl.aft(with_ages({LAST: -1e9}), "age + stage", law), law.__name__)


def test_an_outlier_against_the_trend_is_not_left_out():
    assert_as_in_r(sl.cox(with_ages({LAST: 999999}), "age + stage"), "against")


def test_cox_snell_residuals_with_late_entry():
    residuals = sl.aft(with_ages({LAST: -999999}, LARYNX.time / 2), "age + stage").residuals()
    assert np.sum(residuals.time - residuals.entry) == approx(50)  # the intercept's equation


def test_an_outlier_in_two_columns_makes_them_neither_collinear_nor_nested():
    wild = {name: x.mask(x.index == LAST, -1e10) for name, x in LARYNX.covariates.items()}
    data = larynx_with(**wild, side=[0, 1] * 45)
    assert_as_in_r(sl.aft(data, "age + stage"), "Weibull")
    with pytest.raises(sl.DataError, match="não é um caso particular"):
        sl.likelihood_ratio_test(sl.aft(data, "age"), sl.aft(data, "stage + side"))


def test_an_outlier_does_not_hide_a_level_without_events():
    spared = ~LARYNX.event & (np.arange(90) % 3 == 0)
    data = larynx_with(age=with_ages({LAST: -999999}).covariates["age"], spared=spared)
    with pytest.raises(sl.FitError, match="finita para spared:"):
        sl.aft(data, "age + spared")


@pytest.mark.slow
def test_risks_wider_apart_than_a_float_holds():
    """With one pair out of order among n, ℓ → −β + (n − 1)·log(1 − e^(−β)), and so e^β → n."""
    data = sl.Lifetimes(np.arange(1000) + 1, covariates={"x": -np.r_[2, 1, 3:1001]})
    assert np.exp(sl.cox(data, "x").params["x"]) == approx(1000, rel=2e-3)
