"""New samples like the data of a fit, in batches of bounded size with a resample per row."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from survlib.core.arguments import Array, Seed, as_count, as_generator
from survlib.core.errors import DataError, FitError
from survlib.data.lifetimes import Lifetimes
from survlib.nonparametric.risk_sets import in_order
from survlib.parametric.lifetime_fit import Fit

_CHUNK = 2**16
"""Times per batch: bounds the memory, and keeps the arrays in the processor's cache."""


def parametric_resamples(fit: Fit, resamples: int, seed: Seed) -> Iterator[dict[str, Array]]:
    """Times drawn from the fit, and censored as its data were."""
    if fit.data.has_intervals or fit.data.entry is not None:
        raise DataError(
            "Com censura intervalar ou entrada tardia, não há como simular as inspeções ou as "
            'entradas. Em sl.bootstrap, use kind="nonparametric"; nos testes, method="chi2".'
        )
    generator = as_generator(seed)
    times, reached = _censoring_law(fit.data)
    for shape in batch_shapes(resamples, len(fit.data)):
        life = fit.distribution.sample(shape[0] * shape[1], generator).reshape(shape)
        censoring = times[np.searchsorted(reached, generator.random(shape), side="right")]
        yield {"time": np.minimum(life, censoring), "event": life <= censoring}


def nonparametric_resamples(fit: Fit, resamples: int, seed: Seed) -> Iterator[dict[str, Array]]:
    """Rows of the data, drawn with replacement."""
    generator, columns = as_generator(seed), fit.data._columns()
    for shape in batch_shapes(resamples, len(fit.data)):
        rows = generator.integers(len(fit.data), size=shape)
        yield {name: column[rows] for name, column in columns.items()}


def batch_shapes(resamples: int, n: int) -> Iterator[tuple[int, int]]:
    per_batch = max(_CHUNK // n, 1)
    for done in range(0, as_count("resamples", resamples), per_batch):
        yield min(per_batch, resamples - done), n


def _censoring_law(data: Lifetimes) -> tuple[Array, Array]:
    """The reverse Kaplan–Meier curve, as times and cumulative probabilities.

    What it leaves over goes to the largest time. Complete data give complete resamples.
    """
    if data.event.all():
        return np.array([np.inf]), np.array([1.0])
    time, event = in_order(data.time, data.event)
    reached = 1 - product_limit(~event)
    return np.append(time[~event], time[-1]), np.append(reached[~event], 1)


def product_limit(event: Array) -> Array:
    """Kaplan–Meier after each observation of sorted rows, taking ties one at a time."""
    return np.cumprod(1 - event / np.arange(event.shape[-1], 0, -1), axis=-1)


def check_any_estimate(found: int) -> None:
    if found == 0:
        raise FitError("Nenhuma reamostra teve estimativa: há eventos de menos para o bootstrap.")


def monte_carlo_pvalue(statistic: float, null: Array) -> float:
    """(1 + #{T* ≥ T})/(R + 1): the data count as one more sample."""
    return float(1 + np.sum(null >= statistic * (1 - 1e-9))) / (len(null) + 1)
