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
    """What `kaplan_meier` and `nelson_aalen` return. The arrays have one value per step."""

    title: str
    _estimator: Callable[[Lifetimes], Curve]
    data: Lifetimes
    _sets: RiskSets
    _survival: Array
    _hazard: Array
    _variance_steps: Array
    """What each step adds to Var(H)."""

    @property
    def times(self) -> Array:
        """Where each step starts: 0, then the event times."""
        return self._sets.time.copy()

    @cached_property
    def last_time(self) -> float:
        """The largest time in the data, censored or not."""
        return float(self.data.time.max())

    @property
    def table(self) -> Table:
        """A row per step: counts, S, its variance and 95% log-log limits, and H."""
        sets = self._sets
        survival = survival_estimate(sets.time, *self._steps, "log-log", 0.95)
        columns = {"time": sets.time, "at_risk": sets.at_risk, "events": sets.events}
        columns["censored"] = sets.censored
        if self.data.entry is not None:
            columns["entries"] = np.asarray(sets.entries)
        columns["survival"] = survival.value
        columns |= {"variance": survival.variance, "low": survival.low, "high": survival.high}
        return Table(columns | {"cumulative_hazard": self._hazard})

    def survival(self, t: ArrayLike, *, interval: str = "log-log", level: float = 0.95) -> Estimate:
        """S(t), with Var(S) = S²·Var(H) and a "log-log", "log" or "plain" interval."""
        t = as_times(t)
        return survival_estimate(t, *self._at(t), interval, level)

    def cumulative_hazard(
        self, t: ArrayLike, *, interval: str = "log", level: float = 0.95
    ) -> Estimate:
        """H(t), with a "log" interval (which is the log-log one of S) or a "plain" one."""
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
        """The first time at which S ≤ 1 − p; its limits are where the band of S gets there.

        That method needs no variance, and gives none. With `interpolate`, straight lines join
        the steps, and the interval is symmetric, from the variance of S and the slope.
        """
        p, steps = as_probabilities(p), self._sets.time
        band = self.survival(steps, interval=interval, level=level)
        if interpolate:
            return summaries.interpolated_quantile(steps, band, self.last_time, p)
        return summaries.quantile(steps, steps, band, p)

    def mean(
        self, upto: float | None = None, *, corrected: bool = False, level: float = 0.95
    ) -> Estimate:
        """The area under S from 0 to `upto`, by default the largest time in the data.

        `corrected` multiplies the variance by d/(d − 1), for d events.
        """
        end = self._end(upto)
        value, variance = self._mean(end, corrected)
        return positive_estimate(value, variance, "plain", level, f"Média até {brief(end)}")

    def areas(self, upto: float | None = None) -> Table:
        """The worked table of `mean`: each step's rectangle, and the area from there on."""
        end = self._end(upto)
        area, right = summaries.rectangles(self._sets.time, self._survival, end)
        table = self.table[["time", "at_risk", "events", "survival"]]
        return table.assign(area=area, area_right=right).iloc[: self._step(end) + 1]

    def residual_life(
        self, t: ArrayLike, *, corrected: bool = False, level: float = 0.95
    ) -> Estimate:
        """ν(t) = E(T − t | T ≥ t): the mean of the times from t on, less t."""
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
    def _hazard_variance(self) -> Array:
        return np.cumsum(self._variance_steps)

    @cached_property
    def _steps(self) -> tuple[Array, Array, Array]:
        variance = np.where(self._survival > 0, self._hazard_variance, np.nan)
        return self._survival, self._hazard, variance

    def _at(self, t: Array) -> tuple[Array, Array, Array]:
        """S, H and Var(H) at the given times."""
        step, known = self._step(t), self._is_known(t)
        s, hazard, variance = (np.where(known, steps[step], np.nan) for steps in self._steps)
        return s, hazard, variance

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
