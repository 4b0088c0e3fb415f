"""The law of a hazard that changes exponentially (Gompertz, 1825)."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from typing import ClassVar, Self

import numpy as np

from survlib.core.arguments import Array
from survlib.distributions.continuous import Exponential, Weibull
from survlib.distributions.continuous_law import ContinuousFamily
from survlib.distributions.parameters import positive, real


@dataclass(frozen=True, repr=False, kw_only=True)
class Gompertz(ContinuousFamily):
    """A distribuição de Gompertz: h(t) = rate·exp(shape·t). Com shape < 0, há quem nunca falhe."""

    shape: float = field(metadata=real("forma", per_time=True))
    rate: float = field(metadata=positive("taxa"))
    title = "Gompertz"
    _admits_zero = True
    _special_cases: ClassVar = {Exponential: {"shape": 0}}

    @property
    def _tail_index(self) -> float:
        return 0 if self.shape < 0 else math.inf

    def _hazard(self, t: Array) -> Array:
        return self.rate * np.where(self.shape == 0, 1.0, np.exp(self.shape * t))

    def _cumulative_hazard(self, t: Array) -> Array:
        return self.rate * np.where(self.shape == 0, t, np.expm1(self.shape * t) / self.shape)

    @classmethod
    def _starts(cls, exponential: Exponential, weibull: Weibull) -> list[Self]:
        return [cls._many(shape=0, rate=1 / exponential.scale)]
