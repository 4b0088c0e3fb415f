"""What the solver needs from a model.

A likelihood holds m samples as rows of `time` and `event`. It works in parameters θ of its own
choice, free of the unit of time, and gives analytic derivatives in them.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import replace

import numpy as np

from survlib.core.arguments import Array
from survlib.likelihood.newton import Derivatives, Maximum, Rows, maximize


class Likelihood(ABC):
    start: Array
    """A first θ for each sample; NaN where it is plain that there is no maximum."""
    free: Array
    """Which coordinates of θ are estimated."""
    why_not: str
    """What to tell the student where there is no maximum."""

    @abstractmethod
    def __call__(self, theta: Array, rows: Rows) -> Derivatives:
        """The log-likelihood of the times, constants included, and its derivatives in θ."""

    @abstractmethod
    def parameters(self, theta: Array) -> dict[str, tuple[Array, Array]]:
        """Each parameter of the law (m,), with its gradient in θ (m, k)."""

    def maximum(self) -> Maximum:
        """One point for each sample; `converged` says whether it is an estimate."""
        return maximize(self, self.start, self.free)


def well_determined(top: Maximum, free: Array) -> Maximum:
    """Reject the points where ℓ is flat to rounding error: a ridge, or a maximum at infinity."""
    converged = top.converged.copy()
    if free.any():
        curvature = np.linalg.eigvalsh(-top.hessian[np.ix_(converged, free, free)])
        converged[converged] = curvature[:, 0] > np.maximum(1e-9, 1e-14 * curvature[:, -1])
    return replace(top, converged=converged)


def vector(*entries: Array | float) -> Array:
    """Per-sample numbers as an (m, k) array."""
    array = np.empty((*np.broadcast(*entries).shape, len(entries)))
    for index, entry in enumerate(entries):
        array[..., index] = entry
    return array


def symmetric(first: Array, cross: Array, second: Array) -> Array:
    """Per-sample numbers as an (m, 2, 2) array."""
    return vector(first, cross, cross, second).reshape(-1, 2, 2)
