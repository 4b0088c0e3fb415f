import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from support import samples

import survlib as sl

TINY = sl.Lifetimes.parse("2 3+ 5 5 5+ 8")
ESTIMATORS = pytest.mark.parametrize("estimator", [sl.kaplan_meier, sl.nelson_aalen])


def km(text):
    return sl.kaplan_meier(sl.Lifetimes.parse(text))


def test_table_derived_by_hand():
    table = sl.kaplan_meier(TINY).table
    assert table[["time", "at_risk", "events", "censored"]].to_numpy().tolist() == [
        [0, 6, 0, 0],
        [2, 6, 1, 1],
        [5, 4, 2, 1],
        [8, 1, 1, 0],
    ]
    assert table["survival"].tolist() == pytest.approx([1, 5 / 6, 5 / 12, 0])
    assert table["variance"][2] == pytest.approx(85 / 1728)


def test_nelson_aalen_derived_by_hand():
    hazard = sl.nelson_aalen(TINY).cumulative_hazard([1, 2, 5, 8, 99])
    assert hazard.value == pytest.approx([0, 1 / 6, 2 / 3, 5 / 3, 5 / 3])
    assert hazard.variance[3] == pytest.approx(1 / 36 + 2 / 16 + 1)


def test_where_the_curve_is_zero_there_are_no_limits():
    curve = sl.kaplan_meier(TINY)
    end = curve.survival(100)
    assert end.value == 0
    assert np.isnan([end.variance, end.low, end.high]).all()
    assert curve.cumulative_hazard(8).value == np.inf


@ESTIMATORS
@pytest.mark.parametrize("text", ["1 2 3+", "1 3 3+"])
def test_undefined_beyond_a_final_censoring(estimator, text):
    curve = estimator(sl.Lifetimes.parse(text))
    assert np.isnan(curve.survival([3, 3.01]).value).tolist() == [False, True]
    assert np.isnan([curve.mean(4).value, curve.residual_life(4).value]).all()
    assert "sem estimativa" in repr(curve.cumulative_hazard(4))


def test_all_censored():
    curve = km("1+ 2+ 7+")
    assert curve.survival([0, 2, 7]).value.tolist() == [1, 1, 1]
    assert np.isnan(curve.quantile(0.1).value)
    assert curve.mean().value == 7


def test_event_at_time_zero():
    curve = km("0 0+ 1 2")
    assert curve.survival(0).value == 0.75
    assert curve.quantile(0.25).value == 0
    assert curve.table["at_risk"].tolist() == [4, 2, 1]


def test_rounding_error_makes_no_new_time():
    curve = sl.kaplan_meier(sl.Lifetimes([0.1 + 0.2, 0.3, 1]))
    assert curve.table["events"].tolist() == [0, 2, 1]
    tied = sl.kaplan_meier(sl.Lifetimes([0.1 + 0.2, 0.3, 1], [1, 0, 1]))
    assert tied.survival(0.3).value == pytest.approx(2 / 3)


def test_quantile_on_a_flat_stretch_despite_rounding():
    curve = sl.kaplan_meier(sl.Lifetimes(np.arange(1, 101)))
    assert curve.quantile(np.arange(1, 100) / 100).value.tolist() == list(range(1, 100))


@pytest.mark.parametrize(
    ("interval", "low", "high"),  # quantile(survfit(..., conf.type=), c(.25, .5)) in R
    [
        ("log-log", [10, 35], [48, 143]),
        ("log", [18, 41], [59, np.nan]),
        ("plain", [18, 40], [50, 143]),
    ],
)
def test_quantile_limits_match_r(interval, low, high):
    curve = sl.kaplan_meier(sl.load("mastectomy")["positivo"])
    estimate = curve.quantile([0.25, 0.5], interval=interval)
    np.testing.assert_equal([estimate.low, estimate.high], [low, high])


def test_quantile_never_reached_keeps_its_lower_limit():
    curve = sl.kaplan_meier(sl.load("mastectomy")["negativo"])
    median = curve.quantile(0.5)
    np.testing.assert_equal([median.value, median.low, median.high], [np.nan, 69, np.nan])
    assert "não atingido" in repr(median)
    assert "nan" not in repr(median).lower()
    with pytest.warns(sl.SurvlibWarning, match="não desce") as caught:
        forced = curve.quantile(0.5, interpolate=True)
    assert forced.value == pytest.approx(181 + 43 * (1 - 0.5 * 39 / 20))
    assert caught[0].filename == __file__


def test_interpolation_before_the_first_event_warns():
    with pytest.warns(sl.SurvlibWarning, match="antes do primeiro evento"):
        assert km("10 20").quantile(0.25, interpolate=True).value == 5


def test_a_vertical_closing_segment_gives_no_interval():
    with pytest.warns(sl.SurvlibWarning, match="não desce"):
        estimate = sl.nelson_aalen(TINY).quantile(0.99, interpolate=True)
    np.testing.assert_equal([estimate.value, estimate.se], [8, np.nan])
    assert "indefinido" in repr(estimate)


def test_restricted_mean_derived_by_hand():
    mean = sl.kaplan_meier(TINY).mean(upto=6)
    assert mean.value == pytest.approx(2 + 3 * 5 / 6 + 5 / 12)
    assert mean.variance == pytest.approx((35 / 12) ** 2 / 30 + (5 / 12) ** 2 * 2 / 8)
    assert sl.kaplan_meier(TINY).mean(upto=50).value == pytest.approx(23 / 4)


def test_correction_needs_two_events():
    mean = km("1 2+ 3+").mean(corrected=True)
    assert mean.value == pytest.approx(1 + 2 * 2 / 3)
    assert np.isnan(mean.variance)
    assert "indefinido" in repr(mean)


def test_a_number_gives_floats_and_a_list_gives_arrays():
    curve = sl.kaplan_meier(TINY)
    for ask in (curve.survival, curve.cumulative_hazard, curve.quantile, curve.residual_life):
        assert type(ask(0.5).value) is type(ask(0.5).low) is float
        assert ask([0.25, 0.5]).high.shape == (2,)


@pytest.mark.parametrize(
    ("ask", "words"),
    [
        (lambda c: c.survival(-1), "negativo"),
        (lambda c: c.survival(np.nan), "número"),
        (lambda c: c.survival("um"), "número"),
        (lambda c: c.survival(1, level=95), "level=0.95"),
        (lambda c: c.survival(1, interval="loglog"), '"log-log"'),
        (lambda c: c.cumulative_hazard(1, interval="log-log"), '"plain"'),
        (lambda c: c.quantile(50), "0.5"),
        (lambda c: c.mean(upto=0), "upto"),
        (lambda c: c.residual_life(1, level=0), "level"),
        (lambda c: sl.kaplan_meier([1, 2]), "sl.Lifetimes"),
        (lambda c: sl.nelson_aalen(sl.load("mastectomy")), r"data\['negativo'\].*data.pooled\(\)"),
        (lambda c: sl.empirical_survival(c.data), "linha 2.*kaplan_meier"),
        (lambda c: sl.empirical_density(c.data, 1), "censurado"),
        (lambda c: sl.empirical_density(sl.Lifetimes([1]), 0), "width"),
        (lambda c: sl.empirical_density(sl.Lifetimes([1]), 1e-9), "classes"),
    ],
)
def test_bad_questions(ask, words):
    with pytest.raises(sl.DataError, match=words):
        ask(sl.kaplan_meier(TINY))


def test_a_time_on_a_boundary_opens_its_class():
    table = sl.empirical_density(sl.Lifetimes([0, 0.3, 0.7]), width=0.1)
    assert np.flatnonzero(table["events"]).tolist() == [0, 3, 7]


@given(samples(), st.sampled_from(["plain", "log-log"]))
@pytest.mark.filterwarnings("ignore:The confidence interval is undefined")
def test_kaplan_meier_agrees_with_scipy(data, interval):
    censored = stats.CensoredData.right_censored(data.time, ~data.event)
    theirs = stats.ecdf(censored).sf
    ours = sl.kaplan_meier(data).survival(theirs.quantiles, interval=interval, level=0.9)
    assert ours.value == pytest.approx(theirs.probabilities)
    limits = theirs.confidence_interval(0.9, method=interval.replace("plain", "linear"))
    inside = (ours.value > 0) & (ours.value < 1)
    assert ours.low[inside] == pytest.approx(limits.low.probabilities[inside])
    assert ours.high[inside] == pytest.approx(limits.high.probabilities[inside])


@ESTIMATORS
@given(data=samples(), interval=st.sampled_from(["plain", "log", "log-log"]))
def test_limits_bracket_the_curve_inside_the_unit_interval(estimator, data, interval):
    curve = estimator(data)
    s = curve.survival(curve.times, interval=interval)
    ordered = (s.low >= 0) & (s.low <= s.value) & (s.value <= s.high) & (s.high <= 1)
    assert (ordered | (s.value == 0)).all()
    assert curve.table[["events", "censored"]].to_numpy().sum() == len(data)


@given(samples())
def test_nelson_aalen_is_never_below_kaplan_meier(data):
    assert (
        sl.nelson_aalen(data).table["survival"] >= sl.kaplan_meier(data).table["survival"]
    ).all()


@given(samples(censored=False))
def test_without_censoring_the_usual_statistics_come_back(data):
    curve, t = sl.empirical_survival(data), data.time
    assert curve.survival(t).value == pytest.approx([np.mean(t > x) for x in t])
    assert curve.quantile(0.5).value == np.quantile(t, 0.5, method="inverted_cdf")
    assert curve.residual_life(t).value == pytest.approx([np.mean(t[t >= x]) - x for x in t])
    if len(t) > 1:
        assert curve.mean(corrected=True).variance == pytest.approx(t.var(ddof=1) / len(t))


@ESTIMATORS
@given(data=samples(), scale=st.sampled_from([1e-9, 0.1, 1e9]), seed=st.integers(0, 99))
def test_unit_of_time_and_order_of_rows_are_immaterial(estimator, data, scale, seed):
    order = np.random.default_rng(seed).permutation(len(data))
    one, other = (
        estimator(data),
        estimator(sl.Lifetimes(data.time[order] * scale, data.event[order])),
    )
    assert other.table["survival"].tolist() == one.table["survival"].tolist()
    assert other.mean().se / scale == pytest.approx(one.mean().se)
    assert other.quantile(0.3).value / scale == pytest.approx(one.quantile(0.3).value, nan_ok=True)


def test_a_variance_too_large_for_a_float_is_infinite_without_a_warning():
    curve = sl.kaplan_meier(sl.Lifetimes([1e200, 2e200, 3e200, 4e200]))
    assert (curve.mean().value, curve.mean().variance) == (pytest.approx(2.5e200), np.inf)
    assert curve.quantile(0.5, interpolate=True).variance == np.inf
