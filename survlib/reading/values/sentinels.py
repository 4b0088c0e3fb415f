"""Numbers such as 999 that may stand for a missing value. They stay numbers, with a doubt."""

from __future__ import annotations

import numpy as np

from survlib.core.arguments import Array
from survlib.core.labels import brief
from survlib.reading.columns.sheet import Column, Sheet

_NINES = [10**digits - 1 for digits in range(1, 10)] + [99.9, 99.99, 999.9, 999.99, 9999.9]
_CODES = [*_NINES, *(-nines for nines in _NINES), -1, 777, 888, 998, 7777, 8888, 9998]
_NEIGHBOURS = [8, 77, 88, 97, 98, 777, 888, 997, 998, 7777, 8888, 9997, 9998]
"""A codebook that has 999 for "unknown" may have these for "does not apply"."""


def likely_codes(values: Array, apart: float = 0.5) -> list[float]:
    """Values such as 999 that lie beyond all the others, by more than that share of their range.

    One that repeats needs less.
    """
    if not len(values) or not np.isin([values.min(), values.max()], _CODES).any():
        return []
    ends = [end for end in {values.min(), values.max()} if end in _CODES]
    suspects = [*ends, *(x for x in _NEIGHBOURS if 0.7 * max(ends) < x < max(ends))]
    others = values[~np.isin(values, suspects)]
    if len(others) < 2:
        return []
    low, high = others.min(), others.max()
    are_codes = high > low and np.all(others == np.round(others))

    def stands_apart(code: float) -> bool:
        times, gap = np.count_nonzero(values == code), max(code - high, low - code)
        is_far = gap >= max(3, (high - low) * (apart if times == 1 else apart / 2.5))
        return bool(times > 0 and is_far and (abs(code) > 9 or are_codes))

    found = sorted(float(code) for code in suspects if stands_apart(code))
    return found if set(found) & set(ends) else []


def doubt_covariate(column: Column, sheet: Sheet) -> None:
    values, request = column.numbers, sheet.request
    assert values is not None
    if request.vouches_for(column.name) or not (codes := likely_codes(values)):
        return
    is_code = np.isin(values, codes)
    row, others = int(np.argmax(is_code)), values[~is_code]
    column.doubt(
        row,
        f"li {column.shown(row)} como um número, mas ele pode ser um código para um valor que "
        f"falta: os demais vão de {brief(others.min())} a {brief(others.max())}."
        + request.offer_missing("Se é um código", column.name, codes)
        + request.offer_missing("Se é um valor de verdade", column.name, []),
    )


def doubt_time(column: Column, time: Array, sheet: Sheet) -> None:
    if codes := [code for code in likely_codes(time, apart=2.5) if code > 9]:
        row = int(np.argmax(time == codes[-1]))
        column.doubt(
            row,
            f"li {column.shown(row)} como um tempo, mas ele fica longe dos demais, e pode ser um "
            "código para um tempo que falta. Nesse caso, corrija a célula."
            + sheet.request.offer_missing("Se é mesmo um tempo", column.name, []),
        )
