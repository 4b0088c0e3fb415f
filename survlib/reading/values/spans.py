"""Times given as dates: from a start to an end, or to the day on which a registry closed."""

from __future__ import annotations

import datetime as dt
import re
from itertools import combinations
from typing import TypeAlias

import numpy as np

from survlib.core.arguments import Array
from survlib.core.errors import DataError
from survlib.core.labels import counted
from survlib.reading.cells.grid import flags
from survlib.reading.columns.sheet import Column, Sheet, Unreadable
from survlib.reading.numerals import is_number
from survlib.reading.values.dates import is_no_date, parse_date
from survlib.reading.words import show, tidy

Moments: TypeAlias = dict[str, Array]
"""For start, end and any entry, the seconds since `_ORIGIN`; NaN where there is no end date."""

_ORIGIN = dt.datetime(2000, 1, 1)
_DAY = 86400


def read_spans(sheet: Sheet) -> tuple[Array, Array | None, Array, Array]:
    """Days to the end and to any entry; who has no end date; who has one after the closing."""
    moments, dayfirst = _in_the_order_that_fits(sheet)
    start, end, columns = moments["start"], moments["end"], sheet.columns
    latest = _written(np.fmax(start, end).max())
    order = f", lidas com o {'dia' if dayfirst else 'mês'} na frente" if _has_order(sheet) else ""
    sheet.say(
        f"Tempo: dias de {columns['start'].name!r} a {columns['end'].name!r}, com datas de "
        f"{_written(start.min())} a {latest}{order}."
    )
    is_open, is_late = np.isnan(end), np.zeros(len(end), dtype=bool)
    if sheet.request.closing is not None:
        closing = _closing(sheet, moments, dayfirst)
        is_late = end >= closing + _DAY
        end = np.where(is_open | is_late, np.maximum(closing, start), end)
    elif is_open.any():
        year = latest[-4:]
        raise columns["end"].error(
            int(np.argmax(is_open)),
            f"falta a data ({is_open.sum()} ao todo). Quem não teve o evento também conta, como "
            "censura. Preencha a data do último contato ou, se todos foram acompanhados até um "
            "mesmo dia, passe esse dia em closing=."
            + sheet.request.offer(f"Se foi o último dia de {year}", closing=f"31/12/{year}"),
        )
    entry = (moments["entry"] - start) / _DAY if "entry" in moments else None
    return (end - start) / _DAY, entry, is_open, is_late


def _closing(sheet: Sheet, moments: Moments, dayfirst: bool) -> float:
    given, start, end = sheet.request.closing, sheet.columns["start"], sheet.columns["end"]
    date = parse_date(given, dayfirst) or parse_date(given, not dayfirst)
    if date is None:
        raise DataError(f'closing deve ser uma data, como "31/12/2021", mas é {given!r}.')
    closing = _seconds(date)
    after = f"vem depois de closing={_written(closing)!r}"
    if (unborn := moments["start"] >= closing + _DAY).any():
        row = int(np.argmax(unborn))
        raise start.error(
            row,
            f"{_shown(start, moments['start'], row)} {after}. Corrija uma das duas datas, ou "
            "retire quem entrou depois do encerramento.",
        )
    if (late := moments["end"] >= closing + _DAY).any():
        row = int(np.argmax(late))
        end.doubt(
            row,
            f"{end.shown(row)} {after}. Censurei nessa data as linhas que passam dela "
            f"({late.sum()} ao todo), pois dos demais nada se sabe depois disso. Se todos foram "
            "acompanhados até mais tarde, corrija closing=.",
        )
    censored = counted(int(np.sum(late | np.isnan(moments["end"]))), "censura", "censuras")
    sheet.say(f"Encerramento: {_written(closing)}, com {censored} nessa data.")
    return closing


def _in_the_order_that_fits(sheet: Sheet) -> tuple[Moments, bool]:
    """Day first, unless told. The other order is tried too, to offer it or to warn of it."""
    request = sheet.request
    dayfirst = request.dayfirst is not False
    other = _other_order(sheet, dayfirst)
    try:
        moments = _moments(sheet, dayfirst)
    except DataError as error:
        when = f"Com o {'mês' if dayfirst else 'dia'} na frente, todas as datas fazem sentido"
        offer = request.offer(when, dayfirst=not dayfirst) if other else ""
        raise DataError(f"{error}{offer}") from None
    for role, own in moments.items():
        column = sheet.columns[role]
        _doubt_the_century(column, own)
        _doubt_a_swap(column)
        if request.dayfirst is None and other and (differs := np.abs(other[role] - own) > 0).any():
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
        return _moments(sheet, not dayfirst) if _has_order(sheet) else {}
    except DataError:
        return {}


def _has_order(sheet: Sheet) -> bool:
    columns = (sheet.columns[role] for role in ("start", "end", "entry") if role in sheet.columns)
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
        return _seconds(date)

    columns, end = sheet.columns, sheet.columns["end"]
    moments = {
        role: columns[role].convert(seconds) for role in ("start", "entry") if role in columns
    }
    is_open = flags(end.values, lambda cell: is_no_date(cell) or end.is_declared_missing(cell))
    moments["end"] = np.full(len(is_open), np.nan)
    moments["end"][~is_open] = end.without(is_open).convert(seconds)
    for earlier, later in combinations(moments, 2):
        if (backwards := moments[later] < moments[earlier]).any():
            row = int(np.argmax(backwards))
            first, last = (_shown(columns[role], moments[role], row) for role in (earlier, later))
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
        message += request.offer(when, entry=request.start, time=request.end, **no_dates)
    return message


def _doubt_the_century(column: Column, moments: Array) -> None:
    row = int(np.argmax(np.nan_to_num(moments, nan=-np.inf)))
    is_ahead = moments[row] > _seconds(dt.datetime.now()) + 366 * _DAY
    if is_ahead and (shown := _shown(column, moments, row)) != column.shown(row):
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


def _shown(column: Column, moments: Array, row: int) -> str:
    text, date = column.shown(row), _written(moments[row])
    return text if date[-4:] in text else f"{text} (lida como {date})"


def _seconds(date: dt.datetime) -> float:
    return (date - _ORIGIN.replace(tzinfo=dt.UTC if date.tzinfo else None)).total_seconds()


def _written(seconds: float) -> str:
    return f"{_ORIGIN + dt.timedelta(seconds=float(seconds)):%d/%m/%Y}"
