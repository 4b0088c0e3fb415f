"""The gamma law, and the generalised gamma, which holds it, the Weibull and the log-normal."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from typing import ClassVar, Self

import numpy as np

from survlib.core.arguments import Values
from survlib.distributions.continuous import Exponential, LogNormal, Weibull
from survlib.distributions.log_gamma import GammaFamily
from survlib.distributions.parameters import positive, real


@dataclass(frozen=True, repr=False, kw_only=True)
class Gamma(GammaFamily):
    """A distribuição gama, cujo risco tende a uma constante, 1/λ.

        f(t) ∝ t^(α − 1)·exp(−t/λ)

    Parâmetros:
        shape: a forma α. O risco cresce se α > 1, e decresce se α < 1; com
            α = 1, é a exponencial.
        scale: a escala λ. A vida média é α·λ.

    Veja: apêndice "Glossário" e, para comparar modelos, capítulo 11.

    Exemplo:
        >>> lei = sl.Gamma(shape=2, scale=10)
        >>> lei.hazard([1, 10, 1000]).round(3)
        array([0.009, 0.05 , 0.099])

        Nos filmes, a forma estimada passa muito de 1:

        >>> filme = sl.load("film_7kva")
        >>> ajuste = sl.fit(filme, sl.Gamma)
        >>> print(f"{ajuste.params['shape']:.1f}")
        18.4
    """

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
class GeneralizedGamma(GammaFamily):
    """A gama generalizada de Prentice (1974), que reúne várias famílias.

        log T = μ + σ·ε

    Se a estimativa de q foge para o infinito, `sl.fit` dá um `sl.FitError`.

    Parâmetros:
        mu, sigma: a posição μ e a escala σ de log T.
        q: a forma do erro ε. Com q = 1, T é Weibull; com q = 0, log-normal; e
            com q = σ, gama.

    Veja: apêndice "Glossário" e, para comparar modelos, capítulo 11.

    Exemplo:
        >>> lei = sl.GeneralizedGamma(
        ...     mu=0, sigma=1, q=0
        ... )
        >>> print(f"{lei.mean():.2f}")
        1.65

        É a média da log-normal. Já nestes dados, o ajuste fica entre ela e a
        Weibull:

        >>> dados = sl.load("veteran").pooled()
        >>> familia = sl.GeneralizedGamma
        >>> ajuste = sl.fit(dados, familia)
        >>> print(f"{ajuste.params['q']:.2f}")
        0.57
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
