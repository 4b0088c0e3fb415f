"""The mean number of events per system by each time (Nelson, 1988), for recurrent events."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from survlib.core.arguments import ROUNDING, Array, as_times
from survlib.core.estimate import Estimate, positive_estimate
from survlib.core.table import Displayed, Table
from survlib.data.recurrences import Recurrences, check_recurrences
from survlib.data.rows import Rows
from survlib.nonparametric.risk_sets import count_from, count_upto, risk_sets


@dataclass(frozen=True, repr=False, eq=False)
class MeanFunction(Displayed):
    """A função média acumulada M(t), que `sl.mean_cumulative` devolve.

    Atributos:
        data, title: as recorrências e o nome da função.
        times: o início de cada degrau: 0 e os tempos de evento.

    Veja: capítulo 16.

    Exemplo:
        >>> motores = sl.load("valve_seats")
        >>> media = sl.mean_cumulative(motores)
        >>> media.table[["time", "mean"]].head(3)
        Tempo  Média
            0 0.0000
           61 0.0244
           76 0.0488
    """

    data: Recurrences
    times: Array
    _watched: Array
    _events: Array
    _variance: Array
    title = "Função média acumulada"

    def at(self, t: ArrayLike, *, interval: str = "log", level: float = 0.95) -> Estimate:
        """Estima M(t), enquanto houver sistemas em observação.

        Parâmetros:
            t: um tempo, ou uma lista deles.
            interval: `"log"` ou `"plain"` (simétrico).
            level: o nível de confiança, entre 0 e 1.

        Devolve: a estimativa, um `sl.Estimate`.
        """
        t = as_times(t)
        step = count_upto(self.times, t) - 1
        known = np.where(t * (1 - ROUNDING) <= self.data.end.max(), 1, np.nan)
        mean = np.cumsum(self._events / self._watched)[step]
        return positive_estimate(
            known * mean, known * self._variance[step], interval, level, "M({})", t
        )

    @property
    def table(self) -> Table:
        """Uma linha por degrau, com `time`, `at_risk`, `events`, `mean` e `se`.

        Os limites `low` e `high` são de 95%.
        """
        mean = self.at(self.times)
        columns = {"time": self.times, "at_risk": self._watched, "events": self._events}
        return Table(
            columns | {"mean": mean.value, "se": mean.se, "low": mean.low, "high": mean.high}
        )

    def _table(self) -> Table:
        return self.table

    def _lines(self) -> list[str]:
        return [f"{self.title}. {self.data.describe()}."]


def mean_cumulative(data: Recurrences) -> MeanFunction:
    """Estima o número médio de eventos por sistema, até cada idade.

    Em cada tempo, há d eventos entre os n sistemas em observação, e um evento
    não retira ninguém (Nelson, 1988):

        M(t) = Σ d/n

    A variância, de Lawless e Nadeau (1995), vem das diferenças entre os
    sistemas. Com um só, ela não existe.

    Parâmetros:
        data: as recorrências, um `sl.Recurrences`.

    Devolve: a função, um `sl.MeanFunction`.
    Veja: capítulo 16.

    Exemplo:
        >>> motores = sl.load("valve_seats")
        >>> sl.mean_cumulative(motores).at(540)
        M(540) = 0.8585
        Erro padrão: 0.1551
        IC de 95%: [0.6025; 1.2234]
    """
    check_recurrences(data)
    sets = risk_sets(Rows(data.time, data.event), from_zero=True)
    watched = count_from(np.sort(data.end), sets.time)
    events = sets.events
    return MeanFunction(
        data, sets.time, watched, events, _variance(data, sets.time, watched, events)
    )


def _variance(data: Recurrences, times: Array, n: Array, d: Array) -> Array:
    """Σ (Bᵢ − A)² over the systems, where Bᵢ = Σ 1/n over its own events and A = Σ d/n².

    Both stop when the system leaves. Expanding the square leaves only cumulative sums.
    """
    if len(data.end) == 1:
        return np.full(len(times), np.nan)
    step, last = count_upto(times, data.time[data.event]) - 1, count_upto(times, data.end) - 1
    owner, rise, a = data.system.codes[data.event], 1 / n[step], np.cumsum(d / n**2)
    after, final = pd.Series(rise).groupby(owner).cumsum(), np.bincount(owner, rise, len(last))

    def total(where: Array, values: Array) -> Array:
        return np.cumsum(np.bincount(where, values, len(times) + 1))[:-1]

    squares = total(step, after**2 - (after - rise) ** 2)
    of_present = np.cumsum(d / n) - total(last + 1, final)
    of_absent = total(last + 1, a[last] * (a[last] - 2 * final))
    return np.maximum(squares - 2 * a * of_present + n * a**2 + of_absent, 0)
