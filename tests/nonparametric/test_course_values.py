"""Every number of the course's chapter 3, and of its exercises, against R's exact value."""

import numpy as np
import pytest
from support import data_of, exactly, for_each, records

import survlib as sl
from survlib.core.estimate import normal_quantile

CHAPTER_3 = records("course", "S3.", "T3.", "X3.", "E4:", "E4.logrank", "E4.wilcoxon")
ESTIMATORS = {"km": sl.kaplan_meier, "na": sl.nelson_aalen, "": sl.empirical_survival}
COUNTS = {"n_risk": "at_risk", "n_event": "events"}
WORKED = COUNTS | {
    "n_risk_A": "group_at_risk",
    "n_event_A": "group_events",
    "E_A": "expected",
    "O_minus_E": "difference",
    "weighted_O_minus_E": "difference",
    "V": "variance",
    "weighted_V": "variance",
}


def part(estimate, quantity):
    if quantity.startswith("var_"):
        return estimate.variance
    return {"lo": estimate.low, "hi": estimate.high}.get(quantity[-2:], estimate.value)


def options(method):
    if method == "harrington_fleming_1":
        return {"test": "harrington-fleming", "rho": 1}
    return {"test": method.replace("_", "-")}


def from_curve(record):
    data, quantity = data_of(record), record.quantity
    if record.id.startswith("T3.13"):
        data = data.subset(data.time >= 100)
    curve = ESTIMATORS[record.method](data)
    t = float(record.at or "nan")
    if record.id.startswith("S3.3.1:var_S"):
        t = curve.quantile(t, interpolate=True).value
    if record.id.startswith("S3.3.3:area_right"):
        curve = sl.nelson_aalen(data.subset(data.time >= 100))
    match quantity.removeprefix("var_").removesuffix("_lo").removesuffix("_hi"):
        case "n_risk" | "n_event":
            return curve.table.set_index("time").loc[t, COUNTS[quantity]]
        case "S" | "S_in_upper_limit":
            return part(curve.survival(t), quantity)
        case "plain" | "log" | "loglog" as kind:
            return part(curve.survival(t, interval=kind.replace("gl", "g-l")), quantity)
        case "H" | "H_log":
            return part(curve.cumulative_hazard(t), quantity)
        case "H_plain":
            return part(curve.cumulative_hazard(t, interval="plain"), quantity)
        case "U":  # read back from the width of the log-log interval
            limits = curve.survival(t)
            return (np.log(np.log(limits.low) / np.log(limits.high)) / 2 / 1.95996398454005) ** 2
        case "quantile":
            return part(curve.quantile(t, interpolate=True), quantity)
        case "mean":
            return part(curve.mean(corrected=True), quantity)
        case "mrl" | "mrl_in_interval":
            return part(curve.residual_life(t, corrected=True), quantity)
        case "area" | "area_right":
            return curve.areas().set_index("time").loc[t, quantity]
        case "events":
            return curve.areas()["events"].sum()
        case "last_time":
            return curve.last_time
        case "z":
            return normal_quantile(0.95)
        case "u":
            return np.flatnonzero(curve.times >= t)[0]
        case "interval_end":
            return curve.times[curve.times > t][0]
        case "loglog_example_time":  # the time at which the worked interval's lower limit occurs
            (worked,) = records("course", record.id.split(":")[0] + ":loglog_lo")
            return curve.times[np.isclose(curve.table["low"], worked.exact)].item()
    raise KeyError(quantity)


def from_comparison(record):
    data = sl.load(record.dataset)
    method = record.method or ("wilcoxon" if record.id.startswith("T3.16") else "logrank")
    result = sl.compare(data, **options(method))
    if record.quantity in WORKED:
        column = result.table.set_index("time")[WORKED[record.quantity]]
        return column.sum() if record.at == "total" else column[float(record.at)]
    second = result.summary.iloc[1]
    totals = {"E_B": second["expected"], "n_event_B": second["observed"], "df": result.df}
    return (totals | {"statistic": result.statistic, "p": result.pvalue})[record.quantity]


def from_data(record):
    data = data_of(record)
    if record.dataset == "insulating_film":
        data = data[record.at]
    match record.quantity:
        case "n":
            return len(data)
        case "first_time":
            return data.time[0]
        case "copies_of_censored_32":
            return np.sum((data.time == 32) & ~data.event)
    classes = sl.empirical_density(data, width=10).set_index("start")
    return classes.loc[float(record.at), COUNTS.get(record.quantity, record.quantity)]


@for_each(CHAPTER_3)
def test_chapter_3(record):
    about_data = record.quantity in ("n", "first_time", "copies_of_censored_32", "density")
    if about_data or record.id.startswith("T3.1:"):
        value = from_data(record)
    elif record.dataset in ("effort_test", "late_divergence"):
        value = from_comparison(record)
    else:
        value = from_curve(record)
    assert value == exactly(record.exact)


def test_every_record_before_chapter_4_is_covered():
    ids = [record.id for record in records("course")]
    assert [record.id for record in CHAPTER_3] == ids[: ids.index("E4.1:n")]


@for_each(records("exercises", "X3.1."))
def test_leukemia_exercise(record):
    assert from_curve(record) == exactly(record.exact)


@for_each(records("exercises", "X3.3.hirose"))
def test_insulating_film_exercise(record):
    if not record.at:
        assert from_comparison(record) == exactly(record.exact)
        return
    adjust = record.quantity.partition("_")[2] or "none"
    pairs = sl.compare_pairs(sl.load(record.dataset), adjust=adjust, **options(record.method))
    row = pairs.set_index(["group1", "group2"]).loc[tuple(map(int, record.at.split("v")))]
    column = "statistic" if record.quantity == "statistic" else "pvalue_adjusted"
    assert row[column] == exactly(record.exact)


@for_each(
    [
        record
        for record in records("caveats", "greenwood", "quantile.", "rmean.", "mrl:")
        if record.quantity != "survfit"  # R's midpoint convention, which survlib does not offer
    ]
)
def test_conventions(record):
    curve, at = ESTIMATORS[record.method](data_of(record)), float(record.at or "nan")
    answers = {
        "var_S": lambda: curve.survival(at).variance,
        "course": lambda: curve.quantile(at, interpolate=True).value,
        "step": lambda: curve.quantile(at).value,
        "mean": lambda: curve.mean().value,
        "se_course": lambda: curve.mean(corrected=True).se,
        "se_survfit": lambda: curve.mean().se,
        "eq_3.37": lambda: curve.residual_life(at + 1e-7).value + 1e-7,
        "eq_3.38": lambda: curve.residual_life(at).value,
    }
    assert answers[record.quantity]() == exactly(record.exact)


def test_greenwood_at_47_is_the_fraction_derived_by_hand():
    curve = sl.kaplan_meier(sl.load("mastectomy")["negativo"])
    assert curve.survival(47).variance == pytest.approx(22 / 2197, rel=1e-14)
