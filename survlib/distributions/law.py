"""What every law answers, derived from its hazard so that the far tail stays accurate.

A law supplies the private formulas, on arrays of times that are not negative. The public
methods check the argument, silence NumPy at 0 and ∞, and return a float for a single number.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike

from survlib.core.arguments import (
    Array,
    Seed,
    Values,
    as_count,
    as_generator,
    as_numbers,
    as_probabilities,
    as_times,
    plain,
)
from survlib.core.printing import printable
from survlib.distributions.parameters import Parametric


class Law(ABC):
    """A distribuição de um tempo T ≥ 0, com todos os parâmetros conhecidos.

    Crie-a com uma família, como `sl.Weibull`. Como nada é estimado, as
    respostas não têm intervalos.

    Atributos:
        title: o nome em português.
        discrete: se o tempo é discreto.

    Veja: capítulos 2 e 3.

    Exemplo:
        >>> bomba = sl.Weibull(shape=2, scale=10)
        >>> print(f"{bomba.survival(5):.4f}")
        0.7788
        >>> print(f"{bomba.quantile(0.5):.2f}")
        8.33
    """

    title: ClassVar[str]
    discrete: ClassVar[bool] = False

    def density(self, t: ArrayLike) -> Values:
        """Calcula a densidade f(t) ou, em tempo discreto, p(t) = P(T = t).

        Parâmetros:
            t: um tempo, ou uma lista deles.

        Devolve: um número, ou um vetor.
        """
        return _evaluate(self._density, t)

    def survival(self, t: ArrayLike) -> Values:
        """Calcula a sobrevivência, S(t) = P(T > t).

        Parâmetros:
            t: um tempo, ou uma lista deles.

        Devolve: um número, ou um vetor.
        """
        return _evaluate(self._survival, t, before_zero=1.0)

    def hazard(self, t: ArrayLike) -> Values:
        """Calcula o risco h(t), a taxa de eventos entre os que chegam a t.

        Parâmetros:
            t: um tempo, ou uma lista deles.

        Devolve: um número, ou um vetor.
        """
        return _evaluate(self._hazard, t)

    def cumulative_hazard(self, t: ArrayLike) -> Values:
        """Calcula H(t), a integral do risco até t ou, em tempo discreto, a soma.

        Parâmetros:
            t: um tempo, ou uma lista deles.

        Devolve: um número, ou um vetor.
        """
        return _evaluate(self._cumulative_hazard, t)

    def quantile(self, p: ArrayLike) -> Values:
        """Calcula o quantil, o primeiro tempo em que S(t) ≤ 1 − p.

        Parâmetros:
            p: uma probabilidade, ou uma lista delas.

        Devolve: um número, ou um vetor.
        """
        return _evaluate(self._inverse_cumulative_hazard, -np.log1p(-as_probabilities(p)))

    def residual_life(self, t: ArrayLike) -> Values:
        """Calcula a vida média residual, ν(t) = E(T − t | T ≥ t).

        Parâmetros:
            t: um tempo, ou uma lista deles.

        Devolve: um número, ou um vetor.
        """
        return _evaluate(self._residual_life, as_times(t))

    def mean(self) -> float:
        """Calcula a vida média, E(T).

        Devolve: um número, que é `inf` se a cauda é pesada demais.
        """
        with np.errstate(all="ignore"):
            return float(self._mean())

    def variance(self) -> float:
        """Calcula a variância, Var(T).

        Devolve: um número, que é `inf` se a cauda é pesada demais.
        """
        with np.errstate(all="ignore"):
            return float(self._variance())

    def sample(self, n: int, seed: Seed = None) -> Array:
        """Sorteia tempos independentes, sem censura.

        Parâmetros:
            n: o número de tempos.
            seed: um inteiro, para que o sorteio se repita.

        Devolve: um vetor.
        """
        draws = as_generator(seed).standard_exponential(as_count("n", n))  # the law of −log S(T)
        return _evaluate(self._inverse_cumulative_hazard, draws)

    def __str__(self) -> str:
        """O texto que `print` mostra. O de `repr` vai também às legendas, e nunca é adaptado."""
        return printable(repr(self))

    @abstractmethod
    def _density(self, t: Array) -> Array: ...

    def _survival(self, t: Array) -> Array:
        return np.exp(-self._minus_log_survival(t))

    @abstractmethod
    def _minus_log_survival(self, t: Array) -> Array:
        """−log S(t), which is H(t) for a continuous law only."""

    @abstractmethod
    def _hazard(self, t: Array) -> Array: ...

    @abstractmethod
    def _cumulative_hazard(self, t: Array) -> Array: ...

    @abstractmethod
    def _inverse_cumulative_hazard(self, H: Array) -> Array:
        """The first time at which −log S(t) reaches H."""

    @abstractmethod
    def _residual_life(self, t: Array) -> Array: ...

    @abstractmethod
    def _mean(self) -> float: ...

    @abstractmethod
    def _variance(self) -> float: ...


class ParametricLaw(Parametric, Law):
    """A law of a family that `fit` can estimate."""

    _admits_zero: ClassVar[bool] = False
    """Whether an event at time 0 has a density that is neither 0 nor ∞, whatever the parameters."""


def _evaluate(formula: Callable[[Array], Array], t: ArrayLike, before_zero: float = 0.0) -> Values:
    times = as_numbers("t", t)
    with np.errstate(all="ignore"):
        return plain(np.where(times < 0, before_zero, formula(np.maximum(times, 0))))
