"""Simulation studies: run a small one live, or load the full-size results kept in `data/`."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import pandas as pd

from survlib.arguments import Array, Seed, as_count, as_generator, as_number, check_option
from survlib.data.datasets import FOLDER
from survlib.data.lifetimes import Lifetimes
from survlib.distributions.continuous import Exponential, LogNormal, Weibull
from survlib.distributions.continuous_law import ContinuousLaw, check_continuous
from survlib.errors import DataError, FitError
from survlib.inference.goodness import ks_test
from survlib.models.fitting import fit
from survlib.table import Table


def censoring_rate(law: ContinuousLaw, share: float) -> float:
    """The rate c of an exponential censoring time with P(C < T) = 1 − E(e^(−cT)) = share."""
    from scipy.optimize import brentq  # slow to import

    check_continuous(law)
    if not 0 <= as_number("censored", share) < 1:
        raise DataError(f"censored é uma proporção, de 0 a menos de 1, mas vale {share}.")
    if share == 0:
        return 0.0
    life = law.quantile((np.arange(4000) + 0.5) / 4000)
    median = float(np.median(life))

    def excess(log_rate: float) -> float:
        return float(np.mean(-np.expm1(-np.exp(log_rate) * life / median))) - share

    return float(np.exp(brentq(excess, -200, 200))) / median


def censored_samples(
    law: ContinuousLaw, rate: float, samples: int, n: int, seed: Seed
) -> tuple[Array, Array]:
    """(time, event), a sample per row, under exponential censoring at the given rate."""
    generator = as_generator(seed)
    life = law.sample(samples * n, generator).reshape(samples, n)
    with np.errstate(divide="ignore"):
        censoring = generator.standard_exponential(life.shape) / rate
    return np.minimum(life, censoring), life <= censoring


def ks_study(
    truth: ContinuousLaw,
    law: Any,
    *,
    n: int = 30,
    censored: float = 0.0,
    samples: int = 100,
    resamples: int = 999,
    seed: int = 0,
) -> Table:
    """Fit `law` to samples from `truth`, and give the p-value of both KS tests for each.

    Sample i depends only on the seed and i, so a short run repeats the start of a long one.
    A sample with no estimate has NaN.
    """
    rate, n = censoring_rate(truth, censored), as_count("n", n)
    pvalues = np.full((as_count("samples", samples), 2), np.nan)
    for row, generator in enumerate(as_generator(seed).spawn(samples)):
        (time,), (event,) = censored_samples(truth, rate, 1, n, generator)
        try:
            fitted = fit(Lifetimes(time, event), law)
            tests = (
                ks_test(fitted, method, resamples, generator) for method in ("table", "bootstrap")
            )
            pvalues[row] = [test.pvalue for test in tests]
        except FitError:
            continue
    return Table(pvalues, columns=["table", "bootstrap"])


KS_SCENARIOS: list[tuple[ContinuousLaw, Any, float]] = [
    (truth, law, censored)
    for truth, law in [
        (Exponential(1), Exponential),
        (Weibull(shape=1.5, scale=1), Weibull),
        (Weibull(shape=1.5, scale=1), Exponential),
        (LogNormal(mu=0, sigma=1), Weibull),
    ]
    for censored in (0, 1 / 6, 1 / 2)
]


def _ks_rows() -> Iterator[dict[str, Any]]:
    for seed, (truth, law, censored) in enumerate(KS_SCENARIOS):
        pvalues = ks_study(truth, law, censored=censored, samples=2000, seed=seed)
        row = {"truth": repr(truth), "model": law.title, "n": 30, "censored_share": censored}
        row |= {"seed": seed, "samples": len(pvalues), "failed": pvalues["table"].isna().sum()}
        for method, column in pvalues.dropna().items():
            rate = np.mean(column <= 0.05)
            row |= {method: rate, f"{method}_se": np.sqrt(rate * (1 - rate) / len(column))}
        yield row | {"mean_of_first_10": pvalues["bootstrap"][:10].mean()}


STUDIES: dict[str, Callable[[], Iterator[dict[str, Any]]]] = {"ks": _ks_rows}
"""What `survlib study` runs: each yields the rows of its file in `data/studies`."""


def load_study(name: str) -> Table:
    """The stored results of a full-size study: "ks" has the rejection rates at 5%."""
    check_option("name", name, STUDIES)
    return Table(pd.read_csv(FOLDER / "studies" / f"{name}.csv"))
