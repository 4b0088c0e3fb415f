"""Laws on t = 0, 1, 2, ...: the whole part of a continuous time."""

from __future__ import annotations

import math
from dataclasses import dataclass, field

import numpy as np

from survlib.core.arguments import ROUNDING, Array
from survlib.core.errors import DataError
from survlib.distributions.continuous import Exponential
from survlib.distributions.continuous_law import ContinuousLaw, check_continuous
from survlib.distributions.law import Law, ParametricLaw
from survlib.distributions.parameters import probability

_TERMS = 20_000
"""An infinite sum takes this many terms, and the rest as an integral (the midpoint rule)."""
_LONGEST_SUM = 10**7


class Discretized(Law):
    """A distribuição de T = ⌊X⌋, a parte inteira de um tempo contínuo X.

    É o que `sl.discretize` devolve.

        P(T > t) = P(X ≥ t + 1)

    Veja: capítulo 3.

    Exemplo:
        >>> lei = sl.discretize(sl.Exponential(4))
        >>> lei.continuous
        Exponencial(escala = 4)
    """

    title = "Parte inteira"
    discrete = True

    def __init__(self, continuous: ContinuousLaw) -> None:
        check_continuous(continuous)
        self._continuous = continuous

    @property
    def continuous(self) -> ContinuousLaw:
        """A distribuição do tempo contínuo."""
        return self._continuous

    def __repr__(self) -> str:
        return f"{self.title} de {self.continuous!r}"

    def _minus_log_survival(self, t: Array) -> Array:
        return self.continuous._cumulative_hazard(np.floor(t) + 1)

    def _hazard(self, t: Array) -> Array:
        law = self.continuous
        before = law._cumulative_hazard(t)
        step = law._cumulative_hazard(t + 1) - before
        # Where the subtraction has lost its digits, the hazard at the midpoint is as good.
        step = np.where(step > 1e-6 * before, step, law._hazard(t + 0.5))
        return np.where(t == np.floor(t), -np.expm1(-step), 0.0)

    def _density(self, t: Array) -> Array:
        return self._hazard(t) * self.continuous._survival(t)

    def _cumulative_hazard(self, t: Array) -> Array:
        last = t.max(initial=0)
        if last > _LONGEST_SUM:
            raise DataError(
                f"O risco acumulado discreto é uma soma, e t = {last:g} pede parcelas demais. "
                "Use a distribuição contínua ou uma unidade de tempo maior."
            )
        return np.cumsum(self._hazard(np.arange(last + 1)))[t.astype(int)]

    def _inverse_cumulative_hazard(self, H: Array) -> Array:
        time = self.continuous._inverse_cumulative_hazard(H * (1 - ROUNDING))
        return np.maximum(np.ceil(time) - 1, 0)

    def _residual_life(self, t: Array) -> Array:
        first = np.ceil(t)
        return first - t + np.vectorize(self._whole_moment, otypes=[float])(first, 1)

    def _mean(self) -> float:
        return self._whole_moment(0.0, 1)

    def _variance(self) -> float:
        second = self._whole_moment(0.0, 2)
        return second if math.isinf(second) else second - self._mean() ** 2

    def _whole_moment(self, t: float, r: int) -> float:
        """E[(T − t)^r | T ≥ t] = Σ (k^r − (k − 1)^r)·P(T ≥ t + k | T ≥ t), for r = 1 or 2."""
        law = self.continuous
        if law._tail_index <= r:
            return math.inf
        k = np.arange(1.0, _TERMS + 1)
        reach = np.cumprod(1 - self._hazard(t + k - 1))
        total = float(np.sum((k**r - (k - 1) ** r) * reach))
        if reach[-1] == 0:
            return total
        edge = np.array(t + _TERMS + 0.5)
        rest = law._excess_moment(edge, 1)
        if r == 2:
            rest = law._excess_moment(edge, 2) + 2 * _TERMS * rest
        return total + float(reach[-1] * np.exp(-law._hazard(edge - 0.25) / 2) * rest)


@dataclass(frozen=True, repr=False)
class Geometric(ParametricLaw, Discretized):
    """A distribuição geométrica: tempo discreto, com risco constante.

    O tempo conta a partir de 0:

        P(T = t) = θ·(1 − θ)^t

    Parâmetros:
        p: o risco θ de cada período, entre 0 e 1.

    Veja: capítulos 3 e 8.

    Exemplo:
        >>> lei = sl.Geometric(0.2)
        >>> lei.density([0, 1, 2])
        array([0.2  , 0.16 , 0.128])
    """

    p: float = field(metadata=probability("p"))
    title = "Geométrica"
    discrete = True
    _admits_zero = True

    @property
    def continuous(self) -> ContinuousLaw:
        return Exponential._many(scale=-1 / np.log1p(-self.p))

    def _cumulative_hazard(self, t: Array) -> Array:
        return self.p * (np.floor(t) + 1)

    def _mean(self) -> float:
        return (1 - self.p) / self.p

    def _variance(self) -> float:
        return (1 - self.p) / self.p**2


def discretize(law: ContinuousLaw) -> Discretized:
    """Conta em períodos inteiros um tempo contínuo X.

        P(T = t) = P(t ≤ X < t + 1)

    Parâmetros:
        law: a distribuição de X.

    Devolve: a distribuição de T, um `sl.Discretized`.
    Veja: capítulo 3.

    Exemplo:
        >>> bomba = sl.Weibull(shape=2, scale=10)
        >>> em_anos = sl.discretize(bomba)
        >>> print(f"{em_anos.mean():.2f}")
        8.36

        Sem a fração do último ano, a média perde meio ano.
    """
    return Discretized(law)
