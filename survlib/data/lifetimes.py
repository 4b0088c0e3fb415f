"""The one input type: times to an event, some of them censored."""

from __future__ import annotations

import copy
from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from survlib.core.arguments import ROUNDING, Array, as_number, as_times, find_level
from survlib.core.errors import DataError
from survlib.core.labels import counted, escape
from survlib.core.table import Table
from survlib.data import columns, notation
from survlib.data.recurrences import Recurrences


class Lifetimes:
    """Censored times, validated once and never changed.

    `event` is 1 or True for an observed event and 0 or False for a censoring; None says that
    all were observed. With `entry`, a subject is at risk on (entry, time] only. `unit` names the
    unit of time in plots. `data[name]` is one group. For other censorings, see `from_intervals`.
    """

    _right: Array | None = None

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
        self.time = columns.time_column(time)
        n = len(self.time)
        self.event = columns.event_column(event, n)
        self.group = None if group is None else columns.group_column(group, n)
        self.entry = None if entry is None else columns.entry_column(entry, self.time)
        taken = [] if entry is None else ["entry"]
        self.covariates = (
            None if covariates is None else columns.covariate_columns(covariates, n, taken)
        )
        self.unit = unit
        columns.check_alignment(time, event, group, entry, covariates=covariates)
        self._freeze()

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
        if covariates is not None:
            data.covariates = columns.covariate_columns(covariates, len(data), ["left", "right"])
        columns.check_alignment(left, right, group, covariates=covariates)
        data._right = upper
        data._freeze()
        return data

    def _freeze(self) -> None:
        for column in self._columns().values():
            column.flags.writeable = False

    def _columns(self) -> dict[str, Array]:
        """What a likelihood needs: time and event, with right and entry where they matter."""
        needed = {"time": self.time, "event": self.event}
        if self.has_intervals:
            needed["right"] = self.right
        return needed if self.entry is None else needed | {"entry": self.entry}

    @property
    def left(self) -> Array:
        return self.time

    @property
    def right(self) -> Array:
        """Where each event's interval ends: at the time if it is exact, at ∞ if right-censored."""
        return np.where(self.event, self.time, np.inf) if self._right is None else self._right

    @property
    def has_intervals(self) -> bool:
        """Whether any time is left- or interval-censored."""
        return self._right is not None and bool(np.any(self.event & (self._right > self.time)))

    @classmethod
    def parse(cls, text: str, *, unit: str | None = None) -> Lifetimes:
        """Read the notation of textbooks, "23 47 70+", where + or * marks a censoring."""
        return cls(*notation.parse(text), unit=unit)

    def __len__(self) -> int:
        return len(self.time)

    __iter__ = None  # or Python would iterate by asking for the groups 0, 1, 2...

    @property
    def groups(self) -> list[Any]:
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
        part = Lifetimes(
            self.time[rows],
            self.event[rows],
            group=None if self.group is None else self.group[rows],
            entry=None if self.entry is None else self.entry[rows],
            covariates=None if self.covariates is None else self.covariates[rows],
            unit=self.unit,
        )
        part._right = None if self._right is None else self._right[rows]
        part._freeze()
        return part

    def after(self, t: float) -> Lifetimes:
        """Condition on survival to t: those who went beyond it, entering no earlier than t."""
        check_lifetimes(self, entry=True)
        beyond = self.time * (1 - ROUNDING) > as_times(as_number("t", t))
        if not beyond.any():
            raise DataError(f"Ninguém passa de t = {t:g}: o maior tempo é {self.time.max():g}.")
        part = self.subset(beyond)
        return Lifetimes(
            part.time,
            part.event,
            group=part.group,
            entry=np.full(len(part), t) if part.entry is None else np.maximum(part.entry, t),
            covariates=part.covariates,
            unit=part.unit,
        )

    def pooled(self) -> Lifetimes:
        """The same rows as one sample, without groups."""
        whole = copy.copy(self)
        whole.group = None
        whole.covariates = None if self.covariates is None else self.covariates.copy()
        return whole

    def to_frame(self) -> Table:
        if self._right is None:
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
            exact = int(np.sum(self.left == self.right))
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


def check_lifetimes(data: object, *, intervals: bool = False, entry: bool = False) -> None:
    """`intervals` and `entry` say what the calling method can use, beyond right censoring."""
    if not isinstance(data, Lifetimes):
        advice = "Crie-o com sl.Lifetimes(tempos, eventos)."
        if isinstance(data, Recurrences):
            advice = "Para recorrências, use sl.mean_cumulative ou sl.fit com sl.HybridIntensity."
        raise DataError(f"Os dados devem ser um Lifetimes, não um {type(data).__name__}. {advice}")
    if data.has_intervals and not intervals:
        raise DataError(
            "Os dados têm censura intervalar ou à esquerda, e este método só trata de censura à "
            "direita. Use sl.turnbull para a curva; sl.fit com sl.Exponential, sl.Weibull, "
            "sl.LogNormal ou sl.LogLogistic para um modelo; e sl.aft para comparar grupos."
        )
    if data.entry is not None and not entry:
        raise DataError(
            "Os dados têm entrada tardia (entry), que este método não leva em conta. Use "
            "sl.kaplan_meier, sl.nelson_aalen, sl.compare, sl.cox, sl.aft, ou sl.fit com "
            "sl.Exponential, sl.Weibull, sl.LogNormal ou sl.LogLogistic."
        )


def check_one_sample(data: Lifetimes, *, intervals: bool = False, entry: bool = False) -> None:
    check_lifetimes(data, intervals=intervals, entry=entry)
    if len(data.groups) > 1:
        raise DataError(
            f"Os dados têm {len(data.groups)} grupos, e este método trata de uma amostra por vez. "
            f"Escolha um grupo, com data[{data.groups[0]!r}], ou junte todos, com data.pooled()."
        )
