"""Damped Newton ascent for many problems at once; a single fit is a batch of one."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from survlib.core.arguments import Array

Derivatives: TypeAlias = tuple[Array, Array, Array]
"""For m problems of k parameters: values (m,), gradients (m, k) and Hessians (m, k, k)."""
Rows: TypeAlias = Array | slice
Objective: TypeAlias = Callable[[Array, Rows], Derivatives]
"""Takes the parameters of the problems still being solved, and which problems those are."""

_MOST_STEPS = 200
_TOLERANCE = 1e-6  # Newton squares the error, so after a step this small about 1e-12 is left
_LONGEST_STEP = 3.0
_MANY = 32  # from here on, elimination across the batch beats LAPACK's one matrix at a time


@dataclass(frozen=True, eq=False)
class Maximum:
    theta: Array
    value: Array
    hessian: Array
    converged: Array
    """False where the ascent found no point with zero gradient and negative curvature."""


def maximize(
    objective: Objective, start: Array, free: Array, known: Derivatives | None = None
) -> Maximum:
    """Climb from each row of `start`, moving only the coordinates marked `free`.

    A step that does not go up is halved. Problems that have finished are not evaluated again.
    `known` is the objective at the start, where the caller has it already.
    """
    value, gradient, hessian = known or objective(start, slice(None))
    finite = _finite(value, gradient, hessian)
    top = Maximum(start.copy(), value.copy(), hessian.copy(), finite & ~free.any())
    index = slice(None) if free.all() else free

    # From here on, each array has a row for each problem that is still climbing.
    rows, theta, damping = np.arange(len(start)), start, np.ones(len(start))
    going = finite & free.any()
    for steps_left in reversed(range(_MOST_STEPS)):
        if not going.any():
            break
        if not going.all():
            rows, theta, damping = _keep(going, rows, theta, damping)
            value, gradient, hessian = _keep(going, value, gradient, hessian)
        step, concave = _ascent(gradient[:, index], hessian[:, index][:, :, index])
        size = np.asfortranarray(np.abs(step) / (1 + np.abs(theta[:, index]))).max(axis=1)
        trial = theta.copy()
        trial[:, index] += step * (damping / np.maximum(size / _LONGEST_STEP, 1))[:, None]
        new = objective(trial, slice(None) if len(rows) == len(start) else rows)

        better = _finite(*new) & (new[0] >= value - 1e-12 * (1 + np.abs(value)))  # within noise
        if not better.all():
            for tried, old in zip((trial, *new), (theta, value, gradient, hessian), strict=True):
                tried[~better] = old[~better]
        theta, (value, gradient, hessian) = trial, new
        damping = np.where(better, 1, damping / 2)

        going = (size >= _TOLERANCE) & (damping > 1e-9) & (steps_left > 0)
        if not going.all():
            done, *point = _keep(~going, rows, theta, value, hessian)
            top.theta[done], top.value[done], top.hessian[done] = point
            top.converged[rows] = concave & (size < _TOLERANCE)
    return top


def _keep(marked: Array, *arrays: Array) -> list[Array]:
    return [array.compress(marked, axis=0) for array in arrays]


def _ascent(gradient: Array, hessian: Array) -> tuple[Array, Array]:
    """Newton's step, with the sign of any upward curvature turned so that it still climbs."""
    if len(gradient) < _MANY:
        return _by_eigenvalues(gradient, hessian)
    step, concave = _by_elimination(gradient, hessian)
    if not concave.all():
        step[~concave] = _by_eigenvalues(gradient[~concave], hessian[~concave])[0]
    return step, concave


def _by_elimination(gradient: Array, hessian: Array) -> tuple[Array, Array]:
    """Gauss–Jordan on all the problems at once; positive pivots show that one is concave."""
    system = np.concatenate([-hessian.T, gradient.T[:, None]], axis=1).copy()
    concave = np.ones(len(gradient), dtype=bool)
    for j in range(len(system)):
        concave &= system[j, j] > 1e-100
        row = system[j] / system[j, j]
        system -= system[:, j, None] * row
        system[j] = row
    return system[:, -1].T, concave


def _by_eigenvalues(gradient: Array, hessian: Array) -> tuple[Array, Array]:
    curvature, axes = np.linalg.eigh(-hessian)
    along = np.einsum("mij,mi->mj", axes, gradient) / np.maximum(np.abs(curvature), 1e-100)
    return np.einsum("mij,mj->mi", axes, along), curvature[:, 0] > 0


def _finite(value: Array, gradient: Array, hessian: Array) -> Array:
    return np.isfinite(value + np.einsum("mi->m", gradient) + np.einsum("mij->m", hessian))
