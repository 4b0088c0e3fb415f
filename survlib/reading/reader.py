"""`read`: check the options, open the source, and convert its columns."""

from __future__ import annotations

import os
from collections.abc import Sequence

import numpy as np
import pandas as pd

from survlib.data.lifetimes import Lifetimes
from survlib.reading.covariates import read_covariate
from survlib.reading.dates import read_durations
from survlib.reading.entries import read_entries
from survlib.reading.events import read_events
from survlib.reading.groups import read_groups
from survlib.reading.header import unit_of
from survlib.reading.intervals import read_intervals, warn_of_unread_status
from survlib.reading.numbers import read_times
from survlib.reading.options import check_formats, covariate_roles, wanted_columns
from survlib.reading.sources import open_sheet
from survlib.reading.summaries import check_summaries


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
    names = {"time": time, "start": start, "end": end, "left": left, "right": right}
    names |= {"event": event, "group": group, "entry": entry}
    extras = covariate_roles(covariates)
    has_codes = event_value is not None or censored_value is not None
    attempts = wanted_columns(names | extras, has_codes=has_codes)
    check_formats(decimal, dayfirst, sep, unit, dates=start is not None)
    table = open_sheet(source, attempts, sep=sep, decimal=decimal, encoding=encoding, sheet=sheet)
    columns = table.columns
    kept = {name: read_covariate(columns[role], table, decimal) for role, name in extras.items()}

    if "left" in columns:
        lower, upper = read_intervals(table, decimal)
        check_summaries(table, columns["left"], lower)
        if left is None:
            warn_of_unread_status(table.header)
        groups = None if group is None else read_groups(columns["group"])
        unit = unit or unit_of(columns["left"].name) or unit_of(columns["right"].name)
        return Lifetimes.from_intervals(
            lower, upper, group=groups, covariates=kept or None, unit=unit
        )

    if "time" in columns:
        times, marked = read_times(table, decimal)
        check_summaries(table, columns["time"], times)
        unit = unit or unit_of(columns["time"].name)
    else:
        times = read_durations(columns["start"], columns["end"], dayfirst)
        marked, unit = np.zeros(len(times), dtype=bool), "dias"
    observed = read_events(table, marked, event_value, censored_value, all_observed=event is None)
    groups = None if group is None else read_groups(columns["group"])
    late = None if entry is None else read_entries(table, times, decimal, dayfirst)
    return Lifetimes(times, observed, group=groups, entry=late, covariates=kept or None, unit=unit)
