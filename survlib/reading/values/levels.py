"""The levels of a group or a category: which are levels, their order, and doubts about them."""

from __future__ import annotations

from collections.abc import Iterable

from survlib.reading import words
from survlib.reading.columns.sheet import Column, Sheet
from survlib.reading.words import is_unknown, show, tidy

_MOST_DOUBTS = 5


def is_no_level(name: str, levels: Iterable[str]) -> bool:
    """Among words, "none" is a level (of a treatment, say), and so is "-" beside "+"."""
    return is_unknown(name) and name.lower() != "none" and not (name == "-" and "+" in levels)


def own_order(column: Column, names: Iterable[object]) -> list[str]:
    wanted = set(map(tidy, names))
    return [x for x in dict.fromkeys(map(tidy, column.values.cat.categories)) if x in wanted]


def doubt_twins(column: Column, what: str) -> None:
    """Two spellings of one level: in case, accents or spacing, or as "M" beside "Masculino"."""
    seen: dict[str, object] = {}
    for cell in column.distinct:
        key = words.spelling(cell)
        twin = seen.setdefault(words.SYNONYMS.get(key, key), cell)
        if tidy(twin) != tidy(cell) and len(column.doubts) < _MOST_DOUBTS:
            column.doubt(
                column.first_row(cell),
                f"{show(twin)} e {show(cell)} ficaram como {what} diferentes. Se são a mesma "
                f"coisa, troque na planilha uma grafia pela outra, a da linha "
                f"{column.line(column.first_row(twin))}, com Localizar e substituir.",
            )


def doubt_words(column: Column, sheet: Sheet) -> None:
    """In a DataFrame. pandas knows NA and null, so those that it left were meant to stay."""
    names = [cell for cell in column.distinct if words.is_missing(cell) and len(tidy(cell)) > 4]
    if names and not sheet.request.vouches_for(column.name):
        column.doubt(
            column.first_row(names[0]),
            f"{show(names[0])} ficou como uma categoria, mas parece indicar um valor que falta."
            + sheet.request.offer_missing("Se indica", column.name, names)
            + sheet.request.offer_missing("Se é mesmo uma categoria", column.name, []),
        )
