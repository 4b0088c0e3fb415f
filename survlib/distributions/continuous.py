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
    """A distribuição exponencial, de risco constante.

        S(t) = exp(−t/λ)

    Parâmetros:
        scale: a escala λ, que é a vida média. O risco é 1/λ.

    Veja: capítulo 8.

    Exemplo:
        >>> lei = sl.Exponential(10)
        >>> lei.hazard([1, 5, 50])
        array([0.1, 0.1, 0.1])
    """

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
    """A distribuição de Weibull, cujo risco é uma potência do tempo.

        S(t) = exp(−(t/λ)^α)

    Parâmetros:
        shape: a forma α. O risco cresce se α > 1, e decresce se α < 1.
        scale: a escala λ, o tempo até o qual 63% falham.

    Veja: capítulo 9.

    Exemplo:
        >>> bomba = sl.Weibull(shape=2, scale=10)
        >>> print(f"{bomba.mean():.2f}")
        8.86

        Para estimar os parâmetros, passe a família, sem parênteses:

        >>> filme = sl.load("film_7kva")
        >>> ajuste = sl.fit(filme, sl.Weibull)
        >>> print(f"{ajuste.params['shape']:.2f}")
        5.65
    """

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
    """A distribuição log-normal, cujo risco sobe e depois desce.

        S(t) = 1 − Φ((log t − μ)/σ)

    Parâmetros:
        mu: a média μ de log T. A mediana de T é exp(μ).
        sigma: o desvio padrão σ de log T.

    Veja: capítulo 9.

    Exemplo:
        >>> lei = sl.LogNormal(mu=0, sigma=1)
        >>> print(f"{lei.quantile(0.5):.2f}")
        1.00
        >>> print(f"{lei.mean():.2f}")
        1.65

        A cauda longa põe a média bem acima da mediana.
    """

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
    """A distribuição log-logística, de risco unimodal ou decrescente.

        S(t) = 1 / (1 + (t/μ)^β)

    Parâmetros:
        shape: a forma β. O risco é unimodal se β > 1; senão, ele decresce, e a
            média é infinita.
        scale: a escala μ, que é a mediana.

    Veja: capítulo 9.

    Exemplo:
        >>> lei = sl.LogLogistic(shape=3, scale=10)
        >>> lei.hazard([2, 12, 50]).round(2)
        array([0.01, 0.16, 0.06])
    """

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
    """A distribuição de Lomax, a Pareto que começa em zero.

    O risco, α/(t + β), é sempre decrescente.

        S(t) = (β/(t + β))^α

    Parâmetros:
        shape: a forma α. A média só é finita se α > 1.
        scale: a escala β.

    Veja: capítulo 9.

    Exemplo:
        >>> lei = sl.Lomax(shape=2, scale=10)
        >>> lei.hazard([0, 10, 30])
        array([0.2 , 0.1 , 0.05])
    """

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
