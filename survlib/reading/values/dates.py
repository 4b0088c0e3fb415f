"""How a date may be written."""

from __future__ import annotations

import datetime as dt
import re

from survlib.reading.words import fold, is_cell_error, is_unknown, tidy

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


def parse_date(cell: object, dayfirst: bool) -> dt.datetime | None:
    if isinstance(cell, dt.datetime):
        return dt.datetime.combine(cell.date(), cell.timetz())
    text = tidy(cell)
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


def is_no_date(cell: object) -> bool:
    """What registries put in the place of a date: nothing, the slashes alone, zeros or nines."""
    is_filler = re.fullmatch(r"[\s/_.:-]*(?:[0\s/.:-]+|[9/.-]{8,10})?", tidy(cell))
    return bool(is_filler) or (is_unknown(cell) and not is_cell_error(cell))


def _day(text: str, dayfirst: bool) -> dt.date:
    """Raises ValueError unless the text has a day, a month and a year, in a known order."""
    if re.fullmatch(r"\d{7,8}", text):  # as a number, 05032021 loses its zero
        text = text.zfill(8)
        year_last = text[4:6] in ("18", "19", "20", "21")  # which are no months
        cuts = (2, 4) if year_last else (4, 6)
        text = f"{text[: cuts[0]]}/{text[cuts[0] : cuts[1]]}/{text[cuts[1] :]}"
    text = re.sub(r"^(\d\d?)([^\W\d]{3})(\d{2,4})$", r"\1/\2/\3", text)  # Stata's 15mar2019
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
