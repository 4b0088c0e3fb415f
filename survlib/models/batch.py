"""Fit one law to many samples in one array computation."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from survlib.arguments import Array
from survlib.distributions.continuous import Exponential, LogLogistic, LogNormal, Lomax, Weibull
from survlib.distributions.discrete import Geometric
from survlib.distributions.law import Parametric
from survlib.models.likelihood import GeometricLikelihood, Likelihood, LomaxLikelihood
from survlib.models.location_scale import LocationScale, extreme_value, logistic, normal
from survlib.models.newton import Maximum, maximize

LIKELIHOODS: dict[type[Parametric], Callable[..., Likelihood]] = {
    Exponential: partial(LocationScale, extreme_value, Exponential.names()),
    Weibull: partial(LocationScale, extreme_value, Weibull.names()),
    LogNormal: partial(LocationScale, normal, LogNormal.names()),
    LogLogistic: partial(LocationScale, logistic, LogLogistic.names()),
    Lomax: LomaxLikelihood,
    Geometric: GeometricLikelihood,
}


@dataclass(frozen=True, eq=False)
class Batch:
    """One value per sample; NaN where `found` is false."""

    params: dict[str, Array]
    loglik: Array
    found: Array
    likelihood: Likelihood
    maximum: Maximum

    def covariance(self, row: int, names: list[str]) -> Array:
        """The inverse observed information, carried from θ to the named parameters."""
        free = self.likelihood.free
        with np.errstate(all="ignore"):
            parameters = self.likelihood.parameters(self.maximum.theta)
            jacobian = np.array([parameters[name][1][row, free] for name in names], ndmin=2)
            information = -self.maximum.hessian[row][np.ix_(free, free)]
            return (jacobian @ np.linalg.solve(information, jacobian.T))[: len(names), : len(names)]


def fit_batch(law: Any, time: Array, event: Array, fixed: dict[str, float]) -> Batch:
    """Each row of `time` and `event` is a sample, already valid for the law."""
    with np.errstate(all="ignore"):
        likelihood = LIKELIHOODS[law](time, event, fixed)
        maximum = maximize(likelihood, likelihood.start, likelihood.free)
        found = likelihood.is_global(maximum) & (event.any(axis=1) | ~likelihood.free.any())
        params = {
            name: np.where(found, fixed.get(name, value), np.nan)
            for name, (value, _) in likelihood.parameters(maximum.theta).items()
        }
    return Batch(params, np.where(found, maximum.value, np.nan), found, likelihood, maximum)
