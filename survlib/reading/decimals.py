"""How numbers are written, and whether the decimal mark of a column is the point or the comma."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from numbers import Real

from survlib.core.errors import warn
from survlib.reading.sheet import Column, Sheet
from survlib.reading.words import show


def _number(mark: str, thousands: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?:[{thousands} \xa0\u202f]\d{{3}})+"
    digits = rf"(?:\d+|{grouped})(?:[{mark}]\d*)?|[{mark}]\d+"
    return re.compile(rf"\s*(-?(?:{digits})(?:[eE][-+]?\d+)?)\s*+([+*⁺]?)\s*")


_NUMBER = {".": _number(".", ","), ",": _number(",", ".")}
_PLAIN = {
    ".": str.maketrans("", "", ", \xa0\u202f"),
    ",": str.maketrans(",", ".", ". \xa0\u202f"),
}


def parse(cell: object, mark: str) -> tuple[float, bool] | None:
    """The number in a cell and whether it bears a mark of censoring; None if there is none."""
    if isinstance(cell, str):
        match = _NUMBER[mark].fullmatch(cell)
        return (float(match[1].translate(_PLAIN[mark])), bool(match[2])) if match else None
    if isinstance(cell, Real | Decimal) and not isinstance(cell, bool | Fraction):
        return float(str(cell)), False  # a huge integer becomes inf, where float() would raise
    return None


def is_number(cell: object) -> bool:
    """With either decimal mark, and without a mark of censoring."""
    number = parse(cell, ".") or parse(cell, ",")
    return number is not None and not number[1]


def proven_mark(texts: Sequence[str], sep: str | None) -> str | None:
    """The mark of the first number with one reading. Between semicolons, 1,250 has only one."""
    if sep == ";" and any("," in text and _NUMBER[","].fullmatch(text) for text in texts):
        return ","
    for text in _punctuated(texts):
        marks = [mark for mark in ".," if _NUMBER[mark].fullmatch(text)]
        if len(marks) == 1:
            return marks[0]
    return None


def decimal_mark(columns: Sequence[Column], sheet: Sheet) -> str:
    """The mark that the columns share: from their cells, the other columns or the separator."""
    texts = [text for column in columns for text in column.texts]
    if mark := proven_mark(texts, sheet.sep):
        return mark
    doubtful = [text for text in _punctuated(texts) if _NUMBER["."].fullmatch(text)]
    if not doubtful:
        return "."
    others = (str(cell).strip() for row in sheet.head for cell in row.cells.values())
    if any(re.fullmatch(r"\d+,\d\d?", other) for other in others):
        return ","

    first = doubtful[0]
    column = next(column for column in columns if first in column.texts)
    if sheet.sep in (",", " ") and all("." in text for text in doubtful):
        # A program that pads 1.25 to 1.250 would not write a bare 980.
        padded = any(text.strip(" +*⁺").endswith("0") for text in doubtful)
        if not padded or len(doubtful) == len(texts):
            _warn_of_thousands(column, first, texts)
            return "."
    raise column.error(
        column.first_row(first),
        f"{show(first)} pode ser {_read_as(first, ',')} ou {_read_as(first, '.')}. Passe "
        'decimal="," para o primeiro, ou decimal="." para o segundo.',
    )


def _warn_of_thousands(column: Column, text: str, texts: Iterable[str]) -> None:
    """Whole numbers that reach the hundreds and stop there suggest that 1.254 comes next."""
    wholes = [number[0] for other in texts if "." not in other and (number := parse(other, "."))]
    if 100 <= max(wholes, default=0) < 1000:
        warn(
            f"Linha {column.line(column.first_row(text))}, coluna {column.name!r}: li {show(text)} "
            f"com ponto decimal, mas há também o valor {max(wholes):g}. Se o ponto separa milhares "
            f'({_read_as(text, ",")}), passe decimal=","; se não, confirme com decimal=".".'
        )


def _punctuated(texts: Iterable[str]) -> Iterable[str]:
    return (text for text in texts if "." in text or "," in text)


def _read_as(text: str, mark: str) -> str:
    return f"{float(text.strip().rstrip('+*⁺').translate(_PLAIN[mark])):.10g}"
