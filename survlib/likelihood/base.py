"""What the solver needs from a model, and what comes of solving it."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TypeAlias

import numpy as np

from survlib.core.arguments import Array
from survlib.likelihood.newton import ALL, Derivatives, Maximum, Problems, block, maximize

Named: TypeAlias = dict[str, Array]
"""A value (m,) for each name."""


class Likelihood(ABC):
    """The log-likelihoods of m samples, in coordinates θ that are free of the unit of time."""

    start: Array
    """A first θ for each sample; NaN where it is plain that there is no maximum."""
    free: Array
    """Which coordinates of θ are estimated."""
    watched: Array | None = None
    """Each row's vector (k, n), where an outlier's x·β may move far while θ hardly does."""

    @abstractmethod
    def __call__(self, theta: Array, samples: Problems = ALL) -> Derivatives:
        """ℓ of the times, constants included, and its derivatives in θ."""

    @abstractmethod
    def parameters(self, theta: Array, samples: Problems = ALL) -> Named:
        """The parameters that the student sees. It must accept a complex θ."""

    def scores(self, theta: Array) -> Array:
        """For a batch of one, each row's share (n, k) of the score."""
        raise NotImplementedError

    def maximum(self) -> Maximum:
        """One point for each sample; `converged` says whether it is an estimate."""
        return maximize(self, self.start, self.free, self.watched)

    def why_not(self, end: Maximum) -> str:
        """For a batch of one, what to tell the student when the climb has found no maximum."""
        return "os dados não determinam todos os parâmetros."


@dataclass(frozen=True, eq=False)
class Solution:
    """Estimates for each sample of a likelihood, which are NaN where none was `found`."""

    likelihood: Likelihood
    top: Maximum
    fixed: dict[str, float]
    params: Named

    @property
    def found(self) -> Array:
        return self.top.converged

    @property
    def loglik(self) -> Array:
        return np.where(self.found, self.top.loglik, np.nan)

    @property
    def estimates(self) -> dict[str, float]:
        """The parameters of a batch of one."""
        return {name: float(value[0]) for name, value in self.params.items()}

    def covariance(self, function: Callable[[Array], Named] | None = None) -> Array:
        """For a batch of one, J·I⁻¹·Jᵀ: of the estimated parameters, or of any function of θ."""
        jacobian = self._jacobian(function)
        with np.errstate(all="ignore"):
            return jacobian @ np.linalg.solve(self.information, jacobian.T)

    def dfbeta(self) -> Array:
        """For a batch of one, how far each row moves each estimate (n, parameters).

        With D these, summed within clusters if there are any, DᵀD is the robust covariance.
        """
        with np.errstate(all="ignore"):
            scores = self.likelihood.scores(self.top.theta)[:, self.likelihood.free]
        return scores @ np.linalg.solve(self.information, self._jacobian(None).T)

    @property
    def information(self) -> Array:
        return block(self.top.information, self.likelihood.free)[0]

    def _jacobian(self, function: Callable[[Array], Named] | None) -> Array:
        """By a complex step: f′ = Im f(θ + ih)/h has no subtraction, and so no rounding to fear."""
        free = self.likelihood.free
        with np.errstate(all="ignore"):
            moved = (function or self._estimated)(self.top.theta + 1e-20j * np.eye(len(free))[free])
        return np.reshape([*moved.values()], (len(moved), free.sum())).imag / 1e-20

    def _estimated(self, theta: Array) -> Named:
        every = self.likelihood.parameters(theta)
        return {name: value for name, value in every.items() if name not in self.fixed}


def solve(likelihood: Likelihood, fixed: dict[str, float] | None = None) -> Solution:
    """`fixed` has the parameters that the likelihood holds, so that they come back unrounded."""
    held = fixed or {}
    with np.errstate(all="ignore"):
        top = likelihood.maximum()
        values = likelihood.parameters(top.theta)
    params = {
        name: np.where(top.converged, held.get(name, x), np.nan) for name, x in values.items()
    }
    return Solution(likelihood, top, held, params)


def well_determined(top: Maximum, free: Array, flattest: Array | float = 1e-9) -> Maximum:
    """Reject the points where ℓ is flat to rounding error: a ridge, or a maximum at infinity."""
    if not free.any():
        return top
    curvature = np.linalg.eigvalsh(np.nan_to_num(block(top.information, free)))
    is_peak = curvature[:, 0] > np.maximum(flattest, 1e-14 * curvature[:, -1])
    return replace(top, converged=top.converged & is_peak)
