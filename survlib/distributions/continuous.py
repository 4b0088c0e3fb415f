"""The classical continuous laws. With two parameters they are keyword-only: books disagree."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from survlib.core.arguments import Array
from survlib.distributions.continuous_law import ContinuousLaw
from survlib.distributions.law import Parametric


@dataclass(frozen=True, repr=False)
class Exponential(Parametric, ContinuousLaw):
    """S(t) = exp(−t/scale): a constant hazard. The scale is the mean."""

    scale: float
    title = "Exponencial"

    def _hazard(self, t: Array) -> Array:
        return np.ones_like(t) / self.scale

    def _cumulative_hazard(self, t: Array) -> Array:
        return t / self.scale

    def _time_at(self, depth: Array) -> Array:
        return self.scale * depth

    def _excess_moment(self, t: Array, r: int) -> Array:
        return np.full_like(t, math.factorial(r) * np.power(self.scale, r))


@dataclass(frozen=True, repr=False, kw_only=True)
class Weibull(Parametric, ContinuousLaw):
    """S(t) = exp(−(t/scale)^shape): the hazard falls for shape < 1 and rises for shape > 1."""

    shape: float
    scale: float
    title = "Weibull"

    def _hazard(self, t: Array) -> Array:
        return self.shape / self.scale * (t / self.scale) ** (self.shape - 1)

    def _cumulative_hazard(self, t: Array) -> Array:
        return (t / self.scale) ** self.shape

    def _time_at(self, depth: Array) -> Array:
        return self.scale * depth ** (1 / self.shape)

    def _mean(self) -> float:
        return self.scale * special.gamma(1 + 1 / self.shape)

    def _variance(self) -> float:
        log_ratio = special.gammaln(1 + 2 / self.shape) - 2 * special.gammaln(1 + 1 / self.shape)
        return self._mean() ** 2 * np.expm1(log_ratio)


@dataclass(frozen=True, repr=False, kw_only=True)
class LogNormal(Parametric, ContinuousLaw):
    """log T is normal with mean mu and standard deviation sigma: the hazard rises, then falls."""

    mu: float
    sigma: float
    title = "Log-normal"

    def _standardized(self, t: Array) -> Array:
        return (np.log(t) - self.mu) / self.sigma

    def _hazard(self, t: Array) -> Array:
        # φ(z)/Φ(−z), through the scaled error function: far out, both terms underflow.
        ratio = math.sqrt(2 / math.pi) / special.erfcx(self._standardized(t) / math.sqrt(2))
        return np.where((t == 0) | np.isinf(t), 0.0, ratio / (self.sigma * t))

    def _cumulative_hazard(self, t: Array) -> Array:
        return 0.0 - special.log_ndtr(-self._standardized(t))

    def _time_at(self, depth: Array) -> Array:
        return np.exp(self.mu - self.sigma * special.ndtri_exp(-depth))

    def _mean(self) -> float:
        return np.exp(self.mu + self.sigma**2 / 2)

    def _variance(self) -> float:
        return self._mean() ** 2 * np.expm1(self.sigma**2)


@dataclass(frozen=True, repr=False, kw_only=True)
class LogLogistic(Parametric, ContinuousLaw):
    """S(t) = 1/(1 + (t/scale)^shape): the scale is the median; unimodal hazard for shape > 1."""

    shape: float
    scale: float
    title = "Log-logística"

    @property
    def _tail_index(self) -> float:
        return self.shape

    def _hazard(self, t: Array) -> Array:
        x = t / self.scale
        return self.shape / self.scale / (x + x ** (1 - self.shape))

    def _cumulative_hazard(self, t: Array) -> Array:
        return np.logaddexp(0, self.shape * (np.log(t) - np.log(self.scale)))

    def _time_at(self, depth: Array) -> Array:
        return self.scale * np.exp((depth + np.log(-np.expm1(-depth))) / self.shape)

    def _mean(self) -> float:
        return self.scale / np.sinc(1 / self.shape) if self.shape > 1 else math.inf

    def _variance(self) -> float:
        if self.shape <= 2:
            return math.inf
        return self.scale**2 / np.sinc(2 / self.shape) - self._mean() ** 2


@dataclass(frozen=True, repr=False, kw_only=True)
class Lomax(Parametric, ContinuousLaw):
    """S(t) = (scale/(t + scale))^shape, the Pareto law that starts at zero: a falling hazard."""

    shape: float
    scale: float
    title = "Lomax"

    @property
    def _tail_index(self) -> float:
        return self.shape

    def _hazard(self, t: Array) -> Array:
        return self.shape / (t + self.scale)

    def _cumulative_hazard(self, t: Array) -> Array:
        return self.shape * np.log1p(t / self.scale)

    def _time_at(self, depth: Array) -> Array:
        return self.scale * np.expm1(depth / self.shape)

    def _excess_moment(self, t: Array, r: int) -> Array:
        # What is left after t is a Lomax again, with scale t + scale.
        if self.shape <= r:
            return np.full_like(t, np.inf)
        return (t + self.scale) ** r / special.binom(self.shape - 1, r)
