"""The classical continuous laws. With two parameters they are keyword-only: books disagree."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from typing import ClassVar, Self

import numpy as np
from scipy import special

from survlib.core.arguments import Array
from survlib.distributions.continuous_law import ContinuousFamily
from survlib.distributions.parameters import positive, real


@dataclass(frozen=True, repr=False)
class Exponential(ContinuousFamily):
    """S(t) = exp(−t/scale): a constant hazard. The scale is the mean."""

    scale: float = field(metadata=positive("escala"))
    title = "Exponencial"
    _admits_zero = True

    def _hazard(self, t: Array) -> Array:
        return np.ones_like(t) / self.scale

    def _cumulative_hazard(self, t: Array) -> Array:
        return t / self.scale

    def _inverse_cumulative_hazard(self, H: Array) -> Array:
        return self.scale * H

    def _excess_moment(self, t: Array, r: int) -> Array:
        return np.full_like(t, math.factorial(r) * np.power(self.scale, r))


@dataclass(frozen=True, repr=False, kw_only=True)
class Weibull(ContinuousFamily):
    """S(t) = exp(−(t/scale)^shape): the hazard falls for shape < 1 and rises for shape > 1."""

    shape: float = field(metadata=positive("forma"))
    scale: float = field(metadata=positive("escala"))
    title = "Weibull"
    _special_cases: ClassVar = {Exponential: {"shape": 1}}

    def _hazard(self, t: Array) -> Array:
        return self.shape / self.scale * (t / self.scale) ** (self.shape - 1)

    def _cumulative_hazard(self, t: Array) -> Array:
        return (t / self.scale) ** self.shape

    def _inverse_cumulative_hazard(self, H: Array) -> Array:
        return self.scale * H ** (1 / self.shape)

    def _mean(self) -> float:
        return self.scale * special.gamma(1 + 1 / self.shape)

    def _variance(self) -> float:
        log_ratio = special.gammaln(1 + 2 / self.shape) - 2 * special.gammaln(1 + 1 / self.shape)
        return self._mean() ** 2 * np.expm1(log_ratio)


@dataclass(frozen=True, repr=False, kw_only=True)
class LogNormal(ContinuousFamily):
    """log T is normal with mean mu and standard deviation sigma: the hazard rises, then falls."""

    mu: float = field(metadata=real("μ"))
    sigma: float = field(metadata=positive("σ"))
    title = "Log-normal"

    def _standardized(self, t: Array) -> Array:
        return (np.log(t) - self.mu) / self.sigma

    def _hazard(self, t: Array) -> Array:
        # φ(z)/Φ(−z), through the scaled error function: far out, both terms underflow.
        ratio = math.sqrt(2 / math.pi) / special.erfcx(self._standardized(t) / math.sqrt(2))
        return np.where((t == 0) | np.isinf(t), 0.0, ratio / (self.sigma * t))

    def _cumulative_hazard(self, t: Array) -> Array:
        return 0.0 - special.log_ndtr(-self._standardized(t))

    def _inverse_cumulative_hazard(self, H: Array) -> Array:
        return np.exp(self.mu - self.sigma * special.ndtri_exp(-H))

    def _mean(self) -> float:
        return np.exp(self.mu + self.sigma**2 / 2)

    def _variance(self) -> float:
        return self._mean() ** 2 * np.expm1(self.sigma**2)


@dataclass(frozen=True, repr=False, kw_only=True)
class LogLogistic(ContinuousFamily):
    """S(t) = 1/(1 + (t/scale)^shape): the scale is the median; unimodal hazard for shape > 1."""

    shape: float = field(metadata=positive("forma"))
    scale: float = field(metadata=positive("escala"))
    title = "Log-logística"

    @property
    def _tail_index(self) -> float:
        return self.shape

    def _hazard(self, t: Array) -> Array:
        x = t / self.scale
        return self.shape / self.scale / (x + x ** (1 - self.shape))

    def _cumulative_hazard(self, t: Array) -> Array:
        return np.logaddexp(0, self.shape * (np.log(t) - np.log(self.scale)))

    def _inverse_cumulative_hazard(self, H: Array) -> Array:
        return self.scale * np.exp((H + np.log(-np.expm1(-H))) / self.shape)

    def _mean(self) -> float:
        return self.scale / np.sinc(1 / self.shape) if self.shape > 1 else math.inf

    def _variance(self) -> float:
        if self.shape <= 2:
            return math.inf
        return self.scale**2 / np.sinc(2 / self.shape) - self._mean() ** 2


@dataclass(frozen=True, repr=False, kw_only=True)
class Lomax(ContinuousFamily):
    """S(t) = (scale/(t + scale))^shape, the Pareto law that starts at zero: a falling hazard."""

    shape: float = field(metadata=positive("forma"))
    scale: float = field(metadata=positive("escala"))
    title = "Lomax"
    _admits_zero = True

    @property
    def _tail_index(self) -> float:
        return self.shape

    def _hazard(self, t: Array) -> Array:
        return self.shape / (t + self.scale)

    def _cumulative_hazard(self, t: Array) -> Array:
        return self.shape * np.log1p(t / self.scale)

    def _inverse_cumulative_hazard(self, H: Array) -> Array:
        return self.scale * np.expm1(H / self.shape)

    def _excess_moment(self, t: Array, r: int) -> Array:
        # What is left after t is a Lomax again, with scale t + scale.
        if self.shape <= r:
            return np.full_like(t, np.inf)
        return (t + self.scale) ** r / special.binom(self.shape - 1, r)

    @classmethod
    def _starts(cls, exponential: Exponential, weibull: Weibull) -> list[Self]:
        """A very short time can raise a second peak, at a small shape. All share one quantile."""
        return [cls._many(shape=a, scale=weibull.scale / np.expm1(1 / a)) for a in (3, 0.5, 0.1)]
