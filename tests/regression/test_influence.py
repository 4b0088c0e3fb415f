"""Scores per row, and the dfbeta and robust errors that come from them, against R."""

import csv

import numpy as np
import pytest
from pytest import approx
from support import ROOT

import survlib as sl

VETERAN, FORMULA, ROWS = sl.load("veteran"), "age + karno", [0, 9, 19, 49, 136]
ENTRY = np.floor(VETERAN.time * (np.arange(137) % 4) / 5)
LATE = sl.Lifetimes(VETERAN.time, VETERAN.event, entry=ENTRY, covariates=VETERAN.covariates)
MODELS = {
    "efron": sl.cox(VETERAN, FORMULA),
    "breslow": sl.cox(VETERAN, FORMULA, "breslow"),
    "strata_and_entry": sl.cox(LATE, FORMULA, strata="celltype"),
    "weibull": sl.aft(VETERAN, FORMULA),
    "lognormal": sl.aft(VETERAN, FORMULA, sl.LogNormal),
}
with (ROOT / "tests" / "reference" / "influence.csv").open(encoding="utf-8") as lines:
    RECORDS = list(csv.DictReader(lines))


@pytest.mark.parametrize("record", RECORDS, ids=[record["id"] for record in RECORDS])
def test_reference_values(record):
    model = MODELS[record["model"]]
    if record["quantity"] == "robust_se":
        found = np.linalg.norm(model.residuals("dfbeta"), axis=0)
    else:
        found = model.residuals(record["quantity"]).iloc[ROWS]
    assert np.ravel(found) == approx(np.array(record["values"].split(), dtype=float), rel=1e-6)


@pytest.mark.parametrize("law", [sl.Exponential, sl.LogLogistic])
def test_with_intervals_dfbeta_is_about_what_dropping_the_row_does(law):
    data = sl.load("breast_cosmesis")
    whole, without = (
        sl.aft(data, "group", law),
        sl.aft(data.subset(np.arange(95) != 3), "group", law),
    )
    dfbeta = whole.residuals("dfbeta")
    assert dfbeta.sum().tolist() == approx([0] * len(whole.free), abs=1e-9)
    moved = {name: whole.params[name] - without.params[name] for name in whole.free}
    assert dfbeta.iloc[3].to_dict() == approx(moved, abs=0.1 * max(map(abs, moved.values())))
