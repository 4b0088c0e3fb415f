"""How a number may be written, with a decimal point or a decimal comma."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from numbers import Real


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
    for text in punctuated(texts):
        marks = [mark for mark in ".," if _NUMBER[mark].fullmatch(text)]
        if len(marks) == 1:
            return marks[0]
    return None


def punctuated(texts: Iterable[str]) -> Iterable[str]:
    return (text for text in texts if "." in text or "," in text)


def read_as(text: str, mark: str) -> str:
    return f"{float(text.strip().rstrip('+*⁺').translate(_PLAIN[mark])):.10g}"
