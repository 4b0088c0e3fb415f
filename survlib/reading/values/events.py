"""Which rows are events: from a column of codes or words, or from marks on the times."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import replace

import numpy as np

from survlib.core.arguments import Array
from survlib.core.errors import DataError
from survlib.core.labels import counted
from survlib.reading import words
from survlib.reading.cells.grid import is_empty
from survlib.reading.columns.sheet import Column, Sheet
from survlib.reading.request import as_list, as_typed
from survlib.reading.words import CENSORINGS, EVENTS, bare, fold, is_missing, listed, show, tidy

_MOST_CODES = 12
_BLANK = "(em branco)"
Codes = dict[str, object]
"""A column's codes, each by its `_key`, as first written."""


def read_events(sheet: Sheet, marked: Array) -> Array | None:
    """None if nothing says who had the event.

    `marked` says who has a mark of censoring, or no end date, which nothing else may contradict.
    """
    request, event = sheet.request, np.zeros(len(marked), dtype=bool)
    times = sheet.columns.get("time") or sheet.columns["end"]
    is_registry = request.tells_events_by_dates
    if column := sheet.columns.get("event"):
        unsaid = marked & is_empty(column.values) if is_registry else event
        event[~unsaid] = _from_codes(_without_blanks(column.without(unsaid), sheet), sheet)
        witness = f"a coluna {column.name!r}"
    elif request.event is None and not is_registry:
        event[:], witness = True, "event=None"
        sheet.say("Evento: todos o tiveram, pois event=None.")
    elif (marked.any() or is_registry) and not request.has_codes:
        rule = "as linhas com data" if is_registry else "as linhas sem + nem *"
        sheet.say(f"Evento: {rule} na coluna {times.name!r}. As outras são censuras.")
        return ~marked
    else:
        return None
    if (clash := marked & event).any():
        row = int(np.argmax(clash))
        fault = "falta a data" if is_registry else f"{times.shown(row)} traz a marca de censura"
        raise times.error(
            row, f"{fault}, mas {witness} diz que houve o evento. Corrija um dos dois."
        )
    return event


def _without_blanks(column: Column, sheet: Sheet) -> Column:
    """A blank is a censoring only if the user says so, with "" in censored_value=."""
    blank, told = is_empty(column.values), as_list(sheet.request.censored_value)
    if not blank.any():
        return column
    if "" not in told:
        when = "Se só os eventos foram anotados, e o branco é uma censura"
        raise column.error(
            int(np.argmax(blank)),
            f"falta o valor ({blank.sum()} ao todo). Preencha a célula."
            + sheet.request.offer(when, censored_value=[*told, ""]),
        )
    return replace(column, values=column.values.astype(object).mask(blank, _BLANK))


def _from_codes(column: Column, sheet: Sheet) -> Array:
    events = _keys("event_value", sheet.request.event_value, column)
    censorings = _keys("censored_value", sheet.request.censored_value, column)
    if events & censorings:
        raise DataError("Um mesmo código está em event_value= e em censored_value=. Escolha um.")
    cells: Codes = {}
    counts: Counter[str] = Counter()
    for cell, count in zip(column.distinct, column.counts, strict=True):
        is_declared = column.is_declared_missing(cell) and _key(cell) not in ("0", "1")
        if _key(cell) not in events | censorings and (is_missing(cell) or is_declared):
            problem = f"há {show(cell)} no lugar do código. Preencha-o."
            raise column.error(column.first_row(cell), problem)
        cells.setdefault(_key(cell), cell)
        counts[_key(cell)] += count
    if not events and len(cells) == 2 and len(others := cells.keys() - censorings) == 1:
        events = others - (CENSORINGS.keys() - {"0"} if "1" in censorings else CENSORINGS.keys())
    doubt = _doubt_as_told(cells, counts, events, censorings) if events else None
    if not events:
        events, doubt = _as_usual(column.name, cells, censorings)
    if doubt:
        key, problem = doubt
        offers = _offers(sheet, cells, events)
        raise column.error(column.first_row(cells[key]), problem + offers)
    _doubt_the_meaning(column, cells, events, sheet)
    sides: dict[bool, list[str]] = {True: [], False: []}
    for key, cell in cells.items():
        sides[key in events].append(f"{show(cell)} ({counted(counts[key], 'linha', 'linhas')})")
    yes, no = (", ".join(side) or "nenhum valor" for side in sides.values())
    sheet.say(f"Evento: coluna {column.name!r}. É evento: {yes}. É censura: {no}.")
    return column.convert(lambda cell: _key(cell) in events, bool)


def _doubt_the_meaning(column: Column, cells: Codes, events: set[str], sheet: Sheet) -> None:
    """A yes under a name such as "sem recidiva"; a code whose label says that it is no event."""
    request, found = sheet.request, [key for key in cells if key in events]
    typed = set(map(_key, as_list(request.event_value)))
    if found == ["1"] and not request.has_codes and words.UNEVENTFUL_NAME.search(bare(column.name)):
        why = "sob esse nome ele pode indicar uma censura"
    elif found and found[0] not in typed and found[0] in CENSORINGS.keys() - {"0"}:
        why = "é assim que se costuma escrever uma censura"
    else:
        return
    cell = cells[found[0]]
    doubt = f"li {show(cell)} como o evento, mas {why}.{_offers(sheet, cells, events)}"
    column.doubt(column.first_row(cell), doubt)


def _offers(sheet: Sheet, cells: Codes, events: set[str]) -> str:
    """With two codes, either may be the event. With more, one reading serves as an example."""
    typed = {key: "" if cell == _BLANK else as_typed(cell) for key, cell in cells.items()}
    if len(cells) > _MOST_CODES:
        return ""
    if len(cells) <= 2:
        blank = "" if "" in typed.values() else None
        return "".join(
            sheet.request.offer(
                f"Se o evento é {show(cells[key])}", event_value=x, censored_value=blank
            )
            for key, x in sorted(typed.items())
            if x != ""
        )
    kinds = {EVENTS.get(key, key) for key in events}
    chosen = [key for key in cells if EVENTS.get(key, key) in kinds]
    chosen = chosen or [min(cells.keys() - CENSORINGS.keys() or cells)]
    own, others = (
        [x for key, x in typed.items() if (key in chosen) == side] for side in (True, False)
    )
    when = f"Se o evento é {' ou '.join(map(show, own))}, e os demais códigos são censuras"
    return sheet.request.offer(when, event_value=own if own[1:] else own[0], censored_value=others)


def _key(cell: object) -> str:
    """One spelling for each code: 1, "1,0", True and "Sim" are all "1"."""
    return words.YES_NO.get(words.code(cell), words.code(cell))


def _keys(option: str, value: object, column: Column) -> set[str]:
    keys = {_key(column.labelled(code) if tidy(code) else _BLANK) for code in as_list(value)}
    if value is not None and not keys:
        raise DataError(f"{option}= deve ser um código ou uma lista de códigos, mas é {value!r}.")
    return keys


def _doubt_as_told(
    cells: Codes, counts: Counter[str], events: set[str], censorings: set[str]
) -> tuple[str, str] | None:
    """One other code is the censoring. Of several, one may be a typo or mean "unknown"."""
    others = [key for key in cells if key not in events | censorings]
    all_censored = events <= EVENTS.keys() and all(key in CENSORINGS for key in others)
    if others and not (events & cells.keys() or all_censored):
        return others[0], (
            f"não aparece o código passado em event_value= ({listed(sorted(events))}). "
            f"Os códigos são: {listed(cells.values())}."
        )
    kinds = {EVENTS.get(key) for key in events} - {None}
    doubtful = [key for key in others if key not in CENSORINGS]
    if not doubtful or (len(others) == 1 and not censorings and EVENTS.get(others[0]) not in kinds):
        return None
    rarest = min(doubtful, key=counts.__getitem__)
    return rarest, (
        f"{show(cells[rarest])} é evento ou censura? Os códigos são: {listed(cells.values())}. "
        "Corrija-o, se é um engano, ou liste os de evento em event_value=[...] e os de "
        "censura em censored_value=[...]."
    )


def _as_usual(
    name: str, cells: Codes, censorings: set[str]
) -> tuple[set[str], tuple[str, str] | None]:
    """The events, and any doubt. The words must be known, of one kind of event, not reversed."""
    letters = _letters(name, set(cells))
    meanings = {key: letters.get(key, key) for key in cells if key not in censorings}
    events = {key for key, meaning in meanings.items() if meaning in EVENTS}
    kinds: set[str] = set()
    for key, meaning in meanings.items():
        if meaning in EVENTS:
            kinds.add(EVENTS[meaning])
        if meaning in ("0", "1") and _may_be_reversed(name):
            problem = f"sob esse nome, {show(cells[key])} pode ser evento ou censura"
        elif meaning not in EVENTS and meaning not in CENSORINGS:
            problem = f"não sei se {show(cells[key])} é evento ou censura"
        elif len(kinds) > 1:
            problem = f"{show(cells[key])} é um segundo tipo de evento"
        else:
            continue
        rest = ", e em censored_value= os que indicam censura" if len(cells) > 2 else ""
        advice = f"Passe em event_value= o que indica o evento{rest}."
        return events, (key, f"{problem}. Os códigos são: {listed(cells.values())}. {advice}")
    return events, None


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
