"""How often Turnbull's 95% limits hold the truth, and how long they take.

    python benchmarks/turnbull_limits.py [SAMPLES FOR EACH ROW [DESIGN ...]]

Lifetimes are Weibull with shape 1.5 and scale 10, and the limits are those of S at the times where
it is truly 0.9, 0.75, 0.5, 0.25 and 0.1. The likelihood-ratio limits hold the truth where its
deviance is within the cut, so that one maximisation decides. The log-log limits are judged only in
the samples that have them. With no visit missed the coverage is a binomial sum, and is exact.
Naming designs, such as missed_visits, leaves out the others and the timings.
"""

import sys
import time
from collections.abc import Callable

import numpy as np
from scipy.stats import binom

import survlib as sl
from survlib.core.arguments import Array
from survlib.core.errors import without_warnings
from survlib.nonparametric.profile import profile_at
from survlib.nonparametric.profile_limits import HIGH, LOW, cuts

LAW = sl.Weibull(shape=1.5, scale=10)
TRUTH = np.array([0.9, 0.75, 0.5, 0.25, 0.1])
TIMES = LAW.quantile(1 - TRUTH)

Visits = Callable[[np.random.Generator, int], Array]


def current_status(generator: np.random.Generator, n: int) -> Array:
    """One visit each, at any time up to 25."""
    return generator.uniform(0, 25, (n, 1))


def random_visits(generator: np.random.Generator, n: int) -> Array:
    """Six visits each, with exponential waits of mean 4."""
    return generator.exponential(4, (n, 6)).cumsum(axis=1)


def missed_visits(generator: np.random.Generator, n: int) -> Array:
    """A common calendar, at the five times, of which each visit is missed with chance 0.3."""
    missed = generator.random((n, len(TIMES))) < 0.3
    missed[missed.all(axis=1), -1] = False
    return np.where(missed, 0, TIMES)


def frequent_visits(generator: np.random.Generator, n: int) -> Array:
    """So many visits, with exponential waits of mean 0.25, that the times are nearly exact."""
    return generator.exponential(0.25, (n, 150)).cumsum(axis=1)


def sample(visits: Visits, generator: np.random.Generator, n: int) -> sl.Lifetimes:
    life, seen = LAW.sample(n, generator)[:, None], visits(generator, n)
    left = np.where(seen < life, seen, 0).max(axis=1)
    right = np.where(seen >= life, seen, np.inf).min(axis=1)
    return sl.Lifetimes.from_intervals(left, right)


def coverage(visits: Visits, n: int, samples: int, truth: Array = TRUTH) -> tuple[Array, Array]:
    """That of the likelihood-ratio limits, and that of the log-log ones, at each time."""
    generator, times = np.random.default_rng(n), LAW.quantile(1 - truth)
    by_profile, by_log_log = np.empty((2, samples, len(times)))
    for row in range(samples):
        curve = sl.turnbull(sample(visits, generator, n))
        deviances = [profile_at(curve, t).deviance(s)[0] for t, s in zip(times, truth, strict=True)]
        cut = np.maximum(cuts(curve, 0.95, times, LOW), cuts(curve, 0.95, times, HIGH))
        by_profile[row] = np.array(deviances) <= cut
        with without_warnings():
            limits = curve.survival(times, interval="log-log")
        holds = (limits.low <= truth) & (limits.high >= truth)
        by_log_log[row] = np.where(np.isnan(limits.low), np.nan, holds)
    return by_profile.mean(axis=0), np.nanmean(by_log_log, axis=0)


def exact_coverage(n: int, truth: Array) -> Array:
    """That of the default limits of S(6), for each true value, when all n are seen at 6 and 12."""
    total = np.zeros(len(truth))
    for alive in range(n + 1):
        data = sl.Lifetimes.from_intervals([0, 6], [6, 12], count=[n - alive, alive])
        limits = sl.turnbull(data).survival(6)
        total += binom.pmf(alive, n, truth) * ((limits.low <= truth) & (truth <= limits.high))
    return total


def seconds(job: Callable[[], object]) -> float:
    start = time.process_time()
    job()
    return time.process_time() - start


def timings(n: int) -> list[float]:
    curve = sl.turnbull(sample(random_visits, np.random.default_rng(n), n))
    return [
        seconds(lambda: repr(curve.survival(TIMES[2]))),
        seconds(lambda: repr(curve.quantile(0.5))),
        seconds(lambda: sl.plot.survival(curve, band=True)),
    ]


def main() -> None:
    samples = int(sys.argv[1]) if len(sys.argv) > 1 else 1000
    named, truth = sys.argv[2:], np.arange(1, 10_000) / 10_000
    for n in (50, 200):
        print(f"No visit missed, n = {n}: at least {exact_coverage(n, truth).min():.1%}\n")

    print("| Visits | n |", " | ".join(f"S = {s}" for s in TRUTH), "|\n" + "|---" * 7 + "|")
    for visits in (current_status, random_visits, missed_visits):
        if named and visits.__name__ not in named:
            continue
        for n in (50, 200):
            shares = zip(*coverage(visits, n, samples), strict=True)
            cells = [f"{100 * profile:.1f} ({100 * log_log:.0f})" for profile, log_log in shares]
            print(f"| {visits.__name__} | {n} |", " | ".join(cells), "|", flush=True)

    if not named or "frequent_visits" in named:
        first, last = coverage(frequent_visits, 50, samples, np.array([0.96, 0.04]))[0]
        print(f"\nfrequent_visits, n = 50: {first:.1%} at S = 0.96, {last:.1%} at S = 0.04")
    if named:
        return
    timings(20)  # the imports
    print("\n| Rows | S(t) | Median | Plot with its band |\n|---|---|---|---|")
    for n in (300, 2000, 20_000):
        print(f"| {n} |", " | ".join(f"{taken:.2f} s" for taken in timings(n)), "|", flush=True)


if __name__ == "__main__":
    main()
