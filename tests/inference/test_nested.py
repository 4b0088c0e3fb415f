import pytest
from scipy import stats

import survlib as sl

POSITIVE = sl.load("mastectomy")["positivo"]
EXPONENTIAL, WEIBULL, LOMAX = (
    sl.fit(POSITIVE, law) for law in (sl.Exponential, sl.Weibull, sl.Lomax)
)


def test_exponential_within_weibull_from_rs_log_likelihoods():
    w = 2 * (122.822205068245 - 122.595271259208)
    for null in (EXPONENTIAL, sl.fit(POSITIVE, sl.Weibull, {"shape": 1})):
        test = sl.likelihood_ratio_test(null, WEIBULL)
        assert (test.statistic, test.df, test.pvalue) == pytest.approx((w, 1, stats.chi2.sf(w, 1)))
    assert (
        sl.likelihood_ratio_test(sl.fit(POSITIVE, sl.Exponential, {"scale": 99}), WEIBULL).df == 2
    )


def test_in_a_regular_case_the_bootstrap_is_near_chi_squared():
    test = sl.likelihood_ratio_test(EXPONENTIAL, WEIBULL, "bootstrap", resamples=3000, seed=1)
    assert test.pvalue == pytest.approx(stats.chi2.sf(test.statistic, 1), abs=0.04)


def test_the_lomax_is_bootstrapped_with_its_zeros():
    test = sl.likelihood_ratio_test(EXPONENTIAL, LOMAX, resamples=400, seed=1)
    assert (test.df, test.failed) == (None, 0)
    assert 0.45 < (test.null == 0).mean() < 0.75  # a half in the limit, more in small samples
    with pytest.warns(sl.SurvlibWarning, match="não vale"):
        sl.likelihood_ratio_test(EXPONENTIAL, LOMAX, "chi2")


@pytest.mark.parametrize(
    ("null", "full", "words"),
    [
        (WEIBULL, EXPONENTIAL, "primeiro o modelo menor"),
        (WEIBULL, WEIBULL, "caso particular"),
        (EXPONENTIAL, sl.fit(POSITIVE, sl.LogNormal), "aic_table"),
        (EXPONENTIAL, sl.fit(POSITIVE, sl.Weibull, {"shape": 2}), "caso particular"),
        (EXPONENTIAL, sl.fit(sl.load("film_7kva"), sl.Weibull), "dados diferentes"),
    ],
)
def test_models_that_are_not_nested(null, full, words):
    with pytest.raises(sl.DataError, match=words):
        sl.likelihood_ratio_test(null, full)


@pytest.mark.parametrize("law", [sl.BiWeibull, sl.BiLogLogistic])
def test_without_a_second_risk_w_is_zero(law):
    null = sl.fit(sl.Lifetimes([1, 2, 4]), law.family)
    test = sl.likelihood_ratio_test(null, law, resamples=19, seed=1)
    assert (test.statistic, test.pvalue, test.df, test.failed) == (0, 1, None, 0)
    assert "não tem estimativa" in repr(test)


def test_a_clear_second_risk_has_the_smallest_p_value_by_its_fit_or_its_law():
    data = sl.load("aarset")
    null, full = sl.fit(data, sl.Weibull), sl.fit(data, sl.BiWeibull)
    one, other = (sl.likelihood_ratio_test(null, x, "auto", 49, 1) for x in (full, sl.BiWeibull))
    assert (one.statistic, one.pvalue) == pytest.approx((69.81108, 1 / 50))
    assert repr(one) == repr(other)
    with pytest.warns(sl.SurvlibWarning, match="não vale"):
        assert sl.likelihood_ratio_test(null, full, "chi2").df == 2
    with pytest.raises(sl.DataError, match="primeiro o modelo menor"):
        sl.likelihood_ratio_test(full, null)
    with pytest.raises(sl.DataError, match="aic_table"):
        sl.likelihood_ratio_test(null, sl.BiLogLogistic)


def test_for_complete_data_the_null_law_depends_on_n_alone():
    fits = [
        sl.fit(sl.simulate(sl.Weibull(shape=b, scale=b), 30, seed=1), sl.Weibull) for b in (1, 9)
    ]
    one, other = (sl.likelihood_ratio_test(f, sl.BiWeibull, resamples=40, seed=2) for f in fits)
    assert one.null.any()
    assert one.null == pytest.approx(other.null, abs=1e-8)


def test_ties_at_the_top_that_hide_a_second_risk_are_warned_of():
    data = sl.Lifetimes.parse("1 2 3 5 8 12" + " 40" * 8)
    with pytest.raises(sl.FitError, match="8 eventos empatados"):
        sl.fit(data, sl.BiWeibull)
    with pytest.warns(sl.SurvlibWarning, match="8 eventos empatados"):
        test = sl.likelihood_ratio_test(sl.fit(data, sl.Weibull), sl.BiWeibull, resamples=9, seed=1)
    assert test.statistic == 0


def test_interval_data_take_chi_squared_only():
    null = sl.fit(sl.load("breast_cosmesis").pooled(), sl.Exponential)
    w = 2 * (161.70703455706 - 155.8175)  # from R's survreg
    assert sl.likelihood_ratio_test(null, sl.Weibull).statistic == pytest.approx(w, abs=1e-4)
    with pytest.raises(sl.DataError, match="chi2"):
        sl.likelihood_ratio_test(null, sl.Weibull, "bootstrap")
