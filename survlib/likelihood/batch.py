"""Fit one law to many samples in one array computation."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from survlib.core.arguments import Array
from survlib.distributions.continuous import Exponential, LogLogistic, LogNormal, Lomax, Weibull
from survlib.distributions.discrete import Geometric
from survlib.distributions.hybrid import HybridIntensity
from survlib.distributions.law import Parametric
from survlib.distributions.poly_hazard import BiLogLogistic, BiWeibull
from survlib.likelihood.base import Likelihood
from survlib.likelihood.geometric import GeometricLikelihood
from survlib.likelihood.hybrid import HybridLikelihood
from survlib.likelihood.location_scale import location_scale
from survlib.likelihood.lomax import LomaxLikelihood
from survlib.likelihood.newton import Maximum
from survlib.likelihood.terms import Terms, extreme_value, logistic, normal
from survlib.likelihood.two_risks import TwoRiskLikelihood, log_logistic, weibull

LOCATION_SCALE: dict[type[Parametric], Terms] = {
    Exponential: extreme_value,
    Weibull: extreme_value,
    LogNormal: normal,
    LogLogistic: logistic,
}
LIKELIHOODS: dict[type[Parametric], Callable[..., Likelihood]] = {
    **{law: partial(location_scale, terms, law.names()) for law, terms in LOCATION_SCALE.items()},
    Lomax: LomaxLikelihood,
    Geometric: GeometricLikelihood,
    BiWeibull: partial(TwoRiskLikelihood, weibull),
    BiLogLogistic: partial(TwoRiskLikelihood, log_logistic),
    HybridIntensity: HybridLikelihood,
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


def fit_batch(
    law: Any, time: Array, event: Array, fixed: dict[str, float], **others: Array
) -> Batch:
    """Each row of `time`, `event` and the `others` columns is a sample, valid for the law."""
    with np.errstate(all="ignore"):
        likelihood = LIKELIHOODS[law](time, event, fixed, **others)
        maximum = likelihood.maximum()
        found = maximum.converged & (event.any(axis=1) | ~likelihood.free.any())
        params = {
            name: np.where(found, fixed.get(name, value), np.nan)
            for name, (value, _) in likelihood.parameters(maximum.theta).items()
        }
    return Batch(params, np.where(found, maximum.value, np.nan), found, likelihood, maximum)


def fit_one(law: Any, data: Any, fixed: dict[str, float]) -> Batch:
    return fit_batch(law, fixed=fixed, **as_batch(data))


def as_batch(data: Any) -> dict[str, Array]:
    """The columns of Lifetimes or Recurrences, as a batch of one."""
    return {name: column[None] for name, column in data._columns().items()}
