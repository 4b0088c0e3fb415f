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
from survlib.distributions.parameters import Parametric


class Law(ABC):
    """The law of a time T ≥ 0."""

    title: ClassVar[str]
    discrete: ClassVar[bool] = False

    def density(self, t: ArrayLike) -> Values:
        """f(t), or P(T = t) for a discrete law."""
        return _evaluate(self._density, t)

    def survival(self, t: ArrayLike) -> Values:
        """S(t) = P(T > t)."""
        return _evaluate(self._survival, t, before_zero=1.0)

    def hazard(self, t: ArrayLike) -> Values:
        """h(t), the rate of events among those who reach t."""
        return _evaluate(self._hazard, t)

    def cumulative_hazard(self, t: ArrayLike) -> Values:
        """H(t), the integral of the hazard up to t, or its sum for a discrete law."""
        return _evaluate(self._cumulative_hazard, t)

    def quantile(self, p: ArrayLike) -> Values:
        """The first time at which S(t) ≤ 1 − p."""
        return _evaluate(self._inverse_cumulative_hazard, -np.log1p(-as_probabilities(p)))

    def residual_life(self, t: ArrayLike) -> Values:
        """ν(t) = E(T − t | T ≥ t)."""
        return _evaluate(self._residual_life, as_times(t))

    def mean(self) -> float:
        """E(T), which is `inf` where the tail is too heavy."""
        with np.errstate(all="ignore"):
            return float(self._mean())

    def variance(self) -> float:
        """Var(T), which is `inf` where the tail is too heavy."""
        with np.errstate(all="ignore"):
            return float(self._variance())

    def sample(self, n: int, seed: Seed = None) -> Array:
        """Draw n independent times, using that −log S(T) is a standard exponential."""
        draws = as_generator(seed).standard_exponential(as_count("n", n))
        return _evaluate(self._inverse_cumulative_hazard, draws)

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
