"""Columns of dates as moments in time, with the day and the month in the order that fits."""

from __future__ import annotations

import datetime as dt
import re
from itertools import combinations
from typing import TypeAlias

import numpy as np

from survlib.core.arguments import Array
from survlib.core.errors import DataError
from survlib.reading.cells.grid import flags
from survlib.reading.columns.sheet import Column, Sheet, Unreadable
from survlib.reading.numerals import is_number
from survlib.reading.values.dates import is_no_date, parse_date
from survlib.reading.words import show, tidy

Moments: TypeAlias = dict[str, Array]
"""For each role that has dates, the seconds since `_ORIGIN`; NaN where a row has none."""

_ORIGIN = dt.datetime(2000, 1, 1)
DAY = 86400
_ROLES = ("start", "entry", "end", "contact")


def read_moments(sheet: Sheet) -> tuple[Moments, bool]:
    """Day first, unless told. The other order is tried too, to offer it or to warn of it."""
    request = sheet.request
    dayfirst = request.dayfirst is not False
    try:
        moments = _moments(sheet, dayfirst)
    except DataError as error:
        when = f"Com o {'mês' if dayfirst else 'dia'} na frente, todas as datas fazem sentido"
        offer = request.offer(when, dayfirst=not dayfirst) if _other_order(sheet, dayfirst) else ""
        raise DataError(f"{error}{offer}") from None
    other = _other_order(sheet, dayfirst) if request.dayfirst is None else {}
    for role, own in moments.items():
        column = sheet.columns[role]
        _doubt_the_century(column, own)
        _doubt_a_swap(column)
        if other and (differs := np.abs(other[role] - own) > 0).any():
            row, other = int(np.argmax(differs)), {}
            column.doubt(
                row,
                f"li {column.shown(row)} com o dia na frente, mas todas as datas também fazem "
                "sentido com o mês na frente, como nos sistemas em inglês."
                + request.offer("Para confirmar", dayfirst=True)
                + request.offer("Se o mês vem primeiro", dayfirst=False),
            )
    return moments, dayfirst


def _other_order(sheet: Sheet, dayfirst: bool) -> Moments:
    try:
        return _moments(sheet, not dayfirst) if has_order(sheet) else {}
    except DataError:
        return {}


def has_order(sheet: Sheet) -> bool:
    columns = (sheet.columns[role] for role in _ROLES if role in sheet.columns)
    return any(any(map(_is_numbered, column.values.dropna().unique())) for column in columns)


def _is_numbered(cell: object) -> bool:
    """Whether a date starts with a number that may be either its day or its month."""
    return re.match(r"\d\d?[-/. ]\d|\d{7,8}\b", tidy(cell)) is not None


def _moments(sheet: Sheet, dayfirst: bool) -> Moments:
    zoned: set[bool] = set()

    def seconds(cell: object) -> float:
        date = parse_date(cell, dayfirst)
        if date is None:
            raise Unreadable(_not_a_date(cell, dayfirst, sheet))
        zoned.add(date.tzinfo is not None)
        if len(zoned) > 1:
            raise Unreadable(f"{show(cell)}: dê o fuso horário em todas as datas ou em nenhuma.")
        return in_seconds(date)

    def seconds_if_any(column: Column) -> Array:
        is_open = flags(column.values, lambda x: is_no_date(x) or column.is_declared_missing(x))
        moments = np.full(len(is_open), np.nan)
        moments[~is_open] = column.without(is_open).convert(seconds)
        return moments

    columns = {role: sheet.columns[role] for role in _ROLES if role in sheet.columns}
    moments = {
        role: column.convert(seconds) if role in ("start", "entry") else seconds_if_any(column)
        for role, column in columns.items()
    }
    for earlier, later in combinations(moments, 2):
        if earlier == "end":  # the last contact may be before the event, or after it
            continue
        if (backwards := moments[later] < moments[earlier]).any():
            row = int(np.argmax(backwards))
            first, last = (as_read(columns[role], moments[role], row) for role in (earlier, later))
            has_short_years = "lida como" in first + last
            advice = (
                "Escreva os anos com quatro algarismos" if has_short_years else "Corrija a data"
            )
            raise columns[later].error(
                row,
                f"{last} vem antes de {first}, da coluna {columns[earlier].name!r}, e o tempo "
                f"seria negativo. {advice}, ou confira start=, end= e dayfirst=.",
            )
    return moments


def _not_a_date(cell: object, dayfirst: bool, sheet: Sheet) -> str:
    if parse_date(cell, not dayfirst):
        return (
            f"{show(cell)} só é uma data com o {'mês' if dayfirst else 'dia'} na frente. Se todas "
            f"estão assim, passe dayfirst={not dayfirst}; se não, corrija esta."
        )
    message = f"{show(cell)} não é uma data válida. Escreva-a como 31/01/2024 ou 2024-01-31."
    if is_number(cell):
        request, no_dates = sheet.request, dict.fromkeys(("start", "end", "closing"))
        when = "Se as colunas são os tempos de entrada e de saída"
        message += " Se o número é uma data do Excel, formate a coluna como data."
        message += request.offer(when, entry=request.start, time=request.named["end"], **no_dates)
    return message


def _doubt_the_century(column: Column, moments: Array) -> None:
    row = int(np.argmax(np.nan_to_num(moments, nan=-np.inf)))
    is_ahead = moments[row] > in_seconds(dt.datetime.now()) + 366 * DAY
    if is_ahead and (shown := as_read(column, moments, row)) != column.shown(row):
        column.doubt(row, f"{shown} está no futuro. Escreva os anos com quatro algarismos.")


def _doubt_a_swap(column: Column) -> None:
    """A spreadsheet in the wrong language swaps the dates that it can, and leaves the rest text."""
    cells = column.values.dropna().unique() if column.values.dtype == object else []
    days = [cell.day for cell in cells if isinstance(cell, dt.date)]
    if len(days) < 3 or max(days) > 12:
        return
    texts = [cell for cell in cells if _is_numbered(cell) and not is_no_date(cell)]
    if texts and not any(parse_date(text, True) and parse_date(text, False) for text in texts):
        column.doubt(
            int(np.argmax(column.values == texts[0])),
            f"{show(texts[0])} ficou como texto, e só viraram datas as células em que o dia vai "
            "até 12. Nessas, a planilha pode ter trocado o dia pelo mês. Confira-as na origem.",
        )


def as_read(column: Column, moments: Array, row: int) -> str:
    text, date = column.shown(row), written(moments[row])
    return text if date[-4:] in text else f"{text} (lida como {date})"


def in_seconds(date: dt.datetime) -> float:
    return (date - _ORIGIN.replace(tzinfo=dt.UTC if date.tzinfo else None)).total_seconds()


def written(seconds: float) -> str:
    return f"{_ORIGIN + dt.timedelta(seconds=float(seconds)):%d/%m/%Y}"
