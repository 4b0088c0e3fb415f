"""Times written as numbers: with a decimal point or comma, thousands, and marks of censoring."""

import datetime
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from decimal import Decimal
from numbers import Real

import numpy as np

from survlib.arguments import Array
from survlib.data.reading.header import Row
from survlib.data.reading.sheet import MISSING, Column, Sheet, Unreadable
from survlib.data.reading.words import is_missing, show


def _number(mark: str, thousands: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?:[{thousands} \xa0\u202f]\d{{3}})+"
    digits = rf"(?:\d+|{grouped})(?:[{mark}]\d*)?|[{mark}]\d+"
    return re.compile(rf"\s*(-?(?:{digits})(?:[eE][-+]?\d+)?)\s*+([+*⁺]?)\s*")


_NUMBER = {".": _number(".", ","), ",": _number(",", ".")}
_PLAIN = {
    ".": str.maketrans("", "", ", \xa0\u202f"),
    ",": str.maketrans(",", ".", ". \xa0\u202f"),
}


def read_times(sheet: Sheet, decimal: str | None) -> tuple[Array, Array]:
    """The times, and whether each is marked as censored."""
    column = sheet.columns["time"]
    if column.values.dtype.kind in "fiu":
        time = column.values.to_numpy(dtype=float, na_value=np.nan)
        marked = np.zeros(len(time), dtype=bool)
    else:
        mark = decimal or _decimal_mark([column], sheet)
        pairs = column.convert(lambda cell: _time(cell, mark))
        time, marked = pairs[:, 0], pairs[:, 1] == 1
    check_times(column, time)
    return time, marked


def read_numbers(
    columns: Sequence[tuple[Column, Array]], sheet: Sheet, decimal: str | None, advice: str
) -> list[Array]:
    """Columns that share a decimal mark, each with the rows to skip, which are left as 0."""
    filled = [replace(column, values=column.values[~skip]) for column, skip in columns]
    mark = decimal or _decimal_mark([part for part in filled if len(part.values)], sheet)

    def number(cell: object) -> float:
        if not is_number(cell):
            raise Unreadable(f"{show(cell)} não é um número. {advice}")
        return _time(cell, mark)[0]

    results = [np.zeros(len(skip)) for _, skip in columns]
    for result, part, (_, skip) in zip(results, filled, columns, strict=True):
        if len(part.values):
            result[~skip] = part.convert(number)
    return results


def is_number(cell: object) -> bool:
    """With either decimal mark, and without a mark of censoring."""
    if isinstance(cell, str):
        return any((match := form.fullmatch(cell)) and not match[2] for form in _NUMBER.values())
    return isinstance(cell, Real | Decimal) and not isinstance(cell, bool)


def check_times(column: Column, time: Array) -> None:
    if not (time.min() >= 0 and time.max() < np.inf):
        row = int(np.argmin(np.isfinite(time) & (time >= 0)))
        if np.isnan(time[row]):
            raise column.error(row, MISSING)
        fault = "negativo" if time[row] < 0 else "infinito"
        raise column.error(row, f"o tempo {show(column.values.iloc[row])} é {fault}. Corrija-o.")


def evident_mark(cells: Iterable[object], sep: str | None, head: Iterable[Row]) -> str | None:
    """The decimal mark, where the cells, the first rows or the separator leave no doubt."""
    texts = [cell for cell in cells if isinstance(cell, str)]
    if sep == ";" and any("," in text and _NUMBER[","].fullmatch(text) for text in texts):
        return ","
    doubtful = []
    for text in texts:
        if "." in text or "," in text:
            marks = [mark for mark, number in _NUMBER.items() if number.fullmatch(text)]
            if len(marks) == 1:
                return marks[0]
            if marks:
                doubtful.append(text)
    others = (str(other).strip() for row in head for other in row.cells.values())
    if doubtful and any(re.fullmatch(r"\d+,\d\d?", other) for other in others):
        return ","
    if sep in (",", " ") and doubtful and all("." in text for text in doubtful):
        # A program that pads 1.25 to 1.250 would not write a bare 980.
        padded = any(text.strip(" +*⁺").endswith("0") for text in doubtful)
        return None if padded and len(doubtful) < len(texts) else "."
    return None


def _decimal_mark(columns: Sequence[Column], sheet: Sheet) -> str:
    cells = (cell for column in columns for cell in column.distinct)
    if mark := evident_mark(cells, sheet.sep, sheet.head):
        return mark
    for column, cell in ((own, cell) for own in columns for cell in own.distinct):
        if not (isinstance(cell, str) and re.search("[.,]", cell) and _NUMBER["."].fullmatch(cell)):
            continue
        point, comma = (_time(cell, mark)[0] for mark in ".,")
        raise column.error(
            column.first_row(cell),
            f'{show(cell)} pode ser {comma:.10g} ou {point:.10g}. Passe decimal="," para o '
            'primeiro, ou decimal="." para o segundo.',
        )
    return "."


def _time(cell: object, mark: str) -> tuple[float, bool]:
    if isinstance(cell, str):
        if match := _NUMBER[mark].fullmatch(cell):
            return float(match[1].translate(_PLAIN[mark])), bool(match[2])
        if _NUMBER["," if mark == "." else "."].fullmatch(cell):
            raise Unreadable(
                f'{show(cell)} não combina com decimal="{mark}", usado no resto da leitura. '
                "Escreva toda a coluna com o mesmo separador decimal, e passe-o em decimal=."
            )
    elif isinstance(cell, Real | Decimal) and not isinstance(cell, bool):
        return float(str(cell)), False  # a huge integer becomes inf, where float() would raise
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
