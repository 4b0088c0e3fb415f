"""Each method that multiplies counts, on 50,000 rows, whose square does not fit in 32 bits.

Those are the bits of NumPy's default integer in a browser, where an overflow is silent. So this
module imports only what a page has, to be run there as well as by `test_large_counts.py`.

`EXPECTED` is what `Rscript tests/reference/large_counts.R` prints, with R 4.2 and survival 3.5-3.
That script makes the same data by the same arithmetic. The results agree within `TOLERANCE`.
"""

import numpy as np

import survlib as sl

N = 50_000
TOLERANCE = 1e-7
"""Relative."""


def results() -> dict[str, float]:
    i = np.arange(N, dtype=np.int64)
    group, x = i % 3, i * 31 % 101
    event = i % 7 > 0
    distinct = 3 * (i * 7919 % N + 300 * group + 20 * x) + i / N + 1
    found = {}
    for name, time in {"distinct": distinct, "tied": distinct // 20_000 + 1}.items():
        columns = {"group": group, "covariates": {"x": x, "block": i // 5}}
        data = sl.Lifetimes(time, event, **columns)
        late = sl.Lifetimes(time, event, entry=time * (i % 4) / 8, **columns)
        own = _curves(data.pooled()) | _rank_tests(data) | _cox(data, late) | _fits(data.pooled())
        own |= _recurrences(time, event)
        found |= {f"{name}.{key}": value for key, value in own.items()}
    return {key: float(value) for key, value in (found | _counted() | _intervals(i)).items()}


def _curves(data):
    t, km = np.median(data.time), sl.kaplan_meier(data)
    survival, mean = km.survival(t), km.mean()
    hazard = sl.nelson_aalen(data).cumulative_hazard(t)
    return {
        "survival": survival.value,
        "survival_se": survival.se,
        "hazard": hazard.value,
        "hazard_se": hazard.se,
        "mean": mean.value,
        "mean_se": mean.se,
        "ttt": sl.ttt(sl.Lifetimes(data.time))["ttt"].mean(),
    }


def _rank_tests(data):
    tests = ("logrank", "wilcoxon", "tarone-ware", "harrington-fleming", "mantel-haenszel")
    table = sl.compare(data, "wilcoxon").table
    sums = {f"wilcoxon_{name}": table[name].sum() for name in ("difference", "variance")}
    return {test: sl.compare(data, test).statistic for test in tests} | sums


def _cox(data, late):
    models = {
        "efron": sl.cox(data, "x"),
        "breslow": sl.cox(data, "x", "breslow"),
        "entry": sl.cox(late, "x"),
        "strata": sl.cox(data, "x", strata="block"),
    }
    found = {"proportionality": models["efron"].proportionality().loc["x", "statistic"]}
    found["cox_hazard_se"] = models["efron"].at(x=50).cumulative_hazard(np.median(data.time)).se
    for name, model in models.items():
        found |= {name: model.params["x"], f"{name}_se": model.se["x"]}
        found[f"{name}_concordance"] = model.concordance
    return found


def _fits(data):
    fit = sl.fit(data, sl.Weibull)
    ks = sl.ks_test(sl.fit(sl.Lifetimes(data.time), sl.Exponential), "table")
    return {"shape": fit.params["shape"], "shape_se": fit.se["shape"], "ks": ks.statistic}


def _recurrences(time, event):
    """Each system has an event halfway to its time."""
    times, events = np.column_stack([time / 2, time]), np.column_stack([np.ones(N), event])
    data = sl.Recurrences(times.ravel(), events.ravel(), system=np.arange(N).repeat(2))
    mean = sl.mean_cumulative(data).at(np.median(time))
    return {"mean_function": mean.value, "mean_function_se": mean.se}


def _counted():
    """Six lines that stand for the rows."""
    count = [20_000, 3_000, 2_000, 19_000, 3_500, 2_500]
    data = sl.Lifetimes([1, 2, 3] * 2, [1, 1, 0] * 2, group=[0, 0, 0, 1, 1, 1], count=count)
    return {f"counted.{key}": value for key, value in _rank_tests(data).items()}


def _intervals(i):
    """Each row is seen once, at a time of its own. The estimate is an isotonic regression."""
    visit = i + 1.0
    failed = i * 7919 % 10_007 < 2_000 + i // 10_000 * 1_500
    data = sl.Lifetimes.from_intervals(np.where(failed, 0, visit), np.where(failed, visit, np.inf))
    return {"turnbull.loglik": sl.turnbull(data).loglik}


EXPECTED = {
    "distinct.survival": 0.5519793033,
    "distinct.survival_se": 0.002285699964,
    "distinct.hazard": 0.5942361539,
    "distinct.hazard_se": 0.004140853946,
    "distinct.mean": 84684.55687,
    "distinct.mean_se": 203.3302194,
    "distinct.ttt": 0.6827607057,
    "distinct.logrank": 33.66184635,
    "distinct.wilcoxon": 12.67249711,
    "distinct.tarone-ware": 16.50566984,
    "distinct.harrington-fleming": 13.27611485,
    "distinct.mantel-haenszel": 33.49336804,
    "distinct.wilcoxon_difference": 8731800,
    "distinct.wilcoxon_variance": 7.901065038e12,
    "distinct.proportionality": 67.40407353,
    "distinct.cox_hazard_se": 0.004138700299,
    "distinct.efron": -0.00252397844,
    "distinct.efron_se": 0.0001671541401,
    "distinct.efron_concordance": 0.5149335739,
    "distinct.breslow": -0.00252397844,
    "distinct.breslow_se": 0.0001671541401,
    "distinct.breslow_concordance": 0.5149335739,
    "distinct.entry": -0.002433516287,
    "distinct.entry_se": 0.000167169427,
    "distinct.entry_concordance": 0.5113172387,
    "distinct.strata": -0.0003197998308,
    "distinct.strata_se": 0.0002079147055,
    "distinct.strata_concordance": 0.5312529165,
    "distinct.shape": 1.810219076,
    "distinct.shape_se": 0.007353597052,
    "distinct.ks": 0.1620141516,
    "distinct.mean_function": 1.955777793,
    "distinct.mean_function_se": 0.005787208099,
    "tied.survival": 0.549446309,
    "tied.survival_se": 0.002274936555,
    "tied.hazard": 0.5536275204,
    "tied.hazard_se": 0.003810897616,
    "tied.mean": 4.774515173,
    "tied.mean_se": 0.01027698238,
    "tied.ttt": 0.7185433399,
    "tied.logrank": 11.41927977,
    "tied.wilcoxon": 10.51476884,
    "tied.tarone-ware": 11.0488902,
    "tied.harrington-fleming": 10.6875844,
    "tied.mantel-haenszel": 8.09188484,
    "tied.wilcoxon_difference": 8017273,
    "tied.wilcoxon_variance": 8.026465121e12,
    "tied.proportionality": 1.128660046,
    "tied.cox_hazard_se": 0.004140385526,
    "tied.efron": -0.001564036622,
    "tied.efron_se": 0.0001658059384,
    "tied.efron_concordance": 0.5153444087,
    "tied.breslow": -0.001349196542,
    "tied.breslow_se": 0.000165775725,
    "tied.breslow_concordance": 0.5153444087,
    "tied.entry": -0.001453682224,
    "tied.entry_se": 0.000165818925,
    "tied.entry_concordance": 0.5130744436,
    "tied.strata": -0.0005673100666,
    "tied.strata_se": 0.0002073075368,
    "tied.strata_concordance": 0.5331906533,
    "tied.shape": 2.156437904,
    "tied.shape_se": 0.008619535338,
    "tied.ks": 0.1655743828,
    "tied.mean_function": 1.805382499,
    "tied.mean_function_se": 0.004509701118,
    "counted.logrank": 106.091362,
    "counted.wilcoxon": 119.4788192,
    "counted.tarone-ware": 118.6738241,
    "counted.harrington-fleming": 119.4788192,
    "counted.mantel-haenszel": 26.16007474,
    "counted.wilcoxon_difference": 25500000,
    "counted.wilcoxon_variance": 5.442387232e12,
    "turnbull.loglik": -29894.46514,
}
