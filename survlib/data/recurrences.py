"""Events that can happen again and again to the same system."""

from __future__ import annotations

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from survlib.core.arguments import ROUNDING, Array
from survlib.core.errors import DataError, warn
from survlib.core.labels import counted, escape
from survlib.core.table import Table
from survlib.data import columns
from survlib.data.rows import Rows


class Recurrences:
    """Os tempos de um evento que se repete, em um ou em vários sistemas.

    Parâmetros:
        time: a idade do sistema em cada linha, contada desde o início dele.
        event: 1 para evento, e 0 para a linha que encerra a observação do
            sistema; sem ela, a observação acaba no último evento. Se omitido,
            todos são eventos.
        system: o sistema de cada linha. Se omitido, há um só.
        unit: o nome da unidade de tempo, para os gráficos.

    Atributos:
        time, event, system: as linhas, em ordem de sistema e de tempo.
        end: o fim da observação de cada sistema, na ordem de `systems`.
        unit: a unidade de tempo, ou `None`.

    Veja: capítulo 16.

    Exemplo:
        O motor A falha aos 3 e aos 8, e é visto até os 10; o B, até os 12, sem
        falhar:

        >>> motores = sl.Recurrences(
        ...     [3, 8, 10, 12],
        ...     [1, 1, 0, 0],
        ...     system=["A", "A", "A", "B"],
        ... )
        >>> motores
        2 eventos em 2 sistemas, até t = 12
    """

    def __init__(
        self,
        time: ArrayLike,
        event: ArrayLike | None = None,
        *,
        system: ArrayLike | None = None,
        unit: str | None = None,
    ) -> None:
        times = columns.time_column(time)
        events = columns.event_column(event, len(times))
        names = np.ones(len(times), dtype=int) if system is None else system
        owner = columns.group_column(names, len(times), "system")
        columns.check_alignment(time, event, system)
        self.end: Array = pd.Series(times).groupby(owner.codes).max().to_numpy()
        _check_ends(times, events, owner, self.end)
        _warn_of_gaps(times, events, owner)
        times[~events] = self.end[owner.codes[~events]]  # or rounding could put an event after it
        order = np.lexsort((~events, times, owner.codes))
        self.time, self.event, self.system = times[order], events[order], owner[order]
        self.unit = unit
        self.time.flags.writeable = self.event.flags.writeable = self.end.flags.writeable = False

    def __len__(self) -> int:
        return len(self.time)

    @property
    def systems(self) -> list[object]:
        """Os nomes dos sistemas."""
        return self.system.categories.tolist()

    @property
    def _outcome(self) -> Rows:
        """A row is the stretch (entry, time] since its system's previous event."""
        owner = self.system.codes
        previous = np.arange(len(self)) - np.searchsorted(owner, owner)
        entry = np.where(previous > 0, np.roll(self.time, 1), 0)
        return Rows(self.time, self.event, entry=entry, previous=previous)

    def to_frame(self) -> Table:
        """Põe as linhas em uma tabela.

        Devolve: um `sl.Table`, com `system`, `time` e `event`.
        """
        return Table(
            {"system": self.system.copy(), "time": self.time, "event": self.event.astype(int)}
        )

    def describe(self) -> str:
        """Conta os eventos e os sistemas.

        Devolve: uma frase.
        """
        events = counted(int(self.event.sum()), "evento", "eventos")
        return f"{events} em {counted(len(self.end), 'sistema', 'sistemas')}"

    def __repr__(self) -> str:
        return f"{self.describe()}, até t = {self.end.max():.6g} {self.unit or ''}".rstrip()

    def _repr_html_(self) -> str:
        return f"<p>{escape(repr(self))}</p>"


def check_recurrences(data: object) -> Recurrences:
    if not isinstance(data, Recurrences):
        raise DataError(
            f"Os dados devem ser um Recurrences, não um {type(data).__name__}. "
            "Crie-o com sl.Recurrences(tempos, eventos, system=sistemas)."
        )
    return data


def _check_ends(time: Array, event: Array, owner: pd.Categorical, end: Array) -> None:
    closing = np.flatnonzero(~event)
    early = time[closing] < end[owner.codes[closing]] * (1 - ROUNDING)
    wrong = closing[early | pd.Series(owner.codes[closing]).duplicated().to_numpy()]
    if len(wrong):
        row = int(wrong[0])
        raise DataError(
            f"Linha {row + 1}: event=0 encerra o sistema {str(owner[row])!r} em {time[row]:g}, mas "
            f"ele tem outra linha em {end[owner.codes[row]]:g}. Cada sistema tem no máximo um "
            "encerramento, no seu maior tempo. Se há vários sistemas, passe system=."
        )


def _warn_of_gaps(time: Array, event: Array, owner: pd.Categorical) -> None:
    rows = np.flatnonzero(event)
    before = pd.Series(time[rows]).groupby(owner.codes[rows]).shift().to_numpy()
    back = rows[time[rows] < before * (1 - ROUNDING)]
    if len(back):
        warn(
            f"Na linha {back[0] + 1}, o tempo {time[back[0]]:g} é menor que o do evento anterior "
            "do mesmo sistema, e as linhas foram ordenadas. Os tempos contam desde o início: se "
            "são intervalos entre eventos, passe np.cumsum deles."
        )
