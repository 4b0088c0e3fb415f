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
    """A distribuição do tempo até a primeira de várias causas independentes.

    Os riscos se somam. Para ajustar uma soma a dados, use `sl.BiWeibull` ou
    `sl.BiLogLogistic`: `sl.fit` não aceita `sl.PolyHazard`.

        h(t) = h₁(t) + h₂(t) + …

    Parâmetros:
        *components: a distribuição contínua de cada causa.

    Veja: capítulo 2.

    Exemplo:
        >>> acaso = sl.Exponential(20)
        >>> gasto = sl.Weibull(shape=2, scale=10)
        >>> ambos = sl.PolyHazard(acaso, gasto)
        >>> ambos.hazard([0, 5])
        array([0.05, 0.15])
    """

    title = "Riscos múltiplos"

    def __init__(self, *components: ContinuousLaw) -> None:
        if not components:
            raise DataError("PolyHazard precisa de ao menos uma distribuição.")
        for law in components:
            check_continuous(law)
        self._components = components

    @property
    def components(self) -> tuple[ContinuousLaw, ...]:
        """As distribuições cujos riscos se somam."""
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
    """Duas causas da mesma família, com quatro parâmetros que `sl.fit` estima.

    Atributos:
        shape1, scale1, shape2, scale2: a forma e a escala de cada causa. Em um
            ajuste, a primeira é a de menor forma.
        family: a família das duas causas.
    """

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
        """Sorteia um tempo para cada causa, e fica com o menor.

        Parâmetros:
            n: o número de tempos.
            seed: um inteiro, para que o sorteio se repita.

        Devolve: um vetor.
        """
        generator = as_generator(seed)
        return np.minimum(*(law.sample(n, generator) for law in self.components))


class BiWeibull(TwoRisks):
    """A Weibull dupla, que soma dois riscos de Weibull.

    O risco é uma banheira se uma forma fica abaixo de 1, e a outra, acima.

    Parâmetros:
        shape1, scale1, shape2, scale2: a forma e a escala de cada `sl.Weibull`.

    Veja: capítulo 14.

    Exemplo:
        >>> lei = sl.BiWeibull(
        ...     shape1=0.5, scale1=5,
        ...     shape2=6, scale2=9.5,
        ... )
        >>> lei.hazard([0.1, 4, 10]).round(2)
        array([0.71, 0.12, 0.89])
    """

    title = "Weibull dupla"
    family = Weibull


class BiLogLogistic(TwoRisks):
    """A log-logística dupla, que soma dois riscos e pode ter duas modas.

    Parâmetros:
        shape1, scale1, shape2, scale2: a forma e a escala de cada
            `sl.LogLogistic`.

    Veja: capítulo 15.

    Exemplo:
        >>> lei = sl.BiLogLogistic(
        ...     shape1=2.5, scale1=1.7,
        ...     shape2=8, scale2=6.5,
        ... )
        >>> lei.hazard([2, 4, 8, 20]).round(2)
        array([0.75, 0.6 , 1.15, 0.52])

        O risco cai, torna a subir e cai de novo.
    """

    title = "Log-logística dupla"
    family = LogLogistic
