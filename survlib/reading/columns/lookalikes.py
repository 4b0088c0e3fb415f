"""Columns that look as if they had a role. They are offered, or warned of, but never taken."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection

from survlib.core.errors import warn
from survlib.reading import words
from survlib.reading.columns.layout import Layout
from survlib.reading.numerals import parse
from survlib.reading.request import Request, as_typed
from survlib.reading.words import bare, code, fold, is_datum, show

_MOST_CODES = 4
_MOST_OFFERS = 3


def offers_for_times(layout: Layout, request: Request) -> str:
    """Calls to try where no column has a usual name for the times."""
    columns = _samples(layout, [])
    if any(map(is_datum, layout.header.cells.values())) and layout.header.line:
        names = [f"coluna{i + 1}" for i in range(len(layout.header.cells))]
        return request.offer("Se isso já são dados, dê os nomes das colunas", names=names)
    if len(layout.header.cells) == 1 and layout.grid.sep:
        return " Se há várias colunas aí, passe em sep= o caractere que as separa."
    has_event = "event" in request.named or request.event is None or layout.matches("event")
    statuses = [] if has_event else _statuses(columns) or _flags(columns)
    also = {"event": statuses[0]} if statuses else {}
    and_event = f", e {show(statuses[0])} diz quem teve o evento (1, ou sim)" if statuses else ""
    by_fold = {fold(name): name for name in columns}
    if {"start", "stop"} <= by_fold.keys():
        ends = {"entry": by_fold["start"], "time": by_fold["stop"]}
        return request.offer("Se cada linha vai de um tempo a outro", **ends, **also)
    offers = [
        request.offer(f"Se o tempo é {show(name)}{and_event}", time=name, **also)
        for name in _times(columns) or _measures(columns)[: _MOST_OFFERS - 1]
    ]
    dates = _dates(columns)
    if len(dates) > 1:
        when = f"Se o tempo vai de {show(dates[-2])} a {show(dates[-1])}{and_event}"
        offers.insert(0, request.offer(when, start=dates[-2], end=dates[-1], **also))
    return "".join(offers[:_MOST_OFFERS])


def offers_for_events(layout: Layout, taken: Collection[int], request: Request) -> str:
    columns = _samples(layout, taken)
    if advice := _about_tallies(columns):
        return f" {advice}"
    offers = [request.offer(f"Se é {show(name)}", event=name) for name in _statuses(columns)]
    offers = offers or [
        request.offer(
            f"Se, em {show(name)}, o evento é {show(x)}", event=name, event_value=as_typed(x)
        )
        for name in _flags(columns)[:2]
        for x in {code(cell): cell for cell in columns[name]}.values()
    ]
    if request.has_codes or offers:
        return "".join(offers[: _MOST_OFFERS + 1])
    return request.offer("Só se todos tiveram o evento", event=None)


def last_contacts(layout: Layout, taken: Collection[int]) -> list[str]:
    if "end" not in layout.roles:
        return []
    return [
        name for name in _dates(_samples(layout, taken)) if words.LAST_CONTACT.search(fold(name))
    ]


def warn_of_rivals(layout: Layout, positions: dict[str, int], request: Request) -> None:
    """Where a role was found by its name, or not at all, and a column left aside fits it too."""
    columns = _samples(layout, positions.values())
    for role, what, rivals in (
        ("time", "o tempo", _times(columns)),
        ("event", "o desfecho", _statuses(columns)),
    ):
        if rivals and role in layout.roles and role not in request.named:
            found = layout.name(positions[role]) if role in positions else None
            read = f"Li {what} da coluna {found!r}" if found else "Não usei coluna de evento"
            warn(
                f"{read}, mas {' ou '.join(map(show, rivals))} também pode ser {what}."
                + request.offer("Para confirmar", **{role: found})
                + request.offer("Para trocar", **{role: rivals[0]})
            )
    if "left" in positions and "left" not in request.named and (unread := layout.matches("event")):
        ends = {role: layout.name(positions[role]) for role in ("left", "right")}
        warn(
            f"Li intervalos, sem tirar os eventos da coluna {layout.name(unread[0])!r}: só um fim "
            f"vazio é censura à direita.{request.offer('Para confirmar', **ends)}"
        )
    _warn_of_rows(columns, positions, request)


def _warn_of_rows(columns: Samples, positions: dict[str, int], request: Request) -> None:
    """Where a row may be more than one subject, or less."""
    for name in _named("subject", columns) if "entry" not in positions else []:
        [(repeated, times)] = Counter(map(code, columns[name])).most_common(1)
        if 1 < times < len(columns[name]):
            warn(
                f"Na coluna {name!r}, {repeated!r} aparece em {times} linhas, e contei cada "
                "linha como um indivíduo. Se são a mesma pessoa, deixe só uma."
                + request.offer("Se não são", covariates=[*request.covariate_names, name])
            )
    if advice := _about_tallies(columns):
        warn(f"Contei cada linha como um indivíduo. {advice}")
    if "count" not in positions and (counts := _named("count", columns)):
        warn(
            f"Contei cada linha como um indivíduo, e deixei de lado a coluna {counts[0]!r}."
            + request.offer("Se ela diz quantos há em cada linha", count=counts[0])
        )


Samples = dict[str, list[object]]
"""The first known cells of each column, by its name."""


def _samples(layout: Layout, taken: Collection[int]) -> Samples:
    return {
        layout.name(i): [
            row.cells[i]
            for row in layout.below
            if i in row.cells and not words.is_missing(row.cells[i])
        ]
        for i in layout.header.cells
        if i not in taken
    }


def _named(role: str, columns: Samples) -> list[str]:
    pattern = words.LIKELY_NAMES[role]
    return [name for name, cells in columns.items() if cells and pattern.search(bare(name))]


def _dates(columns: Samples) -> list[str]:
    return [name for name, cells in columns.items() if any(map(words.looks_like_a_date, cells))]


def _about_tallies(columns: Samples) -> str:
    names = _measures({name: columns[name] for name in _named("tally", columns)})
    return "".join(
        f"Se {name!r} conta indivíduos, refaça a tabela com uma linha para os eventos e outra para "
        "as censuras de cada tempo, e passe em count= a coluna das quantidades."
        for name in names[:1]
    )


def _times(columns: Samples) -> list[str]:
    return _measures({name: columns[name] for name in _named("time", columns)})


def _measures(columns: Samples) -> list[str]:
    """The columns of numbers that are neither flags nor identifiers."""
    return [
        name
        for name, cells in columns.items()
        if all(parse(cell, ".") or parse(cell, ",") for cell in cells)
        and not set(map(code, cells)) <= {"0", "1"}
        and not words.IDENTIFIER.fullmatch(bare(name))
    ]


def _statuses(columns: Samples) -> list[str]:
    """The columns of a few codes, under the name of an outcome or with its words."""
    outcomes = (words.EVENTS.keys() | words.CENSORINGS.keys()) - {"0", "1"}
    named, times, dates = _named("event", columns), _times(columns), _dates(columns)
    return [
        name
        for name, cells in columns.items()
        if (name in named or outcomes & set(map(fold, cells)))
        and len(set(map(code, cells))) <= _MOST_CODES
        and name not in times
        and name not in dates
    ]


def _flags(columns: Samples) -> list[str]:
    """The columns of yes and no."""
    meanings = {
        name: {words.YES_NO.get(code(cell)) for cell in cells} for name, cells in columns.items()
    }
    return [name for name, found in meanings.items() if found in ({"1"}, {"0", "1"})]
