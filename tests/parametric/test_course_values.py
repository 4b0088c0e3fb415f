"""Every number of the course's chapter 4, its exercises and our remarks on it, against R."""

from functools import cache

import numpy as np
import pytest
from scipy import stats
from support import data_of, exactly, for_each, records

import survlib as sl

IDS = [record.id for record in records("course")]
CHAPTER_4 = records("course")[IDS.index("E4.1:n") :]
# Each law, and the course's name for each of its parameters.
LAWS = {
    "exponential": (sl.Exponential, {"lambda": "scale"}),
    "weibull": (sl.Weibull, {"alpha": "shape", "lambda": "scale"}),
    "lognormal": (sl.LogNormal, {"mu": "mu", "sigma": "sigma"}),
    "loglogistic": (sl.LogLogistic, {"mu": "scale", "beta": "shape"}),
    "pareto": (sl.Lomax, {"alpha": "shape", "beta": "scale"}),
}
MEANS = {"mean": "course", "course": "course", "delta": "plain", "delta_log": "log"}


@cache
def fitted(dataset, group, method):
    data = sl.load(dataset)
    return sl.fit(data[group] if group else data, LAWS[method][0])


def from_fit(record):
    fit, names = fitted(record.dataset, record.group, record.method), LAWS[record.method][1]
    quantity, one_parameter = record.quantity.removesuffix("_in_corr"), len(names) == 1
    stem = quantity.removeprefix("var_").removesuffix("_lo").removesuffix("_hi")
    field = {"_lo": "low", "_hi": "high"}.get(quantity[-3:], "value")
    field = "variance" if quantity.startswith("var_") else field
    if stem in names:
        row = fit.intervals("wald" if one_parameter else "sidak").loc[names[stem]]
        return row["se"] ** 2 if field == "variance" else row[field.replace("value", "estimate")]
    if stem in MEANS:
        return getattr(fit.mean(interval=MEANS[stem]), field)
    if stem == "S":
        interval = "wald" if one_parameter else "plain"
        return getattr(fit.survival(float(record.at), interval=interval), field)
    covariance, sidak = fit.covariance.to_numpy(), fit.intervals("sidak").iloc[0]
    z = (sidak["high"] - sidak["estimate"]) / sidak["se"]
    correlation = covariance[0, -1] / np.sqrt(covariance[0, 0] * covariance[-1, -1])
    return {
        "n": lambda: len(fit.data),
        "total_time": fit.data.time.sum,
        "events": fit.data.event.sum,
        "S_km": lambda: sl.kaplan_meier(fit.data).survival(float(record.at)).value,
        "var_T": fit.distribution.variance,
        "cov": lambda: covariance[0, 1],
        "corr": lambda: correlation,
        "sidak_z": lambda: z,
        "sidak_prob": lambda: stats.norm.cdf(z),
        "sidak_level": lambda: 2 * stats.norm.cdf(z) - 1,
        "loglik": lambda: fit.loglik,
        "aic": lambda: fit.aic,
        "ks": lambda: sl.ks_test(fit, "table").statistic,
        "critical_0.95": lambda: sl.ks_test(fit, "table").critical,
    }[quantity]()


def close(value):
    """R's optimiser, which made the reference, stops at about this precision."""
    return pytest.approx(value, rel=1e-7, abs=1e-12)


@for_each(CHAPTER_4)
def test_chapter_4(record):
    if record.id.startswith("TTT"):
        with pytest.warns(sl.SurvlibWarning, match="5 de 30"):
            row = sl.ttt(data_of(record)).iloc[int(record.at) - 1]
        column = {"time": "time", "r_over_n": "fraction", "G": "ttt"}[record.quantity]
        assert row[column] == exactly(record.exact)
    elif record.id.startswith("KS:critical"):
        table = sl.ks_table([int(record.at)], [float(record.quantity[-4:])])
        assert table.iloc[0, 0] == exactly(record.exact, rel=1e-9)
    elif record.id.startswith("KS:limit"):
        n = 10**10  # √n·D is within 1/(6√n) of its limit
        limit = np.sqrt(n) * sl.ks_table([n], [float(record.quantity[-4:])]).iloc[0, 0]
        assert limit == pytest.approx(record.exact, abs=2e-6)
    elif record.quantity == "percentile_of_lambda":
        assert 100 * (1 - sl.Weibull(shape=3, scale=7).survival(7)) == exactly(record.exact)
    else:
        assert from_fit(record) == close(record.exact)


@for_each([r for r in records("caveats", "mean.", "fit.") if "joint" not in r.quantity])
def test_means_bands_and_distances(record):
    # The reference leaves negative limits of a mean as they are; survlib stops them at 0.
    clipped = record.quantity.endswith("_lo")
    assert from_fit(record) == close(max(record.exact, 0) if clipped else record.exact)


@for_each([r for r in records("caveats", "fit.") if "joint" in r.quantity])
def test_sidak_intervals_are_conservative_under_correlation(record):
    fit = fitted(record.dataset, record.group, record.method)
    table = fit.intervals("sidak")
    normal = stats.multivariate_normal(table["estimate"], fit.covariance.to_numpy())
    coverage = normal.cdf(table["high"].to_numpy(), lower_limit=table["low"].to_numpy())
    assert coverage == pytest.approx(record.exact, abs=1e-6)


@for_each(records("caveats", "ks:", "ks_large:exact"))
def test_ks_statistics(record):
    if record.at:
        value = sl.ks_table([int(record.at)], [0.95]).iloc[0, 0]
    else:
        fit = fitted(record.dataset, "", record.method)
        value = sl.ks_test(fit, "table" if record.quantity == "course" else "bootstrap").statistic
    assert value == exactly(record.exact, rel=1e-9)


@for_each(
    [
        record
        for record in records("exercises", "X4.4")
        if record.method in LAWS
        and not record.id.startswith("X4.4A.pareto")  # there is no such estimate
        and record.quantity != "slope_at_limit"
    ]
)
def test_five_laws_on_three_data_sets(record):
    assert from_fit(record) == close(record.exact)


def test_the_lomax_has_no_maximum_on_set_a():
    with pytest.raises(sl.FitError, match="exponencial"):
        sl.fit(sl.load("leukemia")["controle"], sl.Lomax)


@for_each(records("exercises", "X4.2"))
def test_one_parameter_exercises(record):
    law, fixed, name = {
        "geometric": (sl.Geometric, None, "p"),
        "weibull2": (sl.Weibull, {"shape": 2}, "scale"),
        "pareto1": (sl.Lomax, {"scale": 1}, "shape"),
    }[record.quantity.split("_")[0]]
    fit = sl.fit(data_of(record), law, fixed)
    value = fit.se[name] ** -2 if record.quantity.endswith("information") else fit.params[name]
    assert value == exactly(record.exact)


@for_each(records("exercises", "X4.1"))
def test_delta_method_exercise(record):
    fit, end = fitted(record.dataset, "", "exponential"), record.quantity[-2:]
    if record.quantity.startswith("lambda"):
        estimate = fit.intervals("log").loc["scale"]
    else:
        interval = "log-log" if "log" in record.quantity else "plain"
        estimate = fit.survival(float(record.at), interval=interval)
    field = {"lo": "low", "hi": "high", "_S": "variance", "S": "value"}[end]
    assert getattr(estimate, field) == close(record.exact)


@for_each(records("exercises", *(f"X4.4{name}.{part}" for name in "ABC" for part in ("km", "ttt"))))
def test_curves_of_the_three_data_sets(record):
    data = data_of(record)
    if record.quantity == "G":
        value = sl.ttt(sl.Lifetimes(data.time))["ttt"][int(record.at) - 1]
    else:
        curve = sl.kaplan_meier(data)
        value = (curve.survival if record.quantity == "S" else curve.cumulative_hazard)(
            float(record.at)
        ).value
    assert value == exactly(record.exact)
