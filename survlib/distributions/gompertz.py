"""The law of a hazard that changes exponentially (Gompertz, 1825)."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import ClassVar, Self

import numpy as np

from survlib.core.arguments import Array
from survlib.distributions.continuous import Exponential, Weibull
from survlib.distributions.continuous_law import ContinuousFamily
from survlib.distributions.parameters import positive, real


@dataclass(frozen=True, repr=False, kw_only=True)
class Gompertz(ContinuousFamily):
    """A distribuição de Gompertz (1825), cujo risco varia exponencialmente.

        h(t) = rate·exp(shape·t)

    Com a forma negativa, há quem nunca falhe: a média é infinita, `sample` dá
    `inf` a esses indivíduos, e `sl.simulate` recusa a distribuição.

    Parâmetros:
        shape: a forma, de qualquer sinal. Com 0, é a exponencial.
        rate: a taxa, que é o risco no tempo zero.

    Veja: apêndice "Glossário" e, para comparar modelos, capítulo 11.

    Exemplo:
        Aqui, 37% nunca falham:

        >>> lei = sl.Gompertz(shape=-1, rate=1)
        >>> print(f"{lei.survival(1000):.2f}")
        0.37

        Já o risco destas idosas, com a idade em meses, cresce cerca de 10% ao
        ano:

        >>> dados = sl.load("channing")["female"]
        >>> ajuste = sl.fit(dados, sl.Gompertz)
        >>> forma = ajuste.params["shape"]
        >>> print(f"{12 * forma:.2f}")
        0.10
    """

    shape: float = field(metadata=real("forma", per_time=True))
    rate: float = field(metadata=positive("taxa"))
    title = "Gompertz"
    _admits_zero = True
    _special_cases: ClassVar = {Exponential: {"shape": 0}}

    def _hazard(self, t: Array) -> Array:
        return np.exp(self._log_h_and_H(t)[0])

    def _log_h_and_H(self, t: Array) -> tuple[Array, Array]:
        log_h = np.log(self.rate) + np.where(self.shape == 0, 0, self.shape * t)
        return log_h, self._cumulative_hazard(t)

    def _cumulative_hazard(self, t: Array) -> Array:
        return self.rate * np.where(self.shape == 0, t, np.expm1(self.shape * t) / self.shape)

    @classmethod
    def _starts(cls, exponential: Exponential, weibull: Weibull) -> list[Self]:
        return [cls._many(shape=0, rate=1 / exponential.scale)]
