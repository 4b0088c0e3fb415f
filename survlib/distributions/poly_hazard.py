"""Several independent causes of the event, of which the first to act is seen."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import ClassVar

import numpy as np

from survlib.core.arguments import Array, Seed, as_generator
from survlib.core.errors import DataError
from survlib.distributions.continuous import LogLogistic, Weibull
from survlib.distributions.continuous_law import ContinuousFamily, ContinuousLaw, check_continuous
from survlib.distributions.parameters import positive


class PolyHazard(ContinuousLaw):
    """The law of min(T₁, T₂, ...) for independent times: their hazards add up."""

    title = "Riscos múltiplos"

    def __init__(self, *components: ContinuousLaw) -> None:
        if not components:
            raise DataError("PolyHazard precisa de ao menos uma distribuição.")
        for law in components:
            check_continuous(law)
        self._components = components

    @property
    def components(self) -> tuple[ContinuousLaw, ...]:
        return self._components

    def __repr__(self) -> str:
        return f"{self.title}: {' + '.join(map(repr, self.components))}"

    @property
    def _tail_index(self) -> float:
        return sum(law._tail_index for law in self.components)

    def _hazard(self, t: Array) -> Array:
        return np.sum([law._hazard(t) for law in self.components], axis=0)

    def _cumulative_hazard(self, t: Array) -> Array:
        return np.sum([law._cumulative_hazard(t) for law in self.components], axis=0)


@dataclass(frozen=True, repr=False, kw_only=True)
class TwoRisks(ContinuousFamily, PolyHazard):
    """Two causes of one family, with four parameters that `fit` can estimate."""

    shape1: float = field(metadata=positive("forma 1"))
    scale1: float = field(metadata=positive("escala 1"))
    shape2: float = field(metadata=positive("forma 2"))
    scale2: float = field(metadata=positive("escala 2"))
    family: ClassVar[type[Weibull | LogLogistic]]

    @property
    def components(self) -> tuple[Weibull | LogLogistic, ...]:
        pairs = (self.shape1, self.scale1), (self.shape2, self.scale2)
        return tuple(self.family._many(shape=shape, scale=scale) for shape, scale in pairs)

    def sample(self, n: int, seed: Seed = None) -> Array:
        """Draw a time for each cause, and keep the smaller."""
        generator = as_generator(seed)
        return np.minimum(*(law.sample(n, generator) for law in self.components))


class BiWeibull(TwoRisks):
    """The sum of two Weibull hazards: a bathtub where one shape is below 1 and the other above."""

    title = "Weibull dupla"
    family = Weibull


class BiLogLogistic(TwoRisks):
    """The sum of two log-logistic hazards, which can have two modes."""

    title = "Log-logística dupla"
    family = LogLogistic
