"""Times given as dates: from a start to an end, or to the day on which a registry closed."""

from __future__ import annotations

import re

import numpy as np

from survlib.core.arguments import Array
from survlib.core.errors import DataError
from survlib.core.labels import counted
from survlib.reading.columns.sheet import Sheet
from survlib.reading.request import DAYS_IN
from survlib.reading.values.dates import parse_date
from survlib.reading.values.moments import (
    DAY,
    as_read,
    has_order,
    in_seconds,
    read_moments,
    written,
)
from survlib.reading.words import LAST_CONTACT, fold, show


def read_spans(sheet: Sheet) -> tuple[Array, Array | None, Array, Array]:
    """The times and any entries; who has no date of an event; who has one after the closing."""
    moments, dayfirst = read_moments(sheet)
    start, end, columns = moments["start"], moments["end"], sheet.columns
    is_open, is_late = np.isnan(end), np.zeros(len(end), dtype=bool)
    ends, unit = repr(columns["end"].name), sheet.request.unit or "dias"
    if "contact" in moments:
        end = np.where(is_open, moments["contact"], end)
        ends += f" ou, na falta dela, a {columns['contact'].name!r}"
    latest = written(np.fmax(start, end).max())
    order = f", lidas com o {'dia' if dayfirst else 'mês'} na frente" if has_order(sheet) else ""
    sheet.say(
        f"Tempo: {unit} de {columns['start'].name!r} a {ends}, com datas de "
        f"{written(start.min())} a {latest}{order}."
    )
    if sheet.request.closing is not None:
        closing = _closing(sheet, start, end, dayfirst)
        is_late = end >= closing + DAY
        end = np.where(np.isnan(end) | is_late, np.maximum(closing, start), end)
    elif np.isnan(end).any():
        raise _no_end(sheet, np.isnan(end), latest[-4:])
    step = DAY * DAYS_IN[unit]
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
    closing = in_seconds(date)
    after = f"vem depois de closing={written(closing)!r}"
    if (unborn := first >= closing + DAY).any():
        row = int(np.argmax(unborn))
        raise start.error(
            row,
            f"{as_read(start, first, row)} {after}. Corrija uma das duas datas, ou "
            "retire quem entrou depois do encerramento.",
        )
    if (late := last >= closing + DAY).any():
        row = int(np.argmax(late))
        end.doubt(
            row,
            f"{written(last[row])} {after}. Censurei nessa data as linhas que passam dela "
            f"({late.sum()} ao todo), pois dos demais nada se sabe depois disso. Se todos foram "
            "acompanhados até mais tarde, corrija closing=.",
        )
    _doubt_the_closing(sheet, np.isnan(last))
    censored = f"{counted(int(np.isnan(last).sum()), 'linha', 'linhas')} sem data final"
    if late.any():
        censored += f" e {late.sum()} com data posterior, tenham ou não o evento depois"
    sheet.say(f"Encerramento: {written(closing)}. Censura nessa data: {censored}.")
    return closing
