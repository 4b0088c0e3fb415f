"""The gamma law, and the generalised gamma, which holds it, the Weibull and the log-normal."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from typing import ClassVar, Self

import numpy as np

from survlib.core.arguments import Values
from survlib.distributions.continuous import Exponential, LogNormal, Weibull
from survlib.distributions.log_gamma import LogGamma
from survlib.distributions.parameters import positive, real


@dataclass(frozen=True, repr=False, kw_only=True)
class Gamma(LogGamma):
    """A distribuição gama: f(t) ∝ t^(shape − 1)·exp(−t/scale). O risco tende a 1/scale."""

    shape: float = field(metadata=positive("forma"))
    scale: float = field(metadata=positive("escala"))
    title = "Gama"
    _special_cases: ClassVar = {Exponential: {"shape": 1}}

    @property
    def _mu_sigma_q(self) -> tuple[Values, Values, Values]:
        return np.log(self.shape * self.scale), self.shape**-0.5, self.shape**-0.5

    @classmethod
    def _starts(cls, exponential: Exponential, weibull: Weibull) -> list[Self]:
        shape = np.maximum(weibull.shape, weibull.shape**2)  # about the same spread
        return [cls._many(shape=shape, scale=weibull.scale / shape)]


@dataclass(frozen=True, repr=False, kw_only=True)
class GeneralizedGamma(LogGamma):
    """A gama generalizada de Prentice (1974): log T = mu + sigma·W, e q dá a forma de W.

    Com q = 1, é a Weibull; com q = 0, a log-normal; com q = sigma, a gama.
    """

    mu: float = field(metadata=real("μ"))
    sigma: float = field(metadata=positive("σ"))
    q: float = field(metadata=real("q", most=20))
    title = "Gama generalizada"
    _special_cases: ClassVar = {
        Exponential: {"sigma": 1, "q": 1},
        Weibull: {"q": 1},
        LogNormal: {"q": 0},
        Gamma: {},
    }

    @property
    def _tail_index(self) -> float:
        return -1 / (self.q * self.sigma) if self.q < 0 else math.inf

    @property
    def _mu_sigma_q(self) -> tuple[Values, Values, Values]:
        return self.mu, self.sigma, self.q

    @classmethod
    def _starts(cls, exponential: Exponential, weibull: Weibull) -> list[Self]:
        mu, sigma = np.log(weibull.scale), 1 / weibull.shape
        return [cls._many(mu=mu, sigma=sigma, q=1), cls._many(mu=mu - sigma, sigma=sigma, q=-1)]
