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
    """What `mean_cumulative` returns. Its steps start at `times`: 0, then the event times."""

    data: Recurrences
    times: Array
    _watched: Array
    _events: Array
    _variance: Array
    title = "Função média acumulada"

    def at(self, t: ArrayLike, *, interval: str = "log", level: float = 0.95) -> Estimate:
        """M(t), with a "log" or "plain" interval; NaN after the last system has left."""
        t = as_times(t)
        step = count_upto(self.times, t) - 1
        known = np.where(t * (1 - ROUNDING) <= self.data.end.max(), 1, np.nan)
        mean = np.cumsum(self._events / self._watched)[step]
        return positive_estimate(
            known * mean, known * self._variance[step], interval, level, "M({})", t
        )

    @property
    def table(self) -> Table:
        """A row per step: the systems being watched, their events, M and its 95% limits."""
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
    """M = Σ d/n, for d events among the n systems being watched: an event removes nobody.

    The variance is Lawless and Nadeau's (1995), from how the systems differ. One system has none.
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
