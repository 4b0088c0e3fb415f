"""`read`: check the options, open the source, and convert its columns."""

from __future__ import annotations

import os
from collections.abc import Sequence

import numpy as np
import pandas as pd

from survlib.data.lifetimes import Lifetimes
from survlib.reading.covariates import read_covariate
from survlib.reading.dates import read_durations
from survlib.reading.entries import read_entries
from survlib.reading.events import read_events
from survlib.reading.groups import read_groups
from survlib.reading.header import unit_of
from survlib.reading.intervals import read_intervals, warn_of_unread_status
from survlib.reading.numbers import read_times
from survlib.reading.options import check_formats, covariate_roles, wanted_columns
from survlib.reading.sources import open_sheet
from survlib.reading.summaries import check_summaries


def read(
    source: str | os.PathLike[str] | pd.DataFrame,
    time: str | None = None,
    event: str | None = "auto",
    *,
    event_value: object = None,
    censored_value: object = None,
    group: str | None = None,
    start: str | None = None,
    end: str | None = None,
    left: str | None = None,
    right: str | None = None,
    entry: str | None = None,
    covariates: str | Sequence[str] | None = None,
    unit: str | None = None,
    decimal: str | None = None,
    dayfirst: bool = True,
    sep: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Lifetimes:
    """Lê uma amostra de um arquivo ou de um `DataFrame`.

    Nos nomes de colunas, maiúsculas e acentos não importam. Só as linhas
    totalmente vazias são puladas. Diante de uma ambiguidade, a leitura para
    com um `sl.DataError`, que aponta a linha e diz que opção a resolve.

    Parâmetros:
        source: o caminho de um CSV, de um arquivo de texto ou de uma
            planilha `.xlsx`, ou um `DataFrame`.
        time, event: as colunas do tempo e do evento; se omitidas, são
            procuradas pelos nomes usuais. Sem coluna de evento, um `+` ou
            um `*` depois do tempo marca a censura. `event=None` declara que
            não há censura.
        event_value, censored_value: o código, ou a lista de códigos, de
            evento e de censura.
        group: a coluna dos grupos.
        start, end: duas colunas de datas, no lugar de `time`. Os tempos
            saem em dias.
        left, right: as colunas dos limites de intervalos (L, R], no lugar
            de `time` e `event`. Um limite em branco fica aberto.
        entry: a coluna dos tempos de entrada tardia, ou das datas, se
            houver `start` e `end`.
        covariates: a lista das colunas de covariáveis. Uma célula sem valor
            vira `NaN`.
        unit: a unidade de tempo, se o cabeçalho não a disser.
        decimal: o separador decimal, `","` ou `"."`.
        dayfirst: `False` se, nas datas, o mês vem antes do dia.
        sep: o separador de colunas, como `";"`.
        encoding: a codificação do texto, como `"cp1252"`.
        sheet: o nome da aba da planilha.

    Devolve: a amostra, um `sl.Lifetimes`.
    Veja: apêndice "Seus dados".

    Exemplo:
        Gravamos um conjunto do livro em um CSV, e o lemos de volta:

        >>> tabela = sl.load("leukemia").to_frame()
        >>> tabela.to_csv("dados.csv", index=False)
        >>> dados = sl.read("dados.csv", group="group")
        >>> print(dados.describe())
        42 observações: 30 eventos e 12 censuras
        >>> dados.groups
        ['controle', 'tratamento']
    """
    names = {"time": time, "start": start, "end": end, "left": left, "right": right}
    names |= {"event": event, "group": group, "entry": entry}
    extras = covariate_roles(covariates)
    has_codes = event_value is not None or censored_value is not None
    attempts = wanted_columns(names | extras, has_codes=has_codes)
    check_formats(decimal, dayfirst, sep, unit, dates=start is not None)
    table = open_sheet(source, attempts, sep=sep, decimal=decimal, encoding=encoding, sheet=sheet)
    columns = table.columns
    kept = {name: read_covariate(columns[role], table, decimal) for role, name in extras.items()}

    if "left" in columns:
        lower, upper = read_intervals(table, decimal)
        check_summaries(table, columns["left"], lower)
        if left is None:
            warn_of_unread_status(table.header)
        groups = None if group is None else read_groups(columns["group"])
        unit = unit or unit_of(columns["left"].name) or unit_of(columns["right"].name)
        return Lifetimes.from_intervals(
            lower, upper, group=groups, covariates=kept or None, unit=unit
        )

    if "time" in columns:
        times, marked = read_times(table, decimal)
        check_summaries(table, columns["time"], times)
        unit = unit or unit_of(columns["time"].name)
    else:
        times = read_durations(columns["start"], columns["end"], dayfirst)
        marked, unit = np.zeros(len(times), dtype=bool), "dias"
    observed = read_events(table, marked, event_value, censored_value, all_observed=event is None)
    groups = None if group is None else read_groups(columns["group"])
    late = None if entry is None else read_entries(table, times, decimal, dayfirst)
    return Lifetimes(times, observed, group=groups, entry=late, covariates=kept or None, unit=unit)
