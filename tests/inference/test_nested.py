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
