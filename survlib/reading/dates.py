"""Times given as two dates."""

from __future__ import annotations

import datetime as dt
import re

import numpy as np

from survlib.core.arguments import Array
from survlib.reading.sheet import Column, Unreadable
from survlib.reading.words import fold, show, tidy

_MONTHS = {
    spelling: position % 12 + 1
    for position, name in enumerate(
        re.findall(
            r"\w+",
            "janeiro fevereiro marco abril maio junho julho agosto setembro outubro novembro "
            "dezembro january february march april may june july august september october "
            "november december",
        )
    )
    for spelling in (name, name[:3])
}
_CLOCK = re.compile(r"(?i)[\sT](\d\d?):(\d\d)(?::(\d\d(?:\.\d+)?))? ?([ap]m)?(Z|[-+]\d\d:?\d\d)?$")
_ORIGIN = dt.datetime(2000, 1, 1)


def read_durations(start: Column, end: Column, dayfirst: bool) -> Array:
    """The days from each start to its end, with a fraction where the cells give the hour."""
    zoned: set[bool] = set()

    def seconds(cell: object) -> float:
        moment = _moment(cell, dayfirst)
        zoned.add(moment.tzinfo is not None)
        if len(zoned) > 1:
            raise Unreadable(f"{show(cell)}: dê o fuso horário em todas as datas ou em nenhuma.")
        return (moment - _ORIGIN.replace(tzinfo=dt.UTC if moment.tzinfo else None)).total_seconds()

    first, last = start.convert(seconds), end.convert(seconds)
    if (backwards := last < first).any():
        row = int(np.argmax(backwards))
        raise end.error(
            row,
            f"{end.shown(row)} vem antes de {start.shown(row)}, da coluna {start.name!r}, e o "
            "tempo seria negativo. Corrija a data, ou confira start=, end= e dayfirst=.",
        )
    return (last - first) / 86400


def _moment(cell: object, dayfirst: bool) -> dt.datetime:
    if isinstance(cell, dt.datetime):
        return dt.datetime.combine(cell.date(), cell.timetz())
    text = tidy(cell)
    if moment := _parse(text, dayfirst):
        return moment
    if _parse(text, not dayfirst):
        raise Unreadable(
            f"{show(cell)} só é uma data com o {'mês' if dayfirst else 'dia'} na frente. Se todas "
            f"estão assim, passe dayfirst={not dayfirst}; se não, corrija esta."
        )
    hint = " Se o número é uma data do Excel, formate a coluna como data." if text.isdigit() else ""
    raise Unreadable(
        f"{show(cell)} não é uma data válida. Escreva-a como 31/01/2024 ou 2024-01-31.{hint}"
    )


def _parse(text: str, dayfirst: bool) -> dt.datetime | None:
    clock = _CLOCK.search(text)
    try:
        day = _day(text[: clock.start()] if clock else text, dayfirst)
        if clock is None:
            return dt.datetime.combine(day, dt.time())
        hour, minute, second, half, zone = clock.groups("")
        hours = int(hour)
        if half:
            hours = hours % 12 + (12 if half.lower() == "pm" else 0)
        time = dt.time.fromisoformat(f"{hours:02}:{minute}:{second or '00'}{zone.upper()}")
    except (ValueError, OverflowError):
        return None
    return dt.datetime.combine(day, time)


def _day(text: str, dayfirst: bool) -> dt.date:
    """Raises ValueError unless the text has a day, a month and a year, in a known order."""
    first, second, year = (p for p in fold(text.replace(",", " ")).split() if p != "de")
    if first in _MONTHS:
        month, day = first, second
    elif len(first) == 4:
        year, month, day = first, second, year
    elif second in _MONTHS:
        day, month = first, second
    elif len(year) == 2 and "-" in text:
        raise ValueError("21-02-03 may start with the year")
    else:
        day, month = (first, second) if dayfirst else (second, first)
    if not re.fullmatch(r"\d\d|1[89]\d\d|2[01]\d\d", year):
        raise ValueError("a mistyped year")
    if len(year) == 2:
        year = ("19" if int(year) >= 69 else "20") + year  # as strptime does
    return dt.date(int(year), _MONTHS.get(month) or int(month), int(day))
