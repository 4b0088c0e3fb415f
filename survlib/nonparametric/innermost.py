"""Where Turnbull's estimator can put mass, and how much: EM steps alternated with convex minorants.

EM alone crawls where a mass tends to zero; the hybrid is Wellner and Zhan's (1997). An observation
holds a run of stretches, so a step is linear in n.
"""

from __future__ import annotations

from itertools import pairwise

import numpy as np

from survlib.core.arguments import Array
from survlib.core.errors import warn
from survlib.nonparametric.risk_sets import opens_a_tie
from survlib.nonparametric.runs import Runs

_TOLERANCE = 1e-10
MOST_STEPS = 5000
UNFINISHED = "O estimador de Turnbull não convergiu de todo: as últimas casas podem estar erradas."


def stretches(left: Array, right: Array) -> tuple[Array, Array, Array, Array]:
    """The innermost intervals' ends, and the run [first, stop) of them in each observation."""
    ends, position = np.unique(np.append(left, right), return_inverse=True)
    is_new = opens_a_tie(ends)
    lower, upper = np.split((np.cumsum(is_new) - 1)[position], 2)
    # Place 2k is the k-th distinct end itself, and 2k + 1 is the gap after it.
    opens, closes = 2 * lower + (lower < upper), 2 * upper
    starts, finishes = np.unique(opens), np.unique(closes)
    finish = finishes[np.searchsorted(finishes, starts)]
    last = np.append(finish[1:] > finish[:-1], True)  # of the starts that share a finish
    start, finish, ends = starts[last], finish[last], ends[is_new]
    first, stop = np.searchsorted(start, opens), np.searchsorted(finish, closes, side="right")
    return ends[start // 2], ends[finish // 2], first, stop


def distinct_runs(first: Array, stop: Array, size: int) -> tuple[Runs, Array]:
    """The different runs of stretches that the rows hold, and each one's share of the rows."""
    keys, count = np.unique(first.astype(np.int64) * (size + 1) + stop, return_counts=True)
    first, stop = (ends.astype(int) for ends in np.divmod(keys, size + 1))
    return Runs(first, stop, size), count / count.sum()


def masses(first: Array, stop: Array) -> Array:
    """Iterate to the Kuhn–Tucker condition: ∂ℓ/∂mass over n is 1 where there is mass, else ≤ 1."""
    n, size = len(first), int(stop.max())
    runs, weight = distinct_runs(first, stop, size)
    mass = np.full(size, 1 / size)
    tolerance = max(_TOLERANCE, 1e-14 * n)  # P is a difference, good to about 1e-16/P
    for _ in range(MOST_STEPS):
        slope = slopes(mass, runs, weight)
        if np.max(np.where(mass > 0, np.abs(slope - 1), slope - 1)) < tolerance:
            break
        mass = minorant_step(mass * slope, runs, weight)
    else:
        warn(UNFINISHED)
    mass[mass < 1e-4 / n] = 0  # what is left where the slope at zero is exactly 1
    return mass / mass.sum()


def slopes(mass: Array, runs: Runs, weight: Array) -> Array:
    """The book's Dⱼ: the derivative of ℓ/n in each mass."""
    return runs.sum_in_each_set(weight / runs.sum_for_each_row(mass))


def minorant_step(mass: Array, runs: Runs, weight: Array, held: int | None = None) -> Array:
    """A Newton step in F with the Hessian's diagonal, made monotone, and halved until ℓ rises.

    If `held` is given, that many stretches, the first, keep their total mass.
    """
    from scipy.optimize import isotonic_regression  # slow to import

    first, stop, size = runs.first, runs.stop, len(mass) + 1
    below = np.append(0, np.cumsum(mass))
    chance = below[stop] - below[first]
    share, square = weight / chance, weight / chance**2
    gradient = np.bincount(stop, share, size) - np.bincount(first, share, size)
    curvature = np.bincount(stop, square, size) + np.bincount(first, square, size)

    target = below.copy()
    fixed = [0, len(mass)] if held is None else [0, held, len(mass)]
    for start, end in pairwise(fixed):
        free = slice(start + 1, end)
        newton = below[free] + gradient[free] / curvature[free]
        monotone = isotonic_regression(newton, weights=curvature[free]).x
        target[free] = monotone.clip(below[start], below[end])

    change = (target[stop] - target[first]) / chance - 1
    for length in 0.5 ** np.arange(8):
        if length * change.min() > -0.999 and weight @ np.log1p(length * change) > -1e-16:
            return (1 - length) * mass + length * np.diff(target)
    return mass
