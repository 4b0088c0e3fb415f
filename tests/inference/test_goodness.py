import numpy as np
import pytest
from hypothesis import assume, given
from scipy import stats
from support import for_each, records, samples

import survlib as sl
from survlib.inference.goodness import largest_gap, refitted_gap
from survlib.inference.resampling import parametric_resamples
from survlib.inference.simulation import censored_samples, censoring_rate
from survlib.inference.stored import STUDIES

STORED = sl.load_study("ks")


def resamples_of(data, count=4000):
    fit = sl.fit(data, sl.Exponential, {"scale": 1e9})  # so long a life that all are censored
    return np.vstack([rows.time for rows in parametric_resamples(fit, count, seed=1)])


@given(samples())
@pytest.mark.parametrize("law", [sl.Exponential(5), sl.Geometric(0.2)])
def test_the_batched_statistic_is_the_gap_to_kaplan_meier(law, data):
    assume(data.event.any())
    table = sl.kaplan_meier(data).table
    table = table.assign(before=table["survival"].shift(fill_value=1)).query("events > 0")
    after = np.abs(table["survival"] - law.survival(table["time"])).max()
    before = np.abs(table["before"] - law.survival(table["time"] - 1e-12)).max()
    rows = data._outcome.as_batch()
    assert largest_gap(law, rows, False)[0] == pytest.approx(after)
    assert largest_gap(law, rows, True)[0] == pytest.approx(max(after, before))


def test_with_known_parameters_and_no_censoring_it_is_the_classical_test():
    data = sl.Lifetimes(sl.Exponential(1.3).sample(25, seed=3))
    ours = sl.ks_test(sl.fit(data, sl.Exponential, {"scale": 1}), resamples=20_000, seed=1)
    theirs = stats.kstest(data.time, "expon")
    assert ours.statistic == pytest.approx(theirs.statistic)
    assert ours.pvalue == pytest.approx(theirs.pvalue, abs=3 * 0.5 / np.sqrt(20_000))


def test_fitted_log_normal_has_lilliefors_critical_value():
    fit = sl.fit(sl.Lifetimes(sl.LogNormal(mu=0, sigma=1).sample(100, seed=1)), sl.LogNormal)
    stephens = 0.895 / (np.sqrt(100) - 0.01 + 0.85 / np.sqrt(100))
    assert sl.ks_test(fit, resamples=5000, seed=1).critical == pytest.approx(stephens, rel=0.03)


def test_censoring_times_follow_the_reverse_curve_with_the_rest_at_the_largest_time():
    # At 2, one of the three still there is censored; the event tied with it came first.
    values, counts = np.unique(resamples_of(sl.Lifetimes.parse("1 2 2+ 3 5")), return_counts=True)
    assert values.tolist() == [2, 5]
    assert counts / counts.sum() == pytest.approx([1 / 3, 2 / 3], abs=0.01)


def test_complete_data_give_complete_resamples():
    assert resamples_of(sl.Lifetimes([1, 2, 3]), count=30_000).shape == (30_000, 3)
    assert resamples_of(sl.Lifetimes([1, 2, 3])).min() > 3


def test_a_seed_repeats_and_failures_are_counted():
    fit = sl.fit(sl.load("mastectomy")["positivo"], sl.Lomax)
    test = sl.ks_test(fit, resamples=200, seed=7)
    assert test.null.tolist() == sl.ks_test(fit, resamples=200, seed=7).null.tolist()
    assert 0 < test.failed == 200 - len(test.null)
    assert f"sem estimativa: {test.failed}" in repr(test)


def test_a_rejection_that_ties_may_explain_comes_with_a_warning():
    rounded = sl.Lifetimes(np.ceil(sl.Exponential(2).sample(200, seed=1)))
    with pytest.warns(sl.SurvlibWarning, match="empatados"):
        sl.ks_test(sl.fit(rounded, sl.Weibull), resamples=99, seed=1)


@for_each([r for r in records("caveats", "sim.size") if r.quantity == "rejections"])
@pytest.mark.slow
def test_the_tables_rejection_rate_agrees_with_rs_simulation(record):
    truth = sl.Weibull(shape=1.5, scale=1) if "weibull" in record.method else sl.Exponential(1)
    share = {"0": 0, "0.17": 1 / 6, "0.5": 0.5}[record.at]
    rows = censored_samples(truth, censoring_rate(truth, share), 10_000, 30, seed=1)
    fixed = truth.params if "known" in record.method else {}
    gaps = refitted_gap(type(truth), fixed, rows, left_limits=False)
    critical = sl.ks_table(range(1, 31), [0.95])[0.95][rows.event.sum(axis=1)].to_numpy()
    assert np.mean(~rows.event) == pytest.approx(share, abs=0.003)
    ours = np.sum(gaps > critical)  # two Poisson counts, whose difference has their sum as variance
    assert abs(ours - record.exact) <= 3 * np.sqrt(ours + record.exact)


def test_the_calibrated_test_keeps_its_level_in_the_stored_study():
    true_model = STORED[STORED["truth"].str.partition("(")[0] == STORED["model"]]
    assert len(true_model) == 6
    assert (true_model[["n", "samples"]] == [30, 2000]).all(axis=None)
    assert true_model["bootstrap"].between(0.035, 0.065).all()


@pytest.mark.parametrize("row", range(len(STUDIES["ks"].scenarios)))
@pytest.mark.slow
def test_the_stored_study_is_what_the_code_gives(row):
    truth, law, censored = (STUDIES["ks"].scenarios[row][k] for k in ("truth", "law", "censored"))
    start = sl.ks_study(truth, law, censored=censored, samples=10, seed=row)
    assert STORED.loc[row, ["truth", "model"]].tolist() == [repr(truth), law.title]
    assert start["bootstrap"].mean() == pytest.approx(STORED["mean_of_first_10"][row], abs=1e-6)


@pytest.mark.parametrize(
    "call",
    [
        lambda fit: sl.ks_test(fit.data),
        lambda fit: sl.ks_test(fit, "exact"),
        lambda fit: sl.ks_test(fit, resamples=0),
        lambda fit: sl.ks_table([0]),
        lambda fit: sl.ks_study(fit.distribution, sl.Weibull, censored=50),
        lambda fit: sl.load_study("nenhum"),
    ],
)
def test_bad_requests(call):
    with pytest.raises(sl.DataError):
        call(sl.fit(sl.load("film_7kva"), sl.Weibull))
