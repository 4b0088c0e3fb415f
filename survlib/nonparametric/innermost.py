"""Where Turnbull's estimator can put mass, and how much: EM steps alternated with convex minorants.

EM alone crawls where a mass tends to zero; the hybrid is Wellner and Zhan's (1997). An observation
holds a run of stretches, so a step is linear in n.
"""

from __future__ import annotations

import numpy as np

from survlib.core.arguments import Array
from survlib.core.errors import warn
from survlib.nonparametric.risk_sets import opens_a_tie
from survlib.nonparametric.runs import Runs

_TOLERANCE = 1e-10
_MOST_STEPS = 5000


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


def masses(first: Array, stop: Array) -> Array:
    """Iterate to the Kuhn–Tucker condition: ∂ℓ/∂mass over n is 1 where there is mass, else ≤ 1."""
    size = int(stop.max())
    keys, count = np.unique(first.astype(np.int64) * (size + 1) + stop, return_counts=True)
    first, stop = (ends.astype(int) for ends in np.divmod(keys, size + 1))
    runs, weight = Runs(first, stop, size), count / count.sum()
    mass = np.full(size, 1 / size)
    tolerance = max(_TOLERANCE, 1e-14 * count.sum())  # P is a difference, good to about 1e-16/P
    for _ in range(_MOST_STEPS):
        slope = runs.sum_in_each_set(weight / runs.sum_for_each_row(mass))  # the book's Dⱼ
        if np.max(np.where(mass > 0, np.abs(slope - 1), slope - 1)) < tolerance:
            break
        mass = _minorant_step(mass * slope, first, stop, weight)
    else:
        warn("O estimador de Turnbull não convergiu de todo: as últimas casas podem estar erradas.")
    mass[mass < 1e-4 / count.sum()] = 0  # what is left where the slope at zero is exactly 1
    return mass / mass.sum()


def _minorant_step(mass: Array, first: Array, stop: Array, weight: Array) -> Array:
    """A Newton step in F with the Hessian's diagonal, made monotone, and halved until ℓ rises."""
    from scipy.optimize import isotonic_regression  # slow to import

    below, size = np.append(0, np.cumsum(mass)), len(mass) + 1
    chance = below[stop] - below[first]
    share, square = weight / chance, weight / chance**2
    gradient = (np.bincount(stop, share, size) - np.bincount(first, share, size))[1:-1]
    curvature = (np.bincount(stop, square, size) + np.bincount(first, square, size))[1:-1]
    target = isotonic_regression(below[1:-1] + gradient / curvature, weights=curvature).x
    target = np.concatenate([[0], target.clip(0, below[-1]), below[-1:]])
    change = (target[stop] - target[first]) / chance - 1
    for length in 0.5 ** np.arange(8):
        if length * change.min() > -0.999 and weight @ np.log1p(length * change) > -1e-16:
            return (1 - length) * mass + length * np.diff(target)
    return mass
