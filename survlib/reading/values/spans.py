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
from survlib.reading.request import DAYS_IN
from survlib.reading.values.dates import is_no_date, parse_date
from survlib.reading.words import LAST_CONTACT, fold, show, tidy

Moments: TypeAlias = dict[str, Array]
"""For each role that has dates, the seconds since `_ORIGIN`; NaN where a row has none."""

_ORIGIN = dt.datetime(2000, 1, 1)
_DAY = 86400
_ROLES = ("start", "entry", "end", "contact")


def read_spans(sheet: Sheet) -> tuple[Array, Array | None, Array, Array]:
    """The times and any entries; who has no date of an event; who has one after the closing."""
    moments, dayfirst = _in_the_order_that_fits(sheet)
    start, end, columns = moments["start"], moments["end"], sheet.columns
    is_open, is_late = np.isnan(end), np.zeros(len(end), dtype=bool)
    ends, unit = repr(columns["end"].name), sheet.request.unit or "dias"
    if "contact" in moments:
        end = np.where(is_open, moments["contact"], end)
        ends += f" ou, na falta dela, a {columns['contact'].name!r}"
    latest = _written(np.fmax(start, end).max())
    order = f", lidas com o {'dia' if dayfirst else 'mês'} na frente" if _has_order(sheet) else ""
    sheet.say(
        f"Tempo: {unit} de {columns['start'].name!r} a {ends}, com datas de "
        f"{_written(start.min())} a {latest}{order}."
    )
    if sheet.request.closing is not None:
        closing = _closing(sheet, start, end, dayfirst)
        is_late = end >= closing + _DAY
        end = np.where(np.isnan(end) | is_late, np.maximum(closing, start), end)
    elif np.isnan(end).any():
        raise _no_end(sheet, np.isnan(end), latest[-4:])
    step = _DAY * DAYS_IN[unit]
    entry = (moments["entry"] - start) / step if "entry" in moments else None
    return (end - start) / step, entry, is_open, is_late


def _no_end(sheet: Sheet, is_open: Array, year: str) -> DataError:
    end, request = sheet.columns["end"], sheet.request
    when = f"Se todos foram acompanhados até o último dia de {year}"
    if "event" not in sheet.columns:
        when += f", e toda data em {end.name!r} é a de um evento"
    return end.error(
        int(np.argmax(is_open)),
        f"falta a data ({is_open.sum()} ao todo). Quem não teve o evento também conta, como "
        "censura. Preencha a data do último contato ou, se todos foram acompanhados até um mesmo "
        f"dia, passe esse dia em closing=."
        + (_offer_contact(sheet) or request.offer(when, closing=f"31/12/{year}")),
    )


def _offer_contact(sheet: Sheet) -> str:
    if not sheet.contacts or "contact" in sheet.columns:
        return ""
    ends = [sheet.request.end, sheet.contacts[0]]
    when = f"Se quem não tem essa data foi visto pela última vez em {sheet.contacts[0]!r}"
    return sheet.request.offer(when, end=ends)


def _doubt_the_closing(sheet: Sheet, is_open: Array) -> None:
    """Who is censored at the closing is taken to have been followed until then."""
    end, row = sheet.columns["end"], int(np.argmax(is_open))
    if "event" not in sheet.columns and LAST_CONTACT.search(fold(end.name)):
        end.doubt(0, "contei cada data como um evento. Se é só um contato, passe a coluna event=.")
    if is_open.any() and (offer := _offer_contact(sheet)):
        end.doubt(row, f"quem não tem data foi dado como sem evento até o encerramento.{offer}")
    for role, pattern in (("end", "ignorad|desconhec|inform"), ("event", "perd|transfer|lost")):
        column = sheet.columns.get(role, end)
        cells = column.values[is_open].dropna().unique()
        for cell in [x for x in cells if re.search(pattern, fold(x))][:1]:
            if not column.is_declared_missing(cell):
                column.doubt(
                    int(
                        np.argmax(is_open & (column.values == cell).to_numpy(bool, na_value=False))
                    ),
                    f"há {show(cell)}, sem data, e a linha foi censurada no encerramento, como a "
                    "de quem foi seguido até lá sem o evento. Se não é o caso, preencha a data.",
                )


def _closing(sheet: Sheet, first: Array, last: Array, dayfirst: bool) -> float:
    given, start, end = sheet.request.closing, sheet.columns["start"], sheet.columns["end"]
    date = parse_date(given, dayfirst) or parse_date(given, not dayfirst)
    if date is None:
        raise DataError(f'closing deve ser uma data, como "31/12/2021", mas é {given!r}.')
    closing = _seconds(date)
    after = f"vem depois de closing={_written(closing)!r}"
    if (unborn := first >= closing + _DAY).any():
        row = int(np.argmax(unborn))
        raise start.error(
            row,
            f"{_shown(start, first, row)} {after}. Corrija uma das duas datas, ou "
            "retire quem entrou depois do encerramento.",
        )
    if (late := last >= closing + _DAY).any():
        row = int(np.argmax(late))
        end.doubt(
            row,
            f"{_written(last[row])} {after}. Censurei nessa data as linhas que passam dela "
            f"({late.sum()} ao todo), pois dos demais nada se sabe depois disso. Se todos foram "
            "acompanhados até mais tarde, corrija closing=.",
        )
    _doubt_the_closing(sheet, np.isnan(last))
    censored = f"{counted(int(np.isnan(last).sum()), 'linha', 'linhas')} sem data final"
    if late.any():
        censored += f" e {late.sum()} com data posterior, tenham ou não o evento depois"
    sheet.say(f"Encerramento: {_written(closing)}. Censura nessa data: {censored}.")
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
        return _seconds(date)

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
        message += request.offer(when, entry=request.start, time=request.named["end"], **no_dates)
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
