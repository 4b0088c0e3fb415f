"""Likelihood-ratio tests and AIC among regressions. The log-likelihoods are R's."""

import math

import pytest
from pytest import approx
from scipy import stats
from support import larynx_with

import survlib as sl

LARYNX, FULL = sl.load("larynx"), "age + C(stage)"
COX, AFT = sl.cox(LARYNX, FULL), sl.aft(LARYNX, FULL)
WEIBULL, SHAPE_ONE = sl.fit(LARYNX, sl.Weibull), sl.fit(LARYNX, sl.Weibull, {"shape": 1})
CONSTANT_RATE = 50 * math.log(50 / LARYNX.time.sum()) - 50  # ℓ = d·log(d/Σt) − d


@pytest.mark.parametrize(
    ("null", "full", "gain", "df"),
    [
        (sl.cox(LARYNX, "1"), COX, 196.8634799 - 187.7073649, 4),
        (sl.cox(LARYNX, "center(age)"), COX, 195.5477771 - 187.7073649, 3),
        (sl.aft(LARYNX, "age"), AFT, 149.6871314 - 141.4233803, 3),
        (sl.aft(LARYNX, FULL, sl.Exponential), AFT, 141.8977576 - 141.4233803, 1),
        (sl.fit(LARYNX, sl.Weibull), AFT, 151.1100633 - 141.4233803, 4),
        (SHAPE_ONE, sl.aft(LARYNX, FULL, sl.Exponential), -CONSTANT_RATE - 141.8977576, 4),
        (sl.aft(LARYNX, "1", sl.Exponential), WEIBULL, -CONSTANT_RATE - 151.1100633, 1),
    ],
)
def test_nested(null, full, gain, df):
    test = sl.likelihood_ratio_test(null, full)
    assert (test.statistic, test.df) == (approx(2 * gain, abs=2e-7), df)  # R's seven decimals
    assert test.pvalue == approx(stats.chi2.sf(2 * gain, df))
    with pytest.raises(sl.DataError, match="primeiro o modelo menor"):
        sl.likelihood_ratio_test(full, null)
    with pytest.raises(sl.DataError, match="chi2"):
        sl.likelihood_ratio_test(null, full, "bootstrap")


def test_a_trend_lies_within_its_categories():
    assert sl.likelihood_ratio_test(sl.cox(LARYNX, "age + stage"), COX).df == 2


@pytest.mark.parametrize(
    ("null", "full"),
    [
        (sl.cox(LARYNX, "log(age)"), COX),
        (COX, COX),
        (sl.aft(LARYNX, "age", sl.Exponential), sl.fit(LARYNX, sl.Weibull)),
        (sl.fit(LARYNX, sl.Weibull, {"shape": 2}), sl.aft(LARYNX, FULL, sl.Exponential)),
        (sl.aft(LARYNX, "age", sl.LogNormal), AFT),
        (sl.fit(LARYNX, sl.LogLogistic), AFT),
        (sl.aft(LARYNX, "age"), sl.aft(LARYNX, FULL, sl.Exponential)),
    ],
)
def test_not_nested(null, full):
    with pytest.raises(sl.DataError, match="aic_table"):
        sl.likelihood_ratio_test(null, full)


@pytest.mark.parametrize("compare", [sl.likelihood_ratio_test, sl.aic_table])
@pytest.mark.parametrize(
    ("other", "message"),
    [
        (sl.aft(LARYNX, "age"), "parcial"),
        (sl.fit(LARYNX, sl.Weibull), "parcial"),
        (sl.cox(LARYNX, "age", "breslow"), "ties="),
        (sl.cox(LARYNX, "age", strata="stage"), "strata="),
        (sl.cox(LARYNX.after(0.05), "age"), "dados diferentes"),
    ],
)
def test_likelihoods_of_different_things(compare, other, message):
    with pytest.raises(sl.DataError, match=message):
        compare(other, COX)


def test_strata_are_the_same_when_they_hold_the_same_subjects():
    halves, thirds = larynx_with(s=[0, 1] * 45), larynx_with(s=[0, 1, 2] * 30)
    full = sl.cox(halves, "age", strata=["s", "stage"])
    assert sl.likelihood_ratio_test(sl.cox(halves, "1", strata=["stage", "s"]), full).df == 1
    with pytest.raises(sl.DataError, match="strata="):
        sl.aic_table(sl.cox(thirds, "age", strata=["s", "stage"]), full)


def test_aic_table():
    table = sl.aic_table(sl.fit(LARYNX, sl.Weibull), AFT, sl.aft(LARYNX, FULL, sl.Exponential))
    assert table["parameters"].tolist() == [5, 6, 2]
    assert (table["aic"] / 2).tolist() == approx([146.8977576, 147.4233803, 153.1100633])
    partial = sl.aic_table(sl.cox(LARYNX, "age"), COX)
    assert (partial["aic"] / 2).tolist() == approx([191.7073649, 196.5477771])
