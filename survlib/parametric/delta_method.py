"""What a law with uncertain parameters answers, with intervals by the delta method."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from survlib.core.arguments import Array, Values, as_probabilities, as_times
from survlib.core.estimate import Estimate, positive_estimate, survival_estimate
from survlib.core.table import Result
from survlib.data.lifetimes import Lifetimes
from survlib.distributions.discrete import Discretized
from survlib.distributions.law import Law, ParametricLaw


class EstimatedLaw(ABC):
    """O que ajustes e previsões estimam, com intervalos pelo método delta.

    Atributos:
        data: a amostra.
        distribution: a distribuição estimada, um `sl.Law`.
    """

    data: Lifetimes
    distribution: ParametricLaw

    @property
    @abstractmethod
    def _covariance(self) -> Array: ...

    @property
    @abstractmethod
    def free(self) -> list[str]:
        """A lista dos parâmetros cuja incerteza entra nos intervalos."""

    @property
    @abstractmethod
    def title(self) -> str:
        """O nome do modelo ou, em uma previsão, a descrição do indivíduo."""

    def survival(self, t: ArrayLike, *, interval: str = "log-log", level: float = 0.95) -> Estimate:
        """Estima a sobrevivência, S(t).

        Parâmetros:
            t: um tempo, ou uma lista deles.
            interval: `"log-log"`, `"log"` ou `"plain"` (simétrico).
            level: o nível de confiança, entre 0 e 1.

        Devolve: a estimativa, um `sl.Estimate`.
        """
        t = as_times(t)
        H, variance = self._delta(lambda law: law._minus_log_survival(t))
        return survival_estimate(t, np.exp(-H), H, variance, interval, level)

    def hazard(self, t: ArrayLike, *, interval: str = "log", level: float = 0.95) -> Estimate:
        """Estima o risco, h(t).

        Parâmetros:
            t: um tempo, ou uma lista deles.
            interval: `"log"` ou `"plain"` (simétrico).
            level: o nível de confiança, entre 0 e 1.

        Devolve: a estimativa, um `sl.Estimate`.
        """
        t = as_times(t)
        return positive_estimate(*self._delta(lambda d: d.hazard(t)), interval, level, "h({})", t)

    def cumulative_hazard(
        self, t: ArrayLike, *, interval: str = "log", level: float = 0.95
    ) -> Estimate:
        """Estima o risco acumulado, H(t).

        Parâmetros:
            t, interval, level: como em `hazard`.

        Devolve: a estimativa, um `sl.Estimate`.
        """
        t = as_times(t)
        value, variance = self._delta(lambda law: law.cumulative_hazard(t))
        return positive_estimate(value, variance, interval, level, "H({})", t)

    def quantile(self, p: ArrayLike, *, interval: str = "log", level: float = 0.95) -> Estimate:
        """Estima o quantil, o primeiro tempo em que S ≤ 1 − p.

        Em tempo discreto, não há variância, e os limites vêm da distribuição
        contínua correspondente.

        Parâmetros:
            p: uma probabilidade, ou uma lista delas.
            interval, level: como em `hazard`.

        Devolve: a estimativa, um `sl.Estimate`.
        """
        p = as_probabilities(p)
        value, variance = self._delta(lambda law: _continuous(law).quantile(p))
        estimate = positive_estimate(value, variance, interval, level, "Quantil {}", p)
        if self.distribution.discrete:
            value, low, high = self.distribution.quantile(p), estimate.low, estimate.high
            low, high = np.minimum(np.floor(low), value), np.floor(high)
            estimate = replace(estimate, value=value, variance=np.nan * p, low=low, high=high)
        return replace(estimate, argument="p")

    def mean(self, *, interval: str = "log", level: float = 0.95) -> Estimate:
        """Estima a vida média, E(T).

        Parâmetros:
            interval, level: como em `hazard`.

        Devolve: a estimativa, um `sl.Estimate`.
        """
        return positive_estimate(*self._delta(lambda law: law.mean()), interval, level, "Média")

    def _delta(self, quantity: Callable[[Law], Values]) -> tuple[Values, Values]:
        """A function of the law and its variance gᵀVg, with g by central differences."""
        with np.errstate(all="ignore"):
            value = np.asarray(quantity(self.distribution))
            gradient = np.zeros((*value.shape, len(self.free)))
            for index, name in enumerate(self.free):
                at, se = self.distribution.params[name], np.sqrt(self._covariance[index, index])
                step = 1e-5 * min(se, at - self.distribution._declared()[name].domain.low)
                above, below = at + step, at - step
                up, down = (quantity(self.distribution._with(name, x)) for x in (above, below))
                gradient[..., index] = (np.asarray(up) - down) / (above - below)
            variance = np.vecdot(gradient @ self._covariance, gradient)
        return value, np.where(np.isfinite(value + variance), variance, np.nan)


def _continuous(law: Law) -> Law:
    return law.continuous if isinstance(law, Discretized) else law


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Prediction(Result, EstimatedLaw):
    """A distribuição que o método `at` de um `sl.AFT` prevê para um indivíduo.

    Veja: capítulo 17.

    Exemplo:
        >>> dados = sl.load("larynx")
        >>> modelo = sl.aft(dados, "age + C(stage)")
        >>> homem = modelo.at(age=60, stage=4)
        >>> homem.quantile(0.5)
        Quantil 0.5 = 1.8451
        Erro padrão: 0.5483
        IC de 95%: [1.0306; 3.3034]

        É a sobrevivência mediana, em anos, aos 60 anos e no estágio 4.
    """

    data: Lifetimes
    distribution: ParametricLaw
    _subject: str
    _law_covariance: Array

    @property
    def _covariance(self) -> Array:
        return self._law_covariance

    @property
    def free(self) -> list[str]:
        return self.distribution.names()

    @property
    def title(self) -> str:
        return self._subject

    def __repr__(self) -> str:
        return f"{self.title}: {self.distribution!r}"
