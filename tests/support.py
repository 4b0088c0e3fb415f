"""What several test files share: the reference records, random samples, the book's notebooks."""

import csv
from pathlib import Path
from types import SimpleNamespace

import nbformat
import pytest
from hypothesis import strategies as st

import survlib as sl

ROOT = Path(__file__).parents[1]
CHAPTERS = sorted((ROOT / "chapters").glob("*.ipynb"))
SOLUTIONS = sorted((ROOT / "exercises" / "solutions").glob("*.ipynb"))
NOTEBOOKS = CHAPTERS + SOLUTIONS


def records(file, *prefixes):
    """The rows of a reference file whose id starts with one of the prefixes."""
    with (ROOT / "tests" / "reference" / f"{file}.csv").open(encoding="utf-8") as lines:
        rows = [SimpleNamespace(**row) for row in csv.DictReader(lines)]
    for row in rows:
        row.exact = float("nan" if row.exact == "NA" else row.exact)
    return [row for row in rows if row.id.startswith(prefixes or "")]


def for_each(rows):
    assert rows
    return pytest.mark.parametrize("record", rows, ids=[row.id for row in rows])


def exactly(value, rel=1e-10):
    return pytest.approx(value, rel=rel, abs=1e-300, nan_ok=True)


def data_of(record):
    data = sl.load(record.dataset)
    return data[record.group] if record.group else data


def read_notebook(path):
    return nbformat.read(path, as_version=4)


@st.composite
def samples(draw, groups=0, censored=True):
    """Small samples, rich in ties and with times of zero. With `groups`, each has a row."""
    n = draw(st.integers(max(groups, 1), 25))

    def column(values):
        return draw(st.lists(values, min_size=n, max_size=n))

    group = None
    if groups:
        group = [*range(groups), *column(st.integers(0, groups - 1))][:n]
    event = column(st.booleans()) if censored else None
    return sl.Lifetimes(column(st.integers(0, 12)), event, group=group)
