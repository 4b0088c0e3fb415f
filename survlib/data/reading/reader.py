"""`read`: check the options, open the source, and convert its columns."""

import math
import os
from collections import Counter
from collections.abc import Hashable

import numpy as np
import pandas as pd

from survlib.arguments import Array, check_option
from survlib.data.lifetimes import Lifetimes
from survlib.data.reading import files
from survlib.data.reading.dates import read_durations
from survlib.data.reading.delimited import read_text
from survlib.data.reading.events import check_marks, read_events
from survlib.data.reading.groups import read_groups
from survlib.data.reading.header import Wanted, unit_of
from survlib.data.reading.numbers import read_times
from survlib.data.reading.sheet import Sheet, from_frame
from survlib.data.reading.words import MEAN, TOTAL, fold, listed
from survlib.data.reading.workbook import read_workbook
from survlib.errors import DataError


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

    Where a file has two plausible readings, a `DataError` names the line and the option that
    settles it: `decimal` ("," or "."), `dayfirst`, `sep`, `encoding`, or the name of the `sheet`.
    Only wholly empty rows are skipped.
    """
    wanted = _wanted(time, event, group, start, end)
    _check_options(decimal, dayfirst, sep, unit, dates=start is not None)
    table = _open(source, wanted, sep, decimal, encoding, sheet)
    columns = table.columns
    if start is None:
        times, marked = read_times(table, decimal)
        _check_summaries(table, times)
        unit = unit or unit_of(columns["time"].name)
    else:
        times = read_durations(columns["start"], columns["end"], dayfirst)
        marked, unit = np.zeros(len(times), dtype=bool), "dias"

    told = event_value is not None or censored_value is not None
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
    return Lifetimes(times, observed, group=groups, unit=unit)


def _wanted(time: object, event: object, group: object, start: object, end: object) -> Wanted:
    given = {"time": time, "start": start, "end": end, "event": event, "group": group}
    roles: dict[str, Hashable | None] = {}
    for role, name in given.items():
        if name is None:
            continue
        if not isinstance(name, str | int) or isinstance(name, bool):
            raise DataError(
                f"{role}= deve ser o nome de uma coluna, entre aspas; veio um objeto do tipo "
                f"{type(name).__name__}. Para listas de valores, use sl.Lifetimes."
            )
        roles[role] = None if (role, name) == ("event", "auto") else name
    if (start is None) != (end is None) or (start is not None and time is not None):
        raise DataError("Passe time=, com os tempos, ou start= e end= juntos, com as datas.")
    return Wanted({"time": None} | roles if start is None else roles)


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


def _check_summaries(table: Sheet, times: Array) -> None:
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
                raise table.columns["time"].error(
                    row, f"{times[row]:.10g} é {name} das linhas acima. Retire essa linha."
                )
