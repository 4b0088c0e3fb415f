"""The stored studies: they are what the code gives, and agree with the simulations made in R."""

import re
from functools import cache

import numpy as np
import pytest
from scipy.special import ndtri
from support import exactly, for_each, paper_records, same_share

import survlib as sl
from survlib.inference.stored import STUDIES

stored = cache(sl.load_study)


def as_stored(value):
    return exactly(value, rel=1e-5)  # the files have six digits


def only_row(name, condition):
    (row,) = stored(name).query(condition).itertuples()
    return row


@pytest.mark.parametrize("name", ["second_risk", "coverage", "recurrent"])
def test_every_scenario_is_stored_at_full_size(name):
    rows = stored(name).drop_duplicates("seed")[["seed", "n", "samples"]].to_numpy().tolist()
    assert rows == [[i, s["n"], s["samples"]] for i, s in enumerate(STUDIES[name].scenarios)]


@pytest.mark.parametrize("index", [0, 5, 10, 15, 26])
@pytest.mark.slow
def test_the_first_statistics_of_the_second_risk_study(index):
    (row,) = STUDIES["second_risk"].rows(index, samples=10, resamples=1)
    kept = only_row("second_risk", f"seed == {index}")
    for key in ("shape1", "ratio", "mean_of_first_10"):
        assert row[key] == as_stored(getattr(kept, key))


@pytest.mark.parametrize(
    ("name", "index"), [("coverage", 0), ("coverage", 5), *(("recurrent", i) for i in range(6))]
)
@pytest.mark.slow
def test_the_first_intervals_of_the_coverage_studies(name, index):
    kept = stored(name).query(f"seed == {index}")
    rows = STUDIES[name].rows(index, samples=int(kept["first_sample"].max()) + 1)
    for key in ("method", "parameter", "first_sample"):
        assert [row[key] for row in rows] == kept[key].tolist()
    for key in ("first_low", "first_high"):
        assert [row[key] for row in rows] == as_stored(kept[key].tolist())


@for_each(paper_records(r"caetano:\w+:n\d+\.(coverage95_percent|median)\."))
def test_recurrent_events(record):
    n, quantity, name = record.quantity[1:].split(".")
    row = only_row("recurrent", f"n == {n} and parameter == '{name}'")
    if quantity != "median":
        assert same_share(row.coverage, row.fitted, record.exact / 100, 2000)
        return
    # The estimates' spread is the one at which intervals of this width have this coverage.
    true = STUDIES["recurrent"].scenarios[0]["truth"].params[name]
    sd = row.width * abs(true) / 2 / ndtri((1 + row.coverage) / 2)
    error = np.sqrt(np.pi / 2) * sd * np.sqrt(1 / row.fitted + 1 / 2000)
    assert row.median_estimate == pytest.approx(record.exact, abs=4 * error)


@for_each(paper_records(r"almeida:\w+:(null_n\d+|n60_shape_ratio_\d+)\.(share_single|power)"))
def test_one_risk_against_two(record):
    n, ratio = re.search(r"n(\d+)(?:_shape_ratio_(\d+))?", record.quantity).groups("1")
    row = only_row("second_risk", f"n == {n} and ratio == {ratio} and shape1 == 1")
    theirs = int(record.dataset.removeprefix("simulation_"))
    if "power" in record.quantity:
        # R had fewer samples, and only 1,999 for its critical value: its error is the larger.
        error = row.rejected_se * np.sqrt(1 + row.resamples / 1999)
        assert row.rejected == pytest.approx(record.exact, abs=3.5 * error + 1 / theirs)
    else:
        assert same_share(row.single, row.samples, record.exact, theirs)


def test_the_test_of_a_second_risk_keeps_its_level_whatever_the_shape():
    null = stored("second_risk").query("ratio == 1")
    assert len(null) == 9
    for row in null.itertuples():
        assert same_share(row.rejected, row.samples, 0.05, row.resamples)


@for_each(paper_records(r"carrasco:simulation_500:\w+\.(share_single|wald90)"))
def test_walds_coverage_with_two_modes(record):
    n, percent = map(int, re.match(r"n(\d+)_c(\d+)", record.quantity).groups())
    last = record.quantity.rpartition(".")[2]
    name = (
        "shape1" if last == "share_single" else last.replace("beta", "shape").replace("mu", "scale")
    )
    scenario = f"n == {n} and censored_share == {percent / 100}"
    row = only_row("coverage", f"{scenario} and method == 'wald' and parameter == '{name}'")
    (single,) = paper_records(f"carrasco:simulation_500:n{n}_c{percent}.share_single")
    if last == "share_single":
        assert same_share(1 - row.fitted / row.samples, row.samples, record.exact, 500)
    else:
        assert same_share(row.coverage, row.fitted, record.exact, 500 * (1 - single.exact))
