"""A step estimate of the survival curve, and the questions that it answers."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from survlib.core.arguments import ROUNDING, Array, Values, as_number, as_probabilities, as_times
from survlib.core.estimate import Estimate, positive_estimate, survival_estimate
from survlib.core.labels import brief
from survlib.core.table import Displayed, Table
from survlib.data.lifetimes import Lifetimes
from survlib.nonparametric import summaries
from survlib.nonparametric.risk_sets import RiskSets, count_upto


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Curve(Displayed):
    """Uma curva de sobrevivência estimada, em forma de escada.

    É o que `sl.kaplan_meier`, `sl.nelson_aalen` e `sl.empirical_survival`
    devolvem. Para desenhá-la, use `sl.plot.survival`.

    Atributos:
        title, data: o nome do estimador e a amostra.

    Veja: capítulos 4 a 6.

    Exemplo:
        >>> dados = sl.load("leukemia")["controle"]
        >>> km = sl.kaplan_meier(dados)
        >>> km.quantile(0.5)
        Quantil 0.5 = 8.0000
        IC de 95%: [4.0000; 11.0000]

        Sem tratamento, a remissão mediana dura 8 semanas.
    """

    title: str
    _estimator: Callable[[Lifetimes], Curve]
    data: Lifetimes
    _sets: RiskSets
    _survival: Array
    _H: Array
    _variance_steps: Array
    """What each step adds to Var(H)."""

    @property
    def times(self) -> Array:
        """O início de cada degrau: 0 e os tempos de evento."""
        return self._sets.time.copy()

    @cached_property
    def last_time(self) -> float:
        """O maior tempo da amostra, censurado ou não."""
        return float(self.data.time.max())

    @property
    def table(self) -> Table:
        """Uma tabela com uma linha por degrau.

        As colunas são `time`, `at_risk`, `events`, `censored`, `survival`,
        `variance`, `low`, `high` (log-log, de 95%) e `cumulative_hazard`. Com
        entrada tardia, há também `entries`.
        """
        sets = self._sets
        survival = survival_estimate(sets.time, *self._steps, "log-log", 0.95)
        columns = {"time": sets.time, "at_risk": sets.at_risk, "events": sets.events}
        columns["censored"] = sets.censored
        if self.data.entry is not None:
            columns["entries"] = np.asarray(sets.entries)
        columns["survival"] = survival.value
        columns |= {"variance": survival.variance, "low": survival.low, "high": survival.high}
        return Table(columns | {"cumulative_hazard": self._H})

    def survival(self, t: ArrayLike, *, interval: str = "log-log", level: float = 0.95) -> Estimate:
        """Estima S(t), com a variância S²·Var(H).

        Se o maior tempo é censurado, não há estimativa depois dele.

        Parâmetros:
            t: um tempo, ou uma lista deles.
            interval: `"log-log"`, `"log"` ou `"plain"` (simétrico).
            level: o nível de confiança, entre 0 e 1.

        Devolve: a estimativa, um `sl.Estimate`.
        """
        t = as_times(t)
        return survival_estimate(t, *self._at(t), interval, level)

    def cumulative_hazard(
        self, t: ArrayLike, *, interval: str = "log", level: float = 0.95
    ) -> Estimate:
        """Estima o risco acumulado, H(t).

        Parâmetros:
            t: um tempo, ou uma lista deles.
            interval: `"log"`, que equivale ao log-log de S, ou `"plain"`.
            level: o nível de confiança, entre 0 e 1.

        Devolve: a estimativa, um `sl.Estimate`.
        """
        t = as_times(t)
        return positive_estimate(*self._at(t)[1:], interval, level, "H({})", t)

    def quantile(
        self,
        p: ArrayLike,
        *,
        interpolate: bool = False,
        interval: str = "log-log",
        level: float = 0.95,
    ) -> Estimate:
        """Estima o quantil, o primeiro tempo em que S ≤ 1 − p.

        Os limites são os tempos em que a faixa de S chega a 1 − p, e não há
        variância.

        Parâmetros:
            p: uma probabilidade, ou uma lista delas.
            interpolate: `True` liga os degraus por retas. O intervalo passa a ser
                simétrico, com a variância tirada da de S e da inclinação.
            interval, level: os da faixa, como em `survival`.

        Devolve: a estimativa, um `sl.Estimate`.
        """
        p, steps = as_probabilities(p), self._sets.time
        band = self.survival(steps, interval=interval, level=level)
        if interpolate:
            return summaries.interpolated_quantile(steps, band, self.last_time, p)
        return summaries.quantile(steps, steps, band, p)

    def mean(
        self, upto: float | None = None, *, corrected: bool = False, level: float = 0.95
    ) -> Estimate:
        """Estima a média restrita, a área sob S de 0 até um horizonte.

        Parâmetros:
            upto: o horizonte, que por padrão é o maior tempo.
            corrected: `True` multiplica a variância por d/(d − 1), para d eventos.
            level: o nível de confiança do intervalo, que é simétrico.

        Devolve: a estimativa, um `sl.Estimate`.
        """
        end = self._end(upto)
        value, variance = self._mean(end, corrected)
        return positive_estimate(value, variance, "plain", level, f"Média até {brief(end)}")

    def areas(self, upto: float | None = None) -> Table:
        """Mostra os retângulos que `mean` soma.

        Parâmetros:
            upto: como em `mean`.

        Devolve: uma tabela com a área de cada degrau, `area`, e a área dele em
            diante, `area_right`.
        """
        end = self._end(upto)
        area, right = summaries.rectangles(self._sets.time, self._survival, end)
        table = self.table[["time", "at_risk", "events", "survival"]]
        return table.assign(area=area, area_right=right).iloc[: self._step(end) + 1]

    def residual_life(
        self, t: ArrayLike, *, corrected: bool = False, level: float = 0.95
    ) -> Estimate:
        """Estima ν(t) = E(T − t | T ≥ t), restrita ao maior tempo.

        Parâmetros:
            t: um tempo, ou uma lista deles.
            corrected, level: como em `mean`.

        Devolve: a estimativa, um `sl.Estimate`.
        """
        t = as_times(t)
        value, variance = np.full_like(t, np.nan), np.full_like(t, np.nan)
        for index, start in np.ndenumerate(t):
            reached = self.data.time >= start * (1 - ROUNDING)
            if reached.any():
                rest = self._estimator(self.data.subset(reached))
                mean, variance[index] = rest._mean(self.last_time, corrected)
                value[index] = max(mean - start, 0)
        return positive_estimate(value, variance, "plain", level, "ν({})", t)

    def _table(self) -> Table:
        return self.table

    def _lines(self) -> list[str]:
        group = "".join(f", grupo {name}" for name in self.data.groups)
        return [f"{self.title}{group}. {self.data.describe()}. Limites log-log de 95%."]

    def _step(self, t: Values) -> Values:
        return count_upto(self._sets.time, t) - 1

    def _is_known(self, t: Values) -> Values:
        """Past a final censoring the curve could do anything."""
        return (t * (1 - ROUNDING) <= self.last_time) | self._ends_in_events

    @cached_property
    def _ends_in_events(self) -> bool:
        return bool(self._sets.censored[-1] == 0)

    @property
    def _H_variance(self) -> Array:
        return np.cumsum(self._variance_steps)

    @cached_property
    def _steps(self) -> tuple[Array, Array, Array]:
        variance = np.where(self._survival > 0, self._H_variance, np.nan)
        return self._survival, self._H, variance

    def _at(self, t: Array) -> tuple[Array, Array, Array]:
        """S, H and Var(H) at the given times."""
        step, known = self._step(t), self._is_known(t)
        s, H, variance = (np.where(known, steps[step], np.nan) for steps in self._steps)
        return s, H, variance

    def _end(self, upto: float | None) -> float:
        return self.last_time if upto is None else as_number("upto", upto, positive=True)

    def _mean(self, end: float, corrected: bool) -> tuple[float, float]:
        """The area up to `end`, and its variance Σ Aⱼ²·wⱼ, where wⱼ is a step of Var(H)."""
        if not self._is_known(end):
            return np.nan, np.nan
        _, right = summaries.rectangles(self._sets.time, self._survival, end)
        with np.errstate(over="ignore"):
            terms = (right[right > 0] * np.sqrt(self._variance_steps[right > 0])) ** 2
            variance = float(np.sum(terms))
        if corrected:
            d = int(self._sets.events[: self._step(end) + 1].sum())
            variance *= d / (d - 1) if d > 1 else np.nan
        return float(right[0]), variance


def at_events(curve: Curve) -> tuple[Array, Array]:
    """The event times, and the estimate of S at each."""
    had_event = curve._sets.events > 0
    return curve._sets.time[had_event], curve._survival[had_event]
