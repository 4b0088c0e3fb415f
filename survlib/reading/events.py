"""Which rows are events: from a column of codes or words, or from marks on the times."""

from __future__ import annotations

import re
from collections.abc import Iterable

import numpy as np
import pandas as pd

from survlib.core.arguments import Array
from survlib.core.errors import DataError
from survlib.reading import words
from survlib.reading.header import bare
from survlib.reading.sheet import MISSING, Column, Sheet
from survlib.reading.words import CENSORINGS, EVENTS, fold, is_missing, listed, show, tidy


def read_events(
    sheet: Sheet, marked: Array, event_value: object, censored_value: object, *, all_observed: bool
) -> Array:
    """`marked` says which times bear a mark of censoring, which nothing else may contradict."""
    if column := sheet.columns.get("event"):
        event = _from_codes(column, event_value, censored_value)
        witness = f"a coluna {column.name!r}"
    elif all_observed:
        event, witness = np.ones(len(marked), dtype=bool), "event=None"
    elif marked.any() and event_value is None and censored_value is None:
        return ~marked
    else:
        raise DataError(
            "Não reconheci a coluna que diz quem teve o evento. As colunas são: "
            f"{listed(sheet.header.cells.values())}. Passe o nome dela em event= ou, se não há "
            "nenhuma censura, passe event=None."
        )
    if (clash := marked & event).any():
        row, times = int(np.argmax(clash)), sheet.columns["time"]
        raise times.error(
            row,
            f"{times.shown(row)} traz a marca de censura, mas {witness} diz que houve o evento. "
            "Corrija um dos dois.",
        )
    return event


def _from_codes(column: Column, event_value: object, censored_value: object) -> Array:
    events, censorings = _keys("event_value", event_value), _keys("censored_value", censored_value)
    if events & censorings:
        raise DataError("Um mesmo código está em event_value= e em censored_value=. Escolha um.")

    cells: dict[str, object] = {}
    for cell in column.distinct:
        if _key(cell) not in events | censorings and is_missing(cell):
            problem = f"há {show(cell)} no lugar do código. Preencha-o ou retire a linha."
            raise column.error(column.first_row(cell), problem if tidy(cell) else MISSING)
        cells.setdefault(_key(cell), cell)
    if events:
        events = _as_told(column, cells, events, censorings)
    else:
        events = _as_usual(column, cells, censorings)
    return column.convert(lambda cell: _key(cell) in events, bool)


def _key(cell: object) -> str:
    """One spelling for each code: 1, "1,0", True and "Sim" are all "1"."""
    text = tidy(cell)
    if re.fullmatch(r"-?\d+([.,]\d*)?([eE][-+]?\d+)?", text):
        return f"{float(text.replace(',', '.')):.15g}"
    return words.YES_NO.get(fold(text), fold(text)) or text


def _keys(option: str, value: object) -> set[str]:
    if value is None:
        return set()
    codes = value if isinstance(value, Iterable) and pd.api.types.is_list_like(value) else [value]
    keys = set(map(_key, codes))
    if not keys or "" in keys:
        raise DataError(f"{option}= deve ser um código ou uma lista de códigos, mas é {value!r}.")
    return keys


def _as_told(
    column: Column, cells: dict[str, object], events: set[str], censorings: set[str]
) -> set[str]:
    """One other code is the censoring. Of several, one may be a typo or mean "unknown"."""
    others = [key for key in cells if key not in events | censorings]
    all_censored = events <= EVENTS.keys() and all(key in CENSORINGS for key in others)
    if others and not (events & cells.keys() or all_censored):
        raise DataError(
            f"A coluna {column.name!r} não tem o código passado em event_value= "
            f"({listed(sorted(events))}). Os códigos são: {listed(cells.values())}."
        )
    kinds = {EVENTS.get(key) for key in events} - {None}
    doubtful = [key for key in others if key not in CENSORINGS]
    if len(others) == 1 and not censorings and EVENTS.get(others[0]) not in kinds:
        doubtful = []
    if doubtful:
        rarest = min(doubtful[:20], key=lambda key: (column.values == cells[key]).sum())
        raise column.error(
            column.first_row(cells[rarest]),
            f"{show(cells[rarest])} é evento ou censura? Os códigos são: {listed(cells.values())}. "
            "Corrija-o, se é um engano, ou liste os de evento em event_value=[...] e os de "
            "censura em censored_value=[...].",
        )
    return events


def _as_usual(column: Column, cells: dict[str, object], censorings: set[str]) -> set[str]:
    """Accept only known words, with one kind of event, under a name that does not reverse them."""
    letters = _letters(column.name, set(cells))
    meanings = {key: letters.get(key, key) for key in cells if key not in censorings}
    kinds: set[str] = set()
    for key, meaning in meanings.items():
        if meaning in EVENTS:
            kinds.add(EVENTS[meaning])
        if meaning in ("0", "1") and _may_be_reversed(column.name):
            problem = f"sob esse nome, {show(cells[key])} pode ser evento ou censura"
        elif meaning not in EVENTS and meaning not in CENSORINGS:
            problem = f"não sei se {show(cells[key])} é evento ou censura"
        elif len(kinds) > 1:
            problem = f"{show(cells[key])} é um segundo tipo de evento"
        else:
            continue
        rest = ", e em censored_value= os que indicam censura" if len(cells) > 2 else ""
        raise column.error(
            column.first_row(cells[key]),
            f"{problem}. Os códigos são: {listed(cells.values())}. "
            f"Passe em event_value= o que indica o evento{rest}.",
        )
    return {key for key, meaning in meanings.items() if meaning in EVENTS}


def _letters(name: str, keys: set[str]) -> dict[str, str]:
    """An initial is known by its partner: F is "falso" beside T, and "falha" beside C."""
    pairs = [("s", "n"), ("y", "n"), ("t", "f")]
    if not words.NEUTRAL_NAME.fullmatch(bare(name)):  # a status V or F may be "vivo", "falecido"
        pairs.append(("v", "f"))
    if {"f", "c"} <= keys:
        return {"f": "falha", "c": "censura"}
    for yes, no in pairs:
        if yes in keys and keys & {no, "0"}:
            return {yes: "1", no: "0"}
    return {"n": "0"}


def _may_be_reversed(name: str) -> bool:
    """True of "censura" and "vivo", and of a legend such as "(0 = óbito)" or "(óbito = 0)"."""
    legend = re.findall(r"\b([01]) ?[=:]? ?([a-z]+)", fold(name))
    backwards = re.findall(r"\b([a-z]+) ?[=:] ?([01])\b(?! ?[=:]? ?[a-z])", fold(name))
    legend += [(code, word) for word, code in backwards]
    if legend:
        known = [(code, _key(word)) for code, word in legend]
        agrees = all(key in (EVENTS if code == "1" else CENSORINGS) for code, key in known)
        if not agrees and not re.search(r"[01] (?:ou|or|e) [01]", fold(name)):
            return True
    return words.REVERSED_NAME.search(bare(name) if legend else fold(name)) is not None
