"""The clock, the memory gauge and the data that the benchmarks share."""

import time
import tracemalloc
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray


def best(job: Callable[[], Any], seconds: float = 3.0) -> tuple[float, Any]:
    """The least elapsed time of the runs that fit in `seconds`, and the job's answer.

    A job is run at least twice, since the first run may import or compile, unless that one alone
    takes over a minute.
    """
    times: list[float] = []
    while sum(times) < 60 and (len(times) < 2 or sum(times[1:]) < seconds):
        start = time.perf_counter()
        answer = job()
        times.append(time.perf_counter() - start)
    return min(times), answer


def megabytes(job: Callable[[], Any]) -> float:
    """The peak that tracemalloc sees while the job runs."""
    tracemalloc.start()
    job()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def censored_weibull(n: int, p: int = 0) -> tuple[NDArray[Any], NDArray[Any], NDArray[Any]]:
    """Times without ties, about 30% of them censored, and p normal covariates that shorten them."""
    rng = np.random.default_rng(1)
    x = rng.standard_normal((n, p))
    life = 100 * rng.weibull(1.5, n) * np.exp(-x @ np.linspace(0.1, 0.5, p) / 1.5)
    censoring = rng.exponential(230, n)
    return np.minimum(life, censoring), life <= censoring, x
