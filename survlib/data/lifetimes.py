"""The one input type: times to an event, some of them censored."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from copy import copy
from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from survlib.core.arguments import ROUNDING, Array, as_number, as_times, find_level
from survlib.core.errors import DataError, warn
from survlib.core.labels import counted, escape, listed
from survlib.core.table import Table
from survlib.data import columns, notation
from survlib.data.history import History
from survlib.data.recurrences import Recurrences
from survlib.data.rows import Rows
from survlib.data.summary import summary_table

_MANY_GROUPS = 12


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
        count: quantos indivíduos cada linha representa, em uma tabela de
            frequências. A linha é repetida esse número de vezes.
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

    _history = History()

    def __init__(
        self,
        time: ArrayLike,
        event: ArrayLike | None = None,
        *,
        group: ArrayLike | None = None,
        entry: ArrayLike | None = None,
        covariates: pd.DataFrame | Mapping[str, ArrayLike] | None = None,
        count: ArrayLike | None = None,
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
        columns.check_alignment(time, event, group, entry, count, covariates=covariates)
        self._rows, self.unit = _frozen(repeated(rows, count)), unit

    @classmethod
    def from_intervals(
        cls,
        left: ArrayLike,
        right: ArrayLike,
        *,
        group: ArrayLike | None = None,
        covariates: pd.DataFrame | Mapping[str, ArrayLike] | None = None,
        count: ArrayLike | None = None,
        unit: str | None = None,
    ) -> Lifetimes:
        """Cria uma amostra em que cada evento está em um intervalo (L, R].

        Parâmetros:
            left: os limites L. Um 0 indica censura à esquerda.
            right: os limites R. Infinito ou `NaN` indica censura à direita, e
                R = L, um tempo exato.
            group, covariates, count, unit: como em `sl.Lifetimes`.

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
        columns.check_alignment(left, right, group, count, covariates=covariates)
        return data._with(repeated(replace(data._rows, right=upper, covariates=others), count))

    def _with(self, rows: Rows, history: History | None = None) -> Lifetimes:
        """Other rows, already valid, in the same unit."""
        data = copy(self)
        data._rows, data._history = _frozen(rows), history or self._history.of_a_part()
        return data

    def _place(self, row: int) -> str:
        """For a message: where the user finds a row."""
        line = row + 1 if self._rows.line is None else self._rows.line[row]
        return f"linha {line} {self._history.source}".rstrip()

    @property
    def _group_name(self) -> str | None:
        """What the groups' column was called, in a file or among the covariates."""
        return self._history.group_name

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
        rows = replace(self._rows, group=None).take(np.arange(len(self)))
        return self._with(rows, self._history.regrouped(None))

    def by(self, name: str) -> Lifetimes:
        """Forma os grupos com os valores de uma covariável.

        Os grupos anteriores viram uma covariável, com o nome que tinham no
        arquivo ou, na falta dele, `grupo`. Em uma fórmula, `group` passa a ser
        a nova divisão.

        Parâmetros:
            name: o nome da covariável.

        Devolve: uma amostra com as mesmas linhas, e um grupo para cada valor.
        Veja: apêndice "Seus dados".

        Exemplo:
            >>> sl.load("larynx").by("stage").groups
            [1, 2, 3, 4]
        """
        column = columns.whole_if_possible(self._column(name))
        if column.hasnans:
            raise DataError(
                f"{name}, {self._place(int(column.isna().argmax()))}: falta o valor, e a linha "
                f"ficaria sem grupo. Para deixar de fora as que estão assim "
                f"({column.isna().sum()} ao todo), use data.complete({name!r}).by({name!r})."
            )
        group = columns.group_column(column, len(self), name)
        if column.dtype.kind in "fiu" and len(group.categories) > _MANY_GROUPS:
            warn(
                f"{name} tem {len(group.categories)} valores, e cada um virou um grupo. Para "
                f"estudar o efeito de uma medida, use uma regressão: sl.cox(data, {name!r})."
            )
        rows, former = self._rows.take(np.arange(len(self))), self._group_name
        former = "grupo" if former in (None, "group") else former
        is_replaced = self.group is not None and name not in ("group", former)
        if is_replaced and rows.covariates is not None and former not in rows.covariates:
            rows.covariates[former] = rows.group
        return self._with(replace(rows, group=group), self._history.regrouped(name))

    def complete(self, *names: str) -> Lifetimes:
        """Deixa de fora as linhas em que falta o valor de alguma covariável.

        Parâmetros:
            *names: as covariáveis exigidas. Sem nenhum nome, todas.

        Devolve: outra amostra. Ela e os modelos ajustados a ela dizem quantas
            linhas ficaram de fora.
        Veja: apêndice "Seus dados".

        Exemplo:
            >>> dados = sl.Lifetimes(
            ...     [5, 8, 12],
            ...     covariates={"peso": [70, None, 58]},
            ... )
            >>> print(dados.complete("peso").describe())
            2 observações: 2 eventos e 0 censuras;
            1 excluída por falta de peso
        """
        wanted = names or ([] if self.covariates is None else list(self.covariates))
        gaps = [(name, self._column(name).isna().to_numpy()) for name in wanted]
        lacking = {name: gap for name, gap in gaps if gap.any()}
        if not lacking:
            return self
        keep = ~np.any([*lacking.values()], axis=0)
        if not keep.any():
            raise DataError(f"Não sobraria nenhuma linha: em todas falta {listed(lacking)}.")
        rows = self._rows.take(keep)
        assert rows.covariates is not None
        for name in lacking:
            rows.covariates[name] = columns.whole_if_possible(rows.covariates[name])
        return self._with(rows, self._history.without(int((~keep).sum()), lacking))

    def _column(self, name: object) -> pd.Series:
        """A covariate, or the groups."""
        known = {} if self.covariates is None else dict(self.covariates.items())
        if self.group is not None:
            group = pd.Series(self.group)
            known = {"group": group, self._group_name or "group": group} | known
        if not isinstance(name, Hashable):
            raise DataError("Passe cada nome de covariável entre aspas, sem colchetes.")
        if name not in known:
            offer = f"Há: {listed(known)}. " if known else ""
            raise DataError(
                f"Os dados não têm a coluna {name!r}. {offer}Uma coluna só fica nos dados se "
                "estiver em covariates=, em sl.read ou em sl.Lifetimes."
            )
        return known[name]

    def summary(self) -> Table:
        """Descreve a amostra, como na primeira tabela de um artigo.

        De uma medida, dá a mediana e os quartis. De uma categoria, dá a contagem
        e a porcentagem entre os valores conhecidos. Números inteiros com até
        seis valores diferentes contam como categorias.

        Devolve: uma tabela de textos, com uma coluna por grupo e o `total`.
        Veja: apêndice "Seus dados".
        """
        return summary_table(self._rows, self._group_name)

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
        return self._counts() + self._history.exclusions()

    def _counts(self) -> str:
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

    def _lines(self) -> list[str]:
        unit = f" (tempo em {self.unit})" if self.unit else ""
        lines = [self._counts() + unit + self._history.exclusions()]
        if self.group is None:
            lines.append(self._notation())
        lines += [f"{name}: {self[name]._notation()}" for name in self.groups[:20]]
        if len(self.groups) > 20:
            lines.append(f"… {len(self.groups)} grupos ao todo")
        if self.covariates is not None:
            lines.append("Covariáveis: " + ", ".join(map(str, self.covariates.columns)))
        return lines

    def __repr__(self) -> str:
        return "\n".join([*self._lines(), *self._history.as_text()])

    def _repr_html_(self) -> str:
        lines = "".join(f"<p>{escape(line)}</p>" for line in self._lines())
        return lines + self._history.as_html()

    def _notation(self) -> str:
        return notation.write(self.left, self.right, self.entry)


def repeated(rows: Rows, count: ArrayLike | None) -> Rows:
    """Each row as many times as its count, remembering where it was."""
    if count is None:
        return rows
    positions = np.arange(len(rows.time))
    numbered = rows if rows.line is not None else replace(rows, line=positions + 1)
    return numbered.take(positions.repeat(columns.count_column(count, len(positions))))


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
