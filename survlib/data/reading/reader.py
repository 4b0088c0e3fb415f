"""`read`: check the options, open the source, and convert its columns."""

import math
import os
from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from survlib.arguments import Array, check_option
from survlib.data.lifetimes import Lifetimes
from survlib.data.reading import files
from survlib.data.reading.covariates import read_covariate
from survlib.data.reading.dates import read_durations
from survlib.data.reading.delimited import read_text
from survlib.data.reading.entries import read_entries
from survlib.data.reading.events import check_marks, read_events
from survlib.data.reading.groups import read_groups
from survlib.data.reading.header import COVARIATE, NoTimes, Wanted, unit_of
from survlib.data.reading.intervals import read_intervals
from survlib.data.reading.numbers import read_times
from survlib.data.reading.sheet import Sheet, from_frame
from survlib.data.reading.words import MEAN, TOTAL, fold, listed
from survlib.data.reading.workbook import read_workbook
from survlib.errors import DataError, warn


def read(
    source: str | os.PathLike[str] | pd.DataFrame,
    time: str | None = None,
    event: str | None = "auto",
    *,
    event_value: object = None,
    censored_value: object = None,
    group: str | None = None,
    start: str | None = None,
    end: str | None = None,
    left: str | None = None,
    right: str | None = None,
    entry: str | None = None,
    covariates: str | Sequence[str] | None = None,
    unit: str | None = None,
    decimal: str | None = None,
    dayfirst: bool = True,
    sep: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Lifetimes:
    """Read lifetimes from a CSV, a text file, an .xlsx workbook or a DataFrame.

    `time`, `event` and `group` name columns, whatever their case and accents; the first two are
    found by their usual names if left out. In place of `time`, `start` and `end` name two columns
    of dates, and the times are in days. Without an event column, + or * after a time marks a
    censoring; `event=None` says that all were observed. `event_value` and `censored_value` are
    the code, or the list of codes, of an event and of a censoring. `unit` names the unit of time
    where the header does not.

    `left` and `right` name the ends of intervals (left, right], in place of times and events; an
    empty end is open. `entry` names the times of late entry, or its dates beside `start` and
    `end`. `covariates` names the columns to keep for regression, with NaN where a cell is missing.

    Where a file has two plausible readings, a `DataError` names the line and the option that
    settles it: `decimal` ("," or "."), `dayfirst`, `sep`, `encoding`, or the name of the `sheet`.
    Only wholly empty rows are skipped.
    """
    told = event_value is not None or censored_value is not None
    pointwise = told or any(name is not None for name in (time, start, end, entry))
    pointwise = pointwise or not (isinstance(event, str) and event == "auto")
    if (left is None) != (right is None) or (left is not None and pointwise):
        raise DataError(
            "Passe left= e right= juntos, sem time=, start=, end=, entry=, event=, event_value= "
            "nem censored_value=: os extremos do intervalo já dizem quem teve o evento."
        )
    names = _covariate_names(covariates)
    others = {"group": group, "entry": entry} | names
    if left is None:
        wanted = _wanted(time, event, start, end, others)
    else:
        wanted = Wanted(_roles({"left": left, "right": right} | others))
    _check_options(decimal, dayfirst, sep, unit, dates=start is not None)
    attempts = [wanted]
    if left is None and not pointwise:
        attempts.append(Wanted({"left": None, "right": None} | _roles(others)))
    table = _open_first(source, attempts, sep, decimal, encoding, sheet)
    columns = table.columns
    kept = {name: read_covariate(columns[role], table, decimal) for role, name in names.items()}
    if "left" in columns:
        lower, upper = read_intervals(table, decimal)
        _check_summaries(table, "left", lower)
        if left is None and (unread := wanted.matches("event", table.header)):
            warn(
                f"Li intervalos, sem tirar os eventos da coluna {table.header.cells[unread[0]]!r}: "
                "só um fim vazio é censura à direita. Para confirmar, passe left= e right=."
            )
        groups = None if group is None else read_groups(columns["group"])
        unit = unit or unit_of(columns["left"].name) or unit_of(columns["right"].name)
        return Lifetimes.from_intervals(
            lower, upper, group=groups, covariates=kept or None, unit=unit
        )
    if start is None:
        times, marked = read_times(table, decimal)
        _check_summaries(table, "time", times)
        unit = unit or unit_of(columns["time"].name)
    else:
        times = read_durations(columns["start"], columns["end"], dayfirst)
        marked, unit = np.zeros(len(times), dtype=bool), "dias"

    if "event" in columns:
        observed = read_events(columns["event"], event_value, censored_value)
    elif event is None:
        if told:
            raise DataError("Com event=None, não há códigos para event_value= ou censored_value=.")
        observed = np.ones(len(times), dtype=bool)
    elif marked.any() and not told:
        observed = ~marked
    else:
        raise DataError(
            "Não reconheci a coluna que diz quem teve o evento. As colunas são: "
            f"{listed(table.header.cells.values())}. Passe o nome dela em event= ou, se não há "
            "nenhuma censura, passe event=None."
        )
    if marked.any():
        witness = f"a coluna {columns['event'].name!r}" if "event" in columns else "event=None"
        check_marks(columns["time"], marked, observed, witness)
    groups = None if group is None else read_groups(columns["group"])
    late = None if entry is None else read_entries(table, times, decimal, dayfirst)
    return Lifetimes(times, observed, group=groups, entry=late, covariates=kept or None, unit=unit)


def _covariate_names(covariates: object) -> dict[str, Any]:
    names = [] if covariates is None else [covariates]
    if isinstance(covariates, list | tuple | pd.Index) and all(n is not None for n in covariates):
        names = list(covariates)
    return {f"{COVARIATE}{position}": name for position, name in enumerate(names)}


def _wanted(
    time: object, event: object, start: object, end: object, others: Mapping[str, object]
) -> Wanted:
    roles = _roles({"time": time, "start": start, "end": end, "event": event, **others})
    if (start is None) != (end is None) or (start is not None and time is not None):
        raise DataError("Passe time=, com os tempos, ou start= e end= juntos, com as datas.")
    return Wanted({"time": None} | roles if start is None else roles)


def _roles(given: Mapping[str, object]) -> dict[str, Hashable | None]:
    roles: dict[str, Hashable | None] = {}
    for role, name in given.items():
        if name is None:
            continue
        if not isinstance(name, str | int) or isinstance(name, bool):
            raise DataError(
                f"{role.partition(':')[0]}= deve ser o nome de uma coluna, entre aspas; veio um "
                f"objeto do tipo {type(name).__name__}. Para listas de valores, use sl.Lifetimes."
            )
        roles[role] = None if (role, name) == ("event", "auto") else name
    return roles


def _check_options(
    decimal: object, dayfirst: object, sep: object, unit: object, *, dates: bool
) -> None:
    if decimal is not None:
        check_option("decimal", decimal, (",", "."))
    if not isinstance(dayfirst, bool):
        raise DataError(f"dayfirst deve ser True ou False, mas é {dayfirst!r}.")
    one_character = isinstance(sep, str) and len(sep) == 1 and sep.isascii()
    if sep is not None and not (one_character and sep not in ('"', "\n", "\r", "\0")):
        raise DataError(f'sep deve ser um caractere, como ";", ",", "\\t" ou " ", mas é {sep!r}.')
    if unit is not None and not isinstance(unit, str):
        raise DataError(f'unit deve ser um texto, como "meses", mas é {unit!r}.')
    if dates and unit not in (None, "dias"):
        raise DataError(f"Com datas, o tempo sai em dias, e unit={unit!r} não o converte.")


def _open_first(source: object, attempts: Sequence[Wanted], *options: str | None) -> Sheet:
    """Intervals are sought only after times, so that they never displace a column of times."""
    problems = []
    for wanted in attempts:
        try:
            return _open(source, wanted, *options)
        except NoTimes as problem:
            problems.append(str(problem))
    raise DataError(problems[0])


def _open(
    source: object,
    wanted: Wanted,
    sep: str | None,
    decimal: str | None,
    encoding: str | None,
    sheet: str | None,
) -> Sheet:
    """The content, not the extension, tells a workbook from text."""
    if isinstance(source, pd.DataFrame):
        _refuse("um DataFrame", sep=sep, encoding=encoding, sheet=sheet)
        return from_frame(source, wanted)
    if not isinstance(source, str | os.PathLike):
        raise DataError(
            'Passe o nome de um arquivo, como "dados.csv", ou um DataFrame; veio um objeto do '
            f"tipo {type(source).__name__}."
        )
    raw = files.load(source)
    if raw.startswith(b"PK\x03\x04"):
        _refuse("uma planilha .xlsx", sep=sep, encoding=encoding)
        return read_workbook(raw, wanted, sheet)
    _refuse("um arquivo de texto", sheet=sheet)
    raw = files.as_utf8(raw, encoding)
    return read_text(raw, wanted, sep, decimal)


def _refuse(kind: str, **options: object) -> None:
    for option, value in options.items():
        if value is not None:
            raise DataError(f"{option}= não se aplica a {kind}. Retire essa opção.")


def _check_summaries(table: Sheet, role: str, times: Array) -> None:
    """A row near the end that is labelled as a total or a mean, and is one, is no individual.

    A label that repeats is the name of a group. The 1% allows for times saved as rounded.
    """
    labels = [{fold(cell) for cell in cells if isinstance(cell, str)} for cells in table.tail]
    counts = Counter(label for own in labels for label in own)
    for row, own in enumerate(labels, len(times) - len(labels)):
        for pattern, name, divisor in ((TOTAL, "o total", 1), (MEAN, "a média", row)):
            labelled = row > 1 and any(counts[text] == 1 and pattern.match(text) for text in own)
            if labelled and math.isclose(
                times[row], sum(times[:row].tolist()) / divisor, rel_tol=0.01
            ):
                raise table.columns[role].error(
                    row, f"{times[row]:.10g} é {name} das linhas acima. Retire essa linha."
                )
