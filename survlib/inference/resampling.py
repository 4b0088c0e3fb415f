"""New samples like the data of a fit, in batches of bounded size with a resample per row."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from survlib.core.arguments import Array, Seed, as_count, as_generator
from survlib.core.chunks import chunks
from survlib.core.errors import DataError, FitError
from survlib.data.rows import Rows
from survlib.parametric.lifetime_fit import Fit

_CHUNK = 2**16
"""Times per batch: bounds the memory, and keeps the arrays in the processor's cache."""


def parametric_resamples(fit: Fit, resamples: int, seed: Seed) -> Iterator[Rows]:
    """Times drawn from the fit, and censored as its data were."""
    if fit.data.has_intervals or fit.data.entry is not None:
        raise DataError(
            "Com censura intervalar ou entrada tardia, não há como simular as inspeções ou as "
            'entradas. Em sl.bootstrap, use kind="nonparametric"; nos testes, method="chi2".'
        )
    generator = as_generator(seed)
    times, reached = _censoring_law(fit)
    for shape in batch_shapes(resamples, len(fit.data)):
        life = fit.distribution.sample(shape[0] * shape[1], generator).reshape(shape)
        censoring = times[np.searchsorted(reached, generator.random(shape), side="right")]
        yield Rows.censored(life, censoring)


def nonparametric_resamples(fit: Fit, resamples: int, seed: Seed) -> Iterator[Rows]:
    """Rows of the data, drawn with replacement."""
    generator, rows = as_generator(seed), fit.data._outcome
    for shape in batch_shapes(resamples, len(fit.data)):
        yield rows.take(generator.integers(len(fit.data), size=shape))


def batch_shapes(resamples: int, n: int) -> Iterator[tuple[int, int]]:
    for part in chunks(as_count("resamples", resamples), n, _CHUNK):
        yield part.stop - part.start, n


def _censoring_law(fit: Fit) -> tuple[Array, Array]:
    """The reverse Kaplan–Meier curve, as times and cumulative probabilities.

    What it leaves over goes to the largest time. Complete data give complete resamples, unless
    the fitted law lets some never fail.
    """
    if fit.data.event.all() and fit.distribution.survival(np.inf) == 0:
        return np.array([np.inf]), np.array([1.0])
    time, event = in_order(fit.data._outcome)
    reached = 1 - product_limit(~event)
    return np.append(time[~event], time[-1]), np.append(reached[~event], 1)


def in_order(rows: Rows) -> tuple[Array, Array]:
    """Time and event, sorted along the last axis, with events before tied censorings."""
    order = np.lexsort((~rows.event, rows.time))
    return np.take_along_axis(rows.time, order, -1), np.take_along_axis(rows.event, order, -1)


def product_limit(event: Array) -> Array:
    """Kaplan–Meier after each observation of sorted rows, taking ties one at a time."""
    return np.cumprod(1 - event / np.arange(event.shape[-1], 0, -1), axis=-1)


def check_any_estimate(found: int) -> None:
    if found == 0:
        raise FitError("Nenhuma reamostra teve estimativa: há eventos de menos para o bootstrap.")


def monte_carlo_pvalue(statistic: float, null: Array) -> float:
    """(1 + #{T* ≥ T})/(R + 1): the data count as one more sample."""
    return float(1 + np.sum(null >= statistic * (1 - 1e-9))) / (len(null) + 1)
