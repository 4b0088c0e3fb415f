"""Derivatives of a log-likelihood by central differences of fourth order, good to about 1e-11.

The function takes θ (m, k), and gives each row's term (m, n).
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import combinations
from typing import TypeAlias

import numpy as np

from survlib.core.arguments import Array
from survlib.likelihood.newton import Derivatives

ByRow: TypeAlias = Callable[[Array], Array]
_LONGEST_STEP = 0.006
_SHORTEST_STEP = 1e-7
_STRAIGHT = 2e-4
"""The most that a row's second difference may be, relative to its term."""


def derivatives(function: ByRow, theta: Array, free: Array) -> Derivatives:
    """Zero in the coordinates that are not `free`, and where ℓ is too sharp for any step."""
    centre = function(theta)
    m, k = theta.shape
    score, hessian, steps = np.zeros((m, k)), np.zeros((m, k, k)), {}
    for i in np.flatnonzero(free).tolist():
        steps[i], slope, bend = _along_axis(function, theta, centre, i)
        score[:, i], hessian[:, i, i] = slope.sum(axis=1), bend.sum(axis=1)
    for i, j in combinations(steps, 2):
        step = steps[i] + steps[j]
        near = _rises(function, theta, centre, step)
        _, bend = _fourth_order(near, _rises(function, theta, centre, 2 * step))
        own = hessian[:, i, i] * step[:, i] ** 2 + hessian[:, j, j] * step[:, j] ** 2
        cross = (bend.sum(axis=1) - own) / (2 * step[:, i] * step[:, j])
        hessian[:, i, j] = hessian[:, j, i] = cross
    too_sharp = np.zeros(m, dtype=bool)
    for i, step in steps.items():
        too_sharp |= step[:, i] < _SHORTEST_STEP
    return Derivatives(centre.sum(axis=1), score, -hessian).stopped(too_sharp)


def scores(function: ByRow, theta: Array, free: Array) -> Array:
    """Each row's gradient (m, n, k)."""
    centre = function(theta)
    gradients = np.zeros((*centre.shape, len(free)))
    for i in np.flatnonzero(free).tolist():
        _, gradients[..., i], _ = _along_axis(function, theta, centre, i)
    return gradients


def _along_axis(function: ByRow, theta: Array, centre: Array, i: int) -> tuple[Array, Array, Array]:
    """A step short enough for every row to be nearly straight over it, and the two derivatives."""
    step = np.zeros_like(theta)
    step[:, i] = _LONGEST_STEP
    while True:
        up, down = _rises(function, theta, centre, step)
        bend = np.max(np.abs(up + down) / (1 + np.abs(centre)), axis=1)
        too_long = ~(bend < _STRAIGHT) & np.isfinite(centre).all(axis=1)
        too_long &= step[:, i] >= _SHORTEST_STEP
        if not too_long.any():
            break
        step[too_long, i] *= np.fmax(np.sqrt(_STRAIGHT / bend[too_long]) / 2, 0.02)
    slope, bend = _fourth_order((up, down), _rises(function, theta, centre, 2 * step))
    return step, slope / step[:, [i]], bend / step[:, [i]] ** 2


def _rises(function: ByRow, theta: Array, centre: Array, step: Array) -> tuple[Array, Array]:
    return function(theta + step) - centre, function(theta - step) - centre


def _fourth_order(near: tuple[Array, Array], far: tuple[Array, Array]) -> tuple[Array, Array]:
    """The first and second derivatives, per step, from the rises at ±1 and ±2 steps."""
    (up, down), (far_up, far_down) = near, far
    slope = (8 * (up - down) - (far_up - far_down)) / 12
    bend = (16 * (up + down) - (far_up + far_down)) / 12
    return slope, bend
