"""The one input type: times to an event, some of them censored."""

import re
from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from survlib.data import columns
from survlib.errors import DataError
from survlib.labels import counted, escape
from survlib.table import Table

_TOKEN = re.compile(r"(-?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)([+*⁺]?)")


class Lifetimes:
    """Right-censored times, validated once and never changed.

    `event` is 1 or True for an observed event and 0 or False for a censoring; None says that
    all were observed. `unit` names the unit of time in plots. `data[name]` is one group.
    """

    def __init__(
        self,
        time: ArrayLike,
        event: ArrayLike | None = None,
        *,
        group: ArrayLike | None = None,
        covariates: pd.DataFrame | Mapping[str, ArrayLike] | None = None,
        unit: str | None = None,
    ) -> None:
        self.time = columns.time_column(time)
        n = len(self.time)
        self.event = columns.event_column(event, n)
        self.group = None if group is None else columns.group_column(group, n)
        self.covariates = None if covariates is None else columns.covariate_columns(covariates, n)
        self.unit = unit
        loose = covariates.values() if isinstance(covariates, Mapping) else [covariates]
        columns.check_alignment(time, event, group, *loose)
        self.time.flags.writeable = self.event.flags.writeable = False

    @classmethod
    def parse(cls, text: str, *, unit: str | None = None) -> "Lifetimes":
        """Read the notation of textbooks, "23 47 70+", where + or * marks a censoring."""
        if not isinstance(text, str):
            raise DataError('parse espera um texto, como "23 47 70+". Para listas, use Lifetimes.')
        time, event = [], []
        tokens = filter(None, re.split(r",?\s+|;|,$", text))
        for position, token in enumerate(tokens, start=1):
            match = _TOKEN.fullmatch(token)
            if match is None:
                raise DataError(
                    f"Não entendi {token!r}, na posição {position}. Separe os tempos por espaços, "
                    'use ponto decimal e cole o + ao tempo censurado, como em "2.5 4 7+".'
                )
            time.append(float(match[1]))
            event.append(not match[2])
        return cls(time, event, unit=unit)

    def __len__(self) -> int:
        return len(self.time)

    __iter__ = None  # or Python would iterate by asking for the groups 0, 1, 2...

    @property
    def groups(self) -> list[Any]:
        """The names of the groups; empty where there are none."""
        return [] if self.group is None else self.group.categories.tolist()

    def __getitem__(self, name: Hashable) -> "Lifetimes":
        if self.group is None:
            raise DataError(f"Não há grupo {name!r}: estes dados foram criados sem group=.")
        return self.subset(self.group.codes == find_group(self.groups, name))

    def subset(self, keep: ArrayLike) -> "Lifetimes":
        """The rows where `keep` is true, as in `data.subset(data.time >= 100)`."""
        rows = np.asarray(keep)
        if rows.dtype != bool or rows.shape != self.time.shape:
            raise DataError("subset espera um True ou False por linha, como dados.time >= 100.")
        return Lifetimes(
            self.time[rows],
            self.event[rows],
            group=None if self.group is None else self.group[rows],
            covariates=None if self.covariates is None else self.covariates[rows],
            unit=self.unit,
        )

    def pooled(self) -> "Lifetimes":
        """The same rows as one sample, without groups."""
        return Lifetimes(self.time, self.event, covariates=self.covariates, unit=self.unit)

    def to_frame(self) -> Table:
        frame = Table({"time": self.time, "event": self.event.astype(int)})
        if self.group is not None:
            frame["group"] = self.group.copy()
        return frame if self.covariates is None else frame.join(self.covariates)

    def describe(self) -> str:
        """The size of the sample, in words."""
        events = int(self.event.sum())
        return (
            f"{counted(len(self), 'observação', 'observações')}: "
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

    def _notation(self, most: int = 40) -> str:
        order = np.lexsort((~self.event, self.time))
        shown = [f"{self.time[i]:.10g}{'' if self.event[i] else '+'}" for i in order[:most]]
        return " ".join(shown) + " …" * (len(self) > most)


def find_group(groups: list[Any], name: Hashable) -> int:
    """The position of a group, which may be named as it is or as it prints: 5 or "5"."""
    if isinstance(name, Hashable):
        for position, group in enumerate(groups):
            if group == name or str(group) == str(name):
                return position
    raise DataError(f"Não há grupo {name!r}. Os grupos são: {', '.join(map(repr, groups))}.")


def check_lifetimes(data: object) -> None:
    if not isinstance(data, Lifetimes):
        raise DataError(
            f"Os dados devem ser um Lifetimes, não um {type(data).__name__}. "
            "Crie-o com sl.Lifetimes(tempos, eventos)."
        )


def check_one_sample(data: Lifetimes) -> None:
    check_lifetimes(data)
    if len(data.groups) > 1:
        raise DataError(
            f"Os dados têm {len(data.groups)} grupos, e este método trata de uma amostra por vez. "
            f"Escolha um grupo, com data[{data.groups[0]!r}], ou junte todos, com data.pooled()."
        )
