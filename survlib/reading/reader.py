"""`read`: each step in turn, and the data that come of them."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from survlib.core.errors import DataError, warn
from survlib.data.history import History
from survlib.data.lifetimes import Lifetimes, repeated
from survlib.reading import files
from survlib.reading.cells.foreign import foreign_grids
from survlib.reading.cells.grid import FrameGrid, Grid
from survlib.reading.cells.text import text_grids
from survlib.reading.cells.xlsx import xlsx_grids
from survlib.reading.columns.layout import Layout, lay_out
from survlib.reading.columns.lookalikes import offers_for_events, warn_of_rivals
from survlib.reading.columns.roles import every_column, fetch, left_aside, locate
from survlib.reading.columns.sheet import Sheet
from survlib.reading.request import COVARIATE, Request
from survlib.reading.values import times
from survlib.reading.values.covariates import read_covariate
from survlib.reading.values.events import read_events
from survlib.reading.values.groups import read_groups
from survlib.reading.values.spans import read_spans
from survlib.reading.values.summaries import check_summaries
from survlib.reading.words import unit_of


def read(
    source: str | os.PathLike[str] | pd.DataFrame,
    time: str | None = None,
    event: str | None = "auto",
    *,
    event_value: object = None,
    censored_value: object = None,
    group: str | None = None,
    start: str | None = None,
    end: str | Sequence[str] | None = None,
    left: str | None = None,
    right: str | None = None,
    entry: str | None = None,
    covariates: str | Sequence[str] | None = None,
    unit: str | None = None,
    decimal: str | None = None,
    dayfirst: bool | None = None,
    sep: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    missing: object = None,
    closing: object = None,
    names: Sequence[str] | None = None,
    count: str | None = None,
) -> Lifetimes:
    """Lê uma amostra de um arquivo ou de um `DataFrame`.

    Nos nomes de colunas, maiúsculas e acentos não importam. Só as linhas
    totalmente vazias são puladas. Diante de duas leituras possíveis, vem um
    `sl.DataError` ou um aviso, que aponta a linha e mostra a chamada que
    resolve a dúvida. Mostre a amostra na tela: ela diz o que foi entendido.

    Parâmetros:
        source: o caminho de um CSV, de um arquivo de texto ou de uma
            planilha `.xlsx`, ou um `DataFrame`. Com o extra
            `survlib[formats]`, também `.xls`, `.ods`, e arquivos do SPSS,
            do Stata e do R, mas não no navegador.
        time, event: as colunas do tempo e do evento; se omitidas, são
            procuradas pelos nomes usuais. Sem coluna de evento, um `+` ou
            um `*` depois do tempo marca a censura. `event=None` declara que
            não há censura.
        event_value, censored_value: o código, ou a lista de códigos, de
            evento e de censura. `""` é a célula em branco.
        group: a coluna dos grupos.
        start, end: duas colunas de datas, no lugar de `time`. Se a data do
            evento e a do último contato estão em colunas separadas, passe
            as duas, nessa ordem: `end=["óbito", "contato"]`.
        left, right: as colunas dos limites de intervalos (L, R], no lugar
            de `time` e `event`. Um limite em branco fica aberto.
        entry: a coluna dos tempos de entrada tardia, ou das datas, se
            houver `start` e `end`.
        covariates: a lista das colunas de covariáveis. Uma célula sem valor
            vira `NaN`. Para ler uma coluna como categorias, mesmo que tenha
            números, escreva `"C(estadio)"`.
        unit: a unidade de tempo, se o cabeçalho não a disser. Com datas, os
            tempos são calculados nela: `"dias"`, se omitida, `"horas"`,
            `"semanas"`, `"meses"` ou `"anos"`.
        decimal: o separador decimal, `","` ou `"."`.
        dayfirst: `False` se, nas datas, o mês vem antes do dia. `True`
            confirma o contrário, que é o que se supõe.
        sep: o separador de colunas, como `";"`.
        encoding: a codificação do texto, como `"cp1252"`.
        sheet: o nome da aba da planilha, ou da tabela em um arquivo do R.
        missing: os códigos de valor faltante, como `[999]`, ou os de cada
            coluna, como `{"idade": [999], "estadio": [9]}`. Uma lista vazia
            declara que não há nenhum.
        closing: a data de encerramento, como `"31/12/2021"`. Quem não tem
            data em `end` é censurado nela, e os demais tiveram o evento,
            salvo se uma coluna de evento disser que não.
        names: os nomes das colunas, em ordem, se o arquivo não tem cabeçalho.
        count: a coluna que diz quantos indivíduos há em cada linha.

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
    request = Request(**locals())
    request.check()
    layout = lay_out(_grids(request), request)
    positions = locate(layout, request)
    table = fetch(layout, positions, request)
    data = _intervals(table) if "left" in positions else _lifetimes(table)
    if data is None:
        raise DataError(
            f"Não reconheci a coluna que diz quem teve o evento. {every_column(layout)} Passe o "
            "nome dela em event= ou, se não há nenhuma censura, passe event=None."
            + offers_for_events(layout, positions.values(), request)
        )
    counts = times.read_counts(table) if "count" in positions else None
    warn_of_rivals(layout, positions, request)
    for column in table.columns.values():
        for doubt in column.doubts:
            warn(doubt)
    table.account.extend(left_aside(layout, positions, request))
    rows = replace(data._rows, line=table.lines.to_numpy())
    return data._with(repeated(rows, counts), _history(table, layout))


def _grids(request: Request) -> list[Grid]:
    if isinstance(request.source, pd.DataFrame):
        request.refuse("um DataFrame", "sep", "encoding", "sheet")
        grid = FrameGrid(request.source)
        grid.index = request.source.index
        return [grid]
    raw, kind = files.load(request.source)
    if not kind:
        request.refuse("um arquivo de texto", "sheet")
        raw = files.as_utf8(raw, request)  # frees the original bytes
        return text_grids(raw, request)
    request.refuse(f"um arquivo {kind}", "sep", "encoding")
    return xlsx_grids(raw) if kind == ".xlsx" else foreign_grids(raw, kind)


def _lifetimes(table: Sheet) -> Lifetimes | None:
    """None if nothing says who had the event."""
    columns, unit = table.columns, table.request.unit
    if "time" in columns:
        time, marked = times.read_times(table)
        check_summaries(table, columns["time"], time, marked)
        entry = times.read_entries(table) if "entry" in columns else None
        outlived, unit = np.zeros_like(marked), unit or unit_of(columns["time"].name)
    else:
        (time, entry, marked, outlived), unit = read_spans(table), unit or "dias"
    if entry is not None:
        times.check_entries(table, entry, time)
    event = read_events(table, marked)
    if event is None:
        return None
    group, covariates = _group_and_covariates(table)
    event = event & ~outlived
    return Lifetimes(time, event, group=group, entry=entry, covariates=covariates, unit=unit)


def _intervals(table: Sheet) -> Lifetimes:
    left, right = table.columns["left"], table.columns["right"]
    lower, upper = times.read_intervals(table)
    check_summaries(table, left, lower, np.zeros(len(lower), dtype=bool))
    group, covariates = _group_and_covariates(table)
    unit = table.request.unit or unit_of(left.name) or unit_of(right.name)
    return Lifetimes.from_intervals(lower, upper, group=group, covariates=covariates, unit=unit)


def _group_and_covariates(table: Sheet) -> tuple[pd.Categorical | None, pd.DataFrame | None]:
    group = read_groups(table) if "group" in table.columns else None
    columns = dict(read_covariate(role, table) for role in table.columns if COVARIATE in role)
    return group, pd.DataFrame(columns) if columns else None


def _history(table: Sheet, layout: Layout) -> History:
    source, grid, lines = table.request.source, layout.grid, table.lines
    if isinstance(source, str | os.PathLike):
        tab = f" ({grid.title!r})" if grid.title else ""
        name, where = f"de {Path(source).name!r}{tab}", "do arquivo"
    else:
        name, where = "de um DataFrame", "do DataFrame"
    title = f"Lido {name}, da linha {lines[0]} à {lines[-1]}:"
    group = table.request.group
    return History(where, None if group is None else str(group), (title, *table.account))
