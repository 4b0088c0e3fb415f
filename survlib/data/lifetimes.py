"""The one input type: times to an event, some of them censored."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from survlib.core.arguments import ROUNDING, Array, as_number, as_times, find_level
from survlib.core.errors import DataError
from survlib.core.labels import counted, escape
from survlib.core.table import Table
from survlib.data import columns, notation
from survlib.data.recurrences import Recurrences
from survlib.data.rows import Rows


class Lifetimes:
    """Censored times, validated once and never changed.

    `event` is 1 or True for an observed event and 0 or False for a censoring; None says that
    all were observed. With `entry`, a subject is at risk on (entry, time] only. `unit` names the
    unit of time in plots. `data[name]` is one group. For other censorings, see `from_intervals`.
    """

    def __init__(
        self,
        time: ArrayLike,
        event: ArrayLike | None = None,
        *,
        group: ArrayLike | None = None,
        entry: ArrayLike | None = None,
        covariates: pd.DataFrame | Mapping[str, ArrayLike] | None = None,
        unit: str | None = None,
    ) -> None:
        times = columns.time_column(time)
        n, taken = len(times), [] if entry is None else ["entry"]
        rows = Rows(
            time=times,
            event=columns.event_column(event, n),
            group=None if group is None else columns.group_column(group, n),
            entry=None if entry is None else columns.entry_column(entry, times),
            covariates=columns.covariate_columns(covariates, n, taken),
        )
        columns.check_alignment(time, event, group, entry, covariates=covariates)
        self._rows, self.unit = _frozen(rows), unit

    @classmethod
    def from_intervals(
        cls,
        left: ArrayLike,
        right: ArrayLike,
        *,
        group: ArrayLike | None = None,
        covariates: pd.DataFrame | Mapping[str, ArrayLike] | None = None,
        unit: str | None = None,
    ) -> Lifetimes:
        """Each event lies in (left, right]. Equal ends are an exact time.

        `left` 0 is left censoring, and `right` NaN or inf is right censoring. `time` then holds
        the left ends, and `event` says who is known to have had the event.
        """
        lower = columns.time_column(left, "left")
        upper = columns.right_column(right, lower)
        data = cls(left, np.isfinite(upper), group=group, unit=unit)
        others = columns.covariate_columns(covariates, len(data), ["left", "right"])
        columns.check_alignment(left, right, group, covariates=covariates)
        return data._with(replace(data._rows, right=upper, covariates=others))

    def _with(self, rows: Rows) -> Lifetimes:
        """Other rows, already valid, in the same unit."""
        data = object.__new__(type(self))
        data._rows, data.unit = _frozen(rows), self.unit
        return data

    @property
    def _outcome(self) -> Rows:
        return self._rows.outcome()

    @property
    def time(self) -> Array:
        return self._rows.time

    @property
    def event(self) -> Array:
        return self._rows.event

    @property
    def entry(self) -> Array | None:
        return self._rows.entry

    @property
    def group(self) -> pd.Categorical | None:
        return self._rows.group

    @property
    def covariates(self) -> pd.DataFrame | None:
        return self._rows.covariates

    @property
    def left(self) -> Array:
        return self.time

    @property
    def right(self) -> Array:
        """Where each event's interval ends: at the time if it is exact, at ∞ if right-censored."""
        right = self._rows.right
        return np.where(self.event, self.time, np.inf) if right is None else right

    @property
    def has_intervals(self) -> bool:
        """Whether any time is left- or interval-censored."""
        return bool(self._rows.inside.any())

    @classmethod
    def parse(cls, text: str, *, unit: str | None = None) -> Lifetimes:
        """Read the notation of textbooks, "23 47 70+", where + or * marks a censoring."""
        return cls(*notation.parse(text), unit=unit)

    def __len__(self) -> int:
        return len(self.time)

    __iter__ = None  # or Python would iterate by asking for the groups 0, 1, 2...

    @property
    def groups(self) -> list[Hashable]:
        """The names of the groups; empty where there are none."""
        return [] if self.group is None else self.group.categories.tolist()

    def __getitem__(self, name: Hashable) -> Lifetimes:
        if self.group is None:
            raise DataError(f"Não há grupo {name!r}: estes dados foram criados sem group=.")
        return self.subset(self.group.codes == find_level(self.groups, name, "Não há grupo"))

    def subset(self, keep: ArrayLike) -> Lifetimes:
        """The rows where `keep` is true, as in `data.subset(data.time >= 100)`."""
        rows = np.asarray(keep)
        if rows.dtype != bool or rows.shape != self.time.shape:
            raise DataError("subset espera um True ou False por linha, como dados.time >= 100.")
        if not rows.any():
            raise DataError("Nenhuma linha satisfaz a condição, e o resultado ficaria vazio.")
        return self._with(self._rows.take(rows))

    def after(self, t: float) -> Lifetimes:
        """Condition on survival to t: those who went beyond it, entering no earlier than t."""
        check_lifetimes(self, entry=True)
        if self.covariates is not None:
            columns.check_free_names(self.covariates, ["entry"])
        beyond = self.time * (1 - ROUNDING) > as_times(as_number("t", t))
        if not beyond.any():
            raise DataError(f"Ninguém passa de t = {t:g}: o maior tempo é {self.time.max():g}.")
        part = self._rows.take(beyond)
        entry = np.zeros_like(part.time) if part.entry is None else part.entry
        return self._with(replace(part, entry=np.maximum(entry, t), right=None))

    def pooled(self) -> Lifetimes:
        """The same rows as one sample, without groups."""
        return self._with(replace(self._rows, group=None).take(np.arange(len(self))))

    def to_frame(self) -> Table:
        if self._rows.right is None:
            frame = Table({"time": self.time, "event": self.event.astype(int)})
        else:
            frame = Table({"left": self.left, "right": self.right})
        if self.entry is not None:
            frame.insert(0, "entry", self.entry.copy())
        if self.group is not None:
            frame["group"] = self.group.copy()
        return frame if self.covariates is None else frame.join(self.covariates)

    def describe(self) -> str:
        """The size of the sample, in words."""
        events = int(self.event.sum())
        size = counted(len(self), "observação", "observações")
        if self.has_intervals:
            exact = int(self._rows.exact.sum())
            early = int(np.sum(self.event & (self.left == 0) & (self.right > 0)))
            return (
                f"{size}: {counted(exact, 'tempo exato', 'tempos exatos')}, "
                f"{counted(events - exact - early, 'censura intervalar', 'censuras intervalares')}"
                f", {early} à esquerda e {len(self) - events} à direita"
            )
        return (
            f"{size}{'' if self.entry is None else ' com entrada tardia'}: "
            f"{counted(events, 'evento', 'eventos')} e "
            f"{counted(len(self) - events, 'censura', 'censuras')}"
        )

    def __repr__(self) -> str:
        lines = [self.describe() + (f" (tempo em {self.unit})" if self.unit else "")]
        if self.group is None:
            lines.append(self._notation())
        lines += [f"{name}: {self[name]._notation()}" for name in self.groups[:20]]
        if len(self.groups) > 20:
            lines.append(f"… {len(self.groups)} grupos ao todo")
        if self.covariates is not None:
            lines.append("Covariáveis: " + ", ".join(map(str, self.covariates.columns)))
        return "\n".join(lines)

    def _repr_html_(self) -> str:
        return "".join(f"<p>{escape(line)}</p>" for line in repr(self).splitlines())

    def _notation(self) -> str:
        return notation.write(self.left, self.right, self.entry)


def _frozen(rows: Rows) -> Rows:
    for column in rows.columns.values():
        if isinstance(column, np.ndarray):
            column.flags.writeable = False
    return rows


def check_lifetimes(data: object, *, intervals: bool = False, entry: bool = False) -> Lifetimes:
    """`intervals` and `entry` say what the calling method can use, beyond right censoring."""
    if not isinstance(data, Lifetimes):
        advice = "Crie-o com sl.Lifetimes(tempos, eventos)."
        if isinstance(data, Recurrences):
            advice = "Para recorrências, use sl.mean_cumulative ou sl.fit com sl.HybridIntensity."
        raise DataError(f"Os dados devem ser um Lifetimes, não um {type(data).__name__}. {advice}")
    if data.has_intervals and not intervals:
        raise DataError(
            "Os dados têm censura intervalar ou à esquerda, e este método só trata de censura à "
            "direita. Use sl.turnbull para a curva; sl.fit, com um modelo contínuo de um só risco, "
            "como sl.Weibull; e sl.aft para comparar grupos."
        )
    if data.entry is not None and not entry:
        raise DataError(
            "Os dados têm entrada tardia (entry), que este método não leva em conta. Use "
            "sl.kaplan_meier, sl.nelson_aalen, sl.compare, sl.cox, sl.aft, ou sl.fit com um "
            "modelo contínuo de um só risco, como sl.Weibull."
        )
    return data


def check_one_sample(data: object, *, intervals: bool = False, entry: bool = False) -> Lifetimes:
    data = check_lifetimes(data, intervals=intervals, entry=entry)
    if len(data.groups) > 1:
        raise DataError(
            f"Os dados têm {len(data.groups)} grupos, e este método trata de uma amostra por vez. "
            f"Escolha um grupo, com data[{data.groups[0]!r}], ou junte todos, com data.pooled()."
        )
    return data
