"""Each row of `reference/applied.csv` is an expression over survlib, and R's value for it."""

import csv

import numpy as np
import pytest
from support import ROOT

import survlib as sl

with (ROOT / "tests" / "reference" / "applied.csv").open(encoding="utf-8") as lines:
    ROWS = list(csv.DictReader(lines))


@pytest.mark.parametrize("row", ROWS, ids=[row["code"] for row in ROWS])
def test_reference_values(row):
    value = eval(row["code"], {"sl": sl, "np": np})
    assert float(value) == pytest.approx(float(row["value"]), rel=float(row["rtol"]))
