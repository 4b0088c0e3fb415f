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
    """Uma amostra de tempos até um evento, alguns deles censurados.

    Uma amostra nunca muda: os métodos devolvem outra. `len(dados)` é o tamanho
    dela, e `dados["A"]`, o grupo A. Para a censura intervalar ou à esquerda,
    use `sl.Lifetimes.from_intervals`.

    Parâmetros:
        time: os tempos, um por indivíduo.
        event: 1 ou `True` para evento, 0 ou `False` para censura à direita. Se
            omitido, todos são eventos.
        group: o grupo de cada indivíduo.
        entry: os tempos de entrada tardia, do capítulo 18. Cada indivíduo só
            está em risco depois da sua entrada.
        covariates: um dicionário de colunas, ou um `DataFrame`.
        unit: o nome da unidade de tempo, para os gráficos.

    Atributos:
        unit: a unidade de tempo, ou `None`.

    Veja: capítulo 1.

    Exemplo:
        >>> tempos = [23, 47, 69, 70, 71]
        >>> eventos = [1, 1, 1, 0, 0]
        >>> dados = sl.Lifetimes(tempos, eventos)
        >>> dados
        5 observações: 3 eventos e 2 censuras
        23 47 69 70+ 71+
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
        """Cria uma amostra em que cada evento está em um intervalo (L, R].

        Parâmetros:
            left: os limites L. Um 0 indica censura à esquerda.
            right: os limites R. Infinito ou `NaN` indica censura à direita, e
                R = L, um tempo exato.
            group, covariates, unit: como em `sl.Lifetimes`.

        Devolve: a amostra.
        Veja: capítulo 12.

        Exemplo:
            >>> sl.Lifetimes.from_intervals(
            ...     [0, 2, 6], [3, 5, float("inf")]
            ... )
            3 observações: 0 tempos exatos, 1 censura
            intervalar, 1 à esquerda e 1 à direita
            (0; 3] (2; 5] 6+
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
        """Os tempos ou, com intervalos, os limites esquerdos."""
        return self._rows.time

    @property
    def event(self) -> Array:
        """Se cada indivíduo sabidamente teve o evento: `True` ou `False`."""
        return self._rows.event

    @property
    def entry(self) -> Array | None:
        """Os tempos de entrada, ou `None`."""
        return self._rows.entry

    @property
    def group(self) -> pd.Categorical | None:
        """O grupo de cada indivíduo, ou `None`."""
        return self._rows.group

    @property
    def covariates(self) -> pd.DataFrame | None:
        """As covariáveis, em um `DataFrame`, ou `None`."""
        return self._rows.covariates

    @property
    def left(self) -> Array:
        """O limite esquerdo do intervalo de cada evento."""
        return self.time

    @property
    def right(self) -> Array:
        """O limite direito: o próprio tempo, se é exato, e `inf`, na censura à direita."""
        right = self._rows.right
        return np.where(self.event, self.time, np.inf) if right is None else right

    @property
    def has_intervals(self) -> bool:
        """Se há censura intervalar ou à esquerda."""
        return bool(self._rows.inside.any())

    @classmethod
    def parse(cls, text: str, *, unit: str | None = None) -> Lifetimes:
        """Cria uma amostra a partir da notação dos livros.

        Parâmetros:
            text: um texto como `"23 47 70+"`, em que `+` ou `*` marca a censura.
            unit: o nome da unidade de tempo, para os gráficos.

        Devolve: a amostra.
        """
        return cls(*notation.parse(text), unit=unit)

    def __len__(self) -> int:
        return len(self.time)

    __iter__ = None  # or Python would iterate by asking for the groups 0, 1, 2...

    @property
    def groups(self) -> list[Hashable]:
        """A lista dos nomes dos grupos, vazia se não há grupos."""
        return [] if self.group is None else self.group.categories.tolist()

    def __getitem__(self, name: Hashable) -> Lifetimes:
        if self.group is None:
            raise DataError(f"Não há grupo {name!r}: estes dados foram criados sem group=.")
        return self.subset(self.group.codes == find_level(self.groups, name, "Não há grupo"))

    def subset(self, keep: ArrayLike) -> Lifetimes:
        """Escolhe as linhas em que uma condição vale.

        Parâmetros:
            keep: um `True` ou `False` por linha, como `dados.time >= 100`.

        Devolve: outra amostra.
        """
        rows = np.asarray(keep)
        if rows.dtype != bool or rows.shape != self.time.shape:
            raise DataError("subset espera um True ou False por linha, como dados.time >= 100.")
        if not rows.any():
            raise DataError("Nenhuma linha satisfaz a condição, e o resultado ficaria vazio.")
        return self._with(self._rows.take(rows))

    def after(self, t: float) -> Lifetimes:
        """Condiciona à sobrevivência até um tempo.

        Parâmetros:
            t: o tempo.

        Devolve: a amostra de quem passou de `t`, com entrada não anterior a `t`.
        Veja: capítulo 18.
        """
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
        """Junta os grupos.

        Devolve: uma amostra com as mesmas linhas, sem grupos.
        """
        return self._with(replace(self._rows, group=None).take(np.arange(len(self))))

    def to_frame(self) -> Table:
        """Põe a amostra em uma tabela.

        Devolve: um `sl.Table`, com uma linha por indivíduo.
        """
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
        """Conta as observações, os eventos e as censuras.

        Devolve: uma frase.
        """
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
