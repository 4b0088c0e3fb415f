"""Columns of numbers: which decimal mark they have."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence

from survlib.core.arguments import Array
from survlib.reading.columns.sheet import Column, Sheet, Unreadable
from survlib.reading.numerals import is_number, parse, proven_mark, punctuated, read_as
from survlib.reading.words import is_unknown, show


def read_numbers(
    columns: Sequence[Column], sheet: Sheet, advice: Callable[[object], str]
) -> list[Array]:
    """Columns that share a decimal mark. `advice` is for a cell that is not a number."""
    mark = decimal_mark(columns, sheet)

    def number(cell: object) -> float:
        parsed = parse(cell, mark)
        if parsed and not parsed[1]:
            return parsed[0]
        if is_number(cell):
            raise other_mark(cell, mark)
        raise Unreadable(f"{show(cell)} não é um número. {advice(cell)}")

    for column in columns:  # pandas may have converted one with a mark that another disproves
        for row, text in enumerate(column.typed):
            if column.numbers is not None and parse(text, mark) is None:
                raise column.error(row, str(other_mark(text, mark)))
    return [
        column.convert(number) if column.numbers is None else column.numbers for column in columns
    ]


def other_mark(cell: object, mark: str) -> Unreadable:
    return Unreadable(
        f'{show(cell)} não combina com decimal="{mark}", usado no resto da leitura. '
        "Escreva toda a coluna com o mesmo separador decimal, e passe-o em decimal=."
    )


def decimal_mark(columns: Sequence[Column], sheet: Sheet) -> str:
    """The mark that the columns share: from their cells, the other columns or the separator."""
    texts = [text for column in columns for text in column.texts]
    if mark := sheet.request.decimal or proven_mark(texts, sheet.sep):
        return mark
    doubtful = [text for text in punctuated(texts) if parse(text, ".")]
    if not doubtful:
        return "."
    if _marks_of_the_file(sheet) == {","}:
        return ","

    first = doubtful[0]
    column = next(column for column in columns if first in column.texts)
    row = 0 if column.numbers is not None else column.first_row(first)
    offers = "".join(
        sheet.request.offer(f"Se é {read_as(first, mark)}", decimal=mark) for mark in ",."
    )
    cells = (cell for one in sheet.head for cell in one.cells.values() if isinstance(cell, str))
    if any(re.fullmatch(r"\d+,\d\d?", cell.strip()) for cell in cells):
        guess = f"li {show(first)} como {read_as(first, ',')}, pois há vírgula em outra coluna."
        column.doubt(row, guess + offers)
        return ","
    if sheet.sep in (",", " ") and all("." in text for text in doubtful):
        # A program that pads 1.25 to 1.250 would not write a bare 980.
        padded = any(text.strip(" +*⁺").endswith("0") for text in doubtful)
        if not padded or len(doubtful) == len(texts):
            if 100 <= (most := _largest_whole(texts)) < 1000:  # as if 1.254 came next
                column.doubt(
                    row,
                    f"li {show(first)} com ponto decimal, mas há também o valor {most:g}. Se o "
                    f"ponto separa milhares ({read_as(first, ',')}), diga-o em decimal=.{offers}",
                )
            return "."
    raise column.error(
        row, f"{show(first)} pode ser {read_as(first, ',')} ou {read_as(first, '.')}.{offers}"
    )


def _marks_of_the_file(sheet: Sheet) -> set[str]:
    """The marks of the numbers with one or two decimals, in the columns that have only numbers."""
    columns: dict[int, list[str]] = defaultdict(list)
    for row in sheet.head:
        for position, cell in row.cells.items():
            if isinstance(cell, str) and not is_unknown(cell):
                columns[position].append(cell.strip())
    texts = (text for cells in columns.values() if all(map(is_number, cells)) for text in cells)
    return {match[1] for text in texts if (match := re.fullmatch(r"\d+([.,])\d\d?", text))}


def _largest_whole(texts: Iterable[str]) -> float:
    parsed = (parse(text, ".") for text in texts if "." not in text)
    return max((number[0] for number in parsed if number), default=0)
