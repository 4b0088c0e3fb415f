"""What a law with uncertain parameters answers, with intervals by the delta method."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from survlib.core.arguments import Array, Values, as_probabilities, as_times
from survlib.core.estimate import Estimate, positive_estimate, survival_estimate
from survlib.core.labels import SIGNED
from survlib.data.lifetimes import Lifetimes


class EstimatedLaw(ABC):
    data: Lifetimes
    distribution: Any
    _covariance: Array

    @property
    @abstractmethod
    def free(self) -> list[str]:
        """The parameters that `_covariance` is about."""

    @property
    @abstractmethod
    def title(self) -> str: ...

    def survival(self, t: ArrayLike, *, interval: str = "log-log", level: float = 0.95) -> Estimate:
        """S(t), with a "log-log", "log" or "plain" interval."""
        t = as_times(t)
        depth, variance = self._delta(lambda law: law._depth(t))
        return survival_estimate(t, np.exp(-depth), depth, variance, interval, level)

    def hazard(self, t: ArrayLike, *, interval: str = "log", level: float = 0.95) -> Estimate:
        """h(t), with a "log" or "plain" interval, like the methods below."""
        t = as_times(t)
        return positive_estimate(*self._delta(lambda d: d.hazard(t)), interval, level, "h({})", t)

    def cumulative_hazard(
        self, t: ArrayLike, *, interval: str = "log", level: float = 0.95
    ) -> Estimate:
        t = as_times(t)
        value, variance = self._delta(lambda law: law.cumulative_hazard(t))
        return positive_estimate(value, variance, interval, level, "H({})", t)

    def quantile(self, p: ArrayLike, *, interval: str = "log", level: float = 0.95) -> Estimate:
        """For a discrete law there is no variance; the limits come from its continuous twin."""
        p = as_probabilities(p)
        value, variance = self._delta(lambda law: getattr(law, "continuous", law).quantile(p))
        estimate = positive_estimate(value, variance, interval, level, "Quantil {}", p)
        if self.distribution.discrete:
            value, low, high = self.distribution.quantile(p), estimate.low, estimate.high
            low, high = np.minimum(np.floor(low), value), np.floor(high)
            estimate = replace(estimate, value=value, variance=np.nan * p, low=low, high=high)
        return replace(estimate, argument="p")

    def mean(self, *, interval: str = "log", level: float = 0.95) -> Estimate:
        return positive_estimate(*self._delta(lambda law: law.mean()), interval, level, "Média")

    def _delta(self, quantity: Callable[[Any], Values]) -> tuple[Values, Values]:
        """A function of the law and its variance gᵀVg, with g by central differences."""
        with np.errstate(all="ignore"):
            value = np.asarray(quantity(self.distribution))
            gradient = np.zeros((*value.shape, len(self.free)))
            for index, name in enumerate(self.free):
                at, se = self.distribution.params[name], np.sqrt(self._covariance[index, index])
                step = 1e-5 * (se if name in SIGNED else min(se, at))
                up, down = (replace(self.distribution, **{name: at + s}) for s in (step, -step))
                rise = np.asarray(quantity(up)) - quantity(down)
                gradient[..., index] = rise / (up.params[name] - down.params[name])
            variance = np.vecdot(gradient @ self._covariance, gradient)
        return value, np.where(np.isfinite(value + variance), variance, np.nan)


@dataclass(frozen=True, repr=False, eq=False)
class Prediction(EstimatedLaw):
    """The `distribution` that a regression gives to one subject."""

    data: Lifetimes
    distribution: Any
    _covariance: Array
    _subject: str

    @property
    def free(self) -> list[str]:
        return self.distribution.names()

    @property
    def title(self) -> str:
        return self._subject

    def __repr__(self) -> str:
        return f"{self.title}: {self.distribution!r}"
