"""What several test files share: the reference records, random samples, the book's notebooks."""

import csv
import re
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import strategies as st

import survlib as sl
from survlib.data.rows import Rows

ROOT = Path(__file__).parents[1]
CHAPTERS = sorted((ROOT / "chapters").glob("*.ipynb"))
SOLUTIONS = sorted((ROOT / "exercises" / "solutions").glob("*.ipynb"))
NOTEBOOKS = CHAPTERS + SOLUTIONS


def records(file, *prefixes):
    """The rows of a reference file whose id starts with one of the prefixes."""
    with (ROOT / "tests" / "reference" / f"{file}.csv").open(encoding="utf-8") as lines:
        rows = [SimpleNamespace(**row) for row in csv.DictReader(lines)]
    for row in rows:
        if file == "regression":
            row.id = f"{row.model}:{row.dataset}:{row.quantity}:{row.term}"
        row.exact = float("nan" if row.exact == "NA" else row.exact)
    return [row for row in rows if row.id.startswith(prefixes or "")]


def paper_records(pattern):
    """The rows of papers.csv whose id, paper:dataset:quantity, starts with a regular expression."""
    return [row for row in records("papers") if re.match(pattern, row.id)]


def as_in_the_papers(record):
    """The reference, within 1e-6; within 1e-4 where it comes from the observed information."""
    from_information = re.search(r"(^|\.)(se\.|cov$|cor_|(log)?wald)", record.quantity)
    return exactly(record.exact, rel=1e-4 if from_information else 1e-6)


def same_share(share, samples, other, other_samples):
    """Whether two simulated shares are within 3.5 standard errors, and one count, of each other."""
    pooled = (share * samples + other * other_samples) / (samples + other_samples)
    se = np.sqrt(pooled * (1 - pooled) * (1 / samples + 1 / other_samples))
    return abs(share - other) <= 3.5 * se + 1 / min(samples, other_samples)


def for_each(rows):
    assert rows
    return pytest.mark.parametrize("record", rows, ids=[row.id for row in rows])


def exactly(value, rel=1e-10):
    return pytest.approx(value, rel=rel, abs=1e-300, nan_ok=True)


_loaded = cache(sl.load)


def data_of(record):
    data = _loaded(record.dataset)
    return data[record.group] if record.group else data


def in_a_thread(function, *arguments):
    """As a build runs a notebook. In the main thread, Playwright may have its event loop going."""
    with ThreadPoolExecutor(1) as threads:
        return threads.submit(function, *arguments).result()


def read_notebook(path):
    import nbformat  # it takes seconds, which the quick tests are spared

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


@st.composite
def interval_samples(draw, most=12):
    """Small samples on a grid, mixing exact times with left, right and interval censoring."""
    widths = st.sampled_from([0, 1, 2, 5, np.inf])
    rows = draw(st.lists(st.tuples(st.integers(0, 8), widths), min_size=1, max_size=most))
    left, width = np.array(rows).T
    return sl.Lifetimes.from_intervals(left, np.maximum(left + width, 1))


def larynx_with(**more):
    """The larynx data, with more covariates or with others in place of age and stage."""
    data = sl.load("larynx")
    return sl.Lifetimes(data.time, data.event, covariates={**data.covariates, **more})


def split_in_two(data, cut):
    """A row at risk across the cut becomes two: one censored there, and one entering there."""
    entry = 0 * data.time if data.entry is None else data.entry
    across = (entry < cut) & (cut < data.time)
    rows = np.append(np.arange(len(data)), np.flatnonzero(across))
    return sl.Lifetimes(
        np.append(np.where(across, cut, data.time), data.time[across]),
        np.append(data.event & ~across, data.event[across]),
        entry=np.append(entry, (cut + 0 * entry)[across]),
        group=None if data.group is None else data.group[rows],
        covariates=None if data.covariates is None else data.covariates.iloc[rows].to_dict("list"),
    )


def inspected(seed, n=40):
    """Log-normal times, a quarter exact, a quarter in an interval, and half seen at one visit."""
    generator = np.random.default_rng(seed)
    (life, visit), kind = generator.lognormal(1, 0.8, (2, n)), np.arange(n) % 4
    left = np.select([kind == 0, kind == 1, life > visit], [life, np.floor(life), visit], 0)
    right = np.select([kind == 0, kind == 1, life > visit], [life, np.ceil(life), np.inf], visit)
    return sl.Lifetimes.from_intervals(left, right)


def loglik_of(law, data):
    """The log-likelihood from the law's own f and S, for any kind of censoring."""
    chance = law.survival(data.left) - law.survival(data.right)
    return np.log(np.where(data.left == data.right, law.density(data.left), chance)).sum()


def batch_of(*samples):
    """The outcomes of samples of one size, as a batch."""
    columns = [data._outcome.columns for data in samples]
    return Rows(**{name: np.array([own[name] for own in columns]) for name in columns[0]})


def assert_derivatives(likelihood, theta):
    """The score and the information agree with central differences."""

    def close(analytic):
        return pytest.approx(analytic, rel=1e-6, abs=1e-6)

    here = likelihood(theta)
    assert here.is_finite().all()
    for k, step in enumerate(1e-5 * np.eye(theta.shape[1])):
        rise = likelihood(theta + step) - likelihood(theta - step)
        assert rise.loglik / 2e-5 == close(here.score[:, k])
        assert rise.score / 2e-5 == close(-here.information[:, k])


def assert_profile_limits_are_on_the_cut(fit):
    for name, row in fit.intervals("profile", level=0.9).iterrows():
        assert row["low"] < row["estimate"] < row["high"]
        for limit in (row["low"], row["high"]):
            held = sl.fit(fit.data, fit.law, fit.fixed | {name: limit})
            assert 2 * (fit.loglik - held.loglik) == pytest.approx(2.705543454)  # χ²₁ at 90%
