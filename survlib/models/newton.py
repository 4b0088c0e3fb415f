"""Damped Newton ascent for many problems at once; a single fit is a batch of one."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from survlib.arguments import Array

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
    theta, index = start.copy(), slice(None) if free.all() else free
    value, gradient, hessian = map(np.copy, known or objective(theta, slice(None)))
    converged = _finite(value, gradient, hessian)
    if not free.any():
        return Maximum(theta, value, hessian, converged)

    rows = np.flatnonzero(converged)
    converged = np.zeros_like(converged)
    damping = np.ones(len(theta))
    for _ in range(_MOST_STEPS):
        if len(rows) == 0:
            break
        step, concave = _ascent(gradient[rows][:, index], hessian[rows][:, index][:, :, index])
        trial = theta[rows]
        size = (np.abs(step) / (1 + np.abs(trial[:, index]))).max(axis=1)
        trial[:, index] += step * (damping[rows] / np.maximum(size / _LONGEST_STEP, 1))[:, None]
        new = objective(trial, slice(None) if len(rows) == len(theta) else rows)

        noise = 1e-12 * (1 + np.abs(value[rows]))
        better = _finite(*new) & (new[0] >= value[rows] - noise)
        moved = rows[better]
        theta[moved] = trial[better]
        value[moved], gradient[moved], hessian[moved] = (part[better] for part in new)
        damping[rows] = np.where(better, 1, damping[rows] / 2)
        converged[rows] = concave & (size < _TOLERANCE)
        rows = rows[(size >= _TOLERANCE) & (damping[rows] > 1e-9)]
    return Maximum(theta, value, hessian, converged)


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
    return np.isfinite(value + gradient.sum(axis=1) + hessian.sum(axis=(1, 2)))
