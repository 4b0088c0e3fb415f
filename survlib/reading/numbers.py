"""Columns of numbers: times, which may bear a mark of censoring, and plain numbers."""

from __future__ import annotations

import datetime
import re
from collections.abc import Sequence

import numpy as np

from survlib.core.arguments import Array
from survlib.reading.decimals import decimal_mark, is_number, parse
from survlib.reading.sheet import MISSING, Column, Sheet, Unreadable
from survlib.reading.words import is_missing, show


def read_times(sheet: Sheet, decimal: str | None) -> tuple[Array, Array]:
    """The times, and whether each is marked as censored."""
    column = sheet.columns["time"]
    if column.numbers is not None:
        time, marked = column.numbers, np.zeros(len(column.numbers), dtype=bool)
    else:
        mark = decimal or decimal_mark([column], sheet)
        pairs = column.convert(lambda cell: _time(cell, mark))
        time, marked = pairs[:, 0], pairs[:, 1] == 1
    check_times(column, time)
    return time, marked


def read_numbers(
    columns: Sequence[Column], sheet: Sheet, decimal: str | None, advice: str
) -> list[Array]:
    """Columns that share a decimal mark. `advice` is for a cell that is not a number."""
    mark = decimal or decimal_mark(columns, sheet)

    def number(cell: object) -> float:
        parsed = parse(cell, mark)
        if parsed and not parsed[1]:
            return parsed[0]
        if is_number(cell):
            raise _other_mark(cell, mark)
        raise Unreadable(f"{show(cell)} não é um número. {advice}")

    for column in columns:  # pandas may have converted one with a mark that another disproves
        for row, text in enumerate(column.typed):
            if column.numbers is not None and parse(text, mark) is None:
                raise column.error(row, str(_other_mark(text, mark)))
    return [
        column.convert(number) if column.numbers is None else column.numbers for column in columns
    ]


def check_times(column: Column, time: Array) -> None:
    if not (time.min() >= 0 and time.max() < np.inf):
        row = int(np.argmin(np.isfinite(time) & (time >= 0)))
        if np.isnan(time[row]):
            raise column.error(row, MISSING)
        fault = "negativo" if time[row] < 0 else "infinito"
        raise column.error(row, f"o tempo {column.shown(row)} é {fault}. Corrija-o.")


def _time(cell: object, mark: str) -> tuple[float, bool]:
    if parsed := parse(cell, mark):
        return parsed
    if parse(cell, "," if mark == "." else "."):
        raise _other_mark(cell, mark)
    if is_missing(cell):
        raise Unreadable(f"há {show(cell)} no lugar do tempo. Preencha-o ou retire a linha.")
    if isinstance(cell, datetime.date) or re.match(r"\s*\d+[/-]\d+[/-]\d+", str(cell)):
        raise Unreadable(
            f"{show(cell)} é uma data. Escreva a duração como número ou passe as colunas das "
            "datas em start= e end=."
        )
    raise Unreadable(
        f"{show(cell)} não é um número. Deixe na célula só o tempo, na unidade das outras linhas; "
        "um + ou * depois dele marca uma censura."
    )


def _other_mark(cell: object, mark: str) -> Unreadable:
    return Unreadable(
        f'{show(cell)} não combina com decimal="{mark}", usado no resto da leitura. '
        "Escreva toda a coluna com o mesmo separador decimal, e passe-o em decimal=."
    )
