"""The fast path for text: pandas parses a regular file, which has one row on each line."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Mapping, Sequence
from itertools import islice

import numpy as np
import pandas as pd

from survlib.reading.decimals import is_number, proven_mark
from survlib.reading.header import Row
from survlib.reading.sheet import Column, Sheet, tail_of, without_empty_rows
from survlib.reading.words import tidy

_NO_MARK = "\x01"  # no text has it, so that pandas converts whole numbers only
_NOT_NUMBERS = ("start", "end", "event", "group")


def read_regular(
    raw: bytes,
    sep: str,
    decimal: str | None,
    header: Row,
    body: Sequence[Row],
    width: int,
    positions: Mapping[str, int],
) -> Sheet | None:
    """None where the file is not regular. `body` is the first rows below the header."""
    # pandas would take +25 for a number, though the sign may mark a censoring.
    signed = b"+" in raw and re.search(rb"\+[\d.,](?<![\dEe]\+.)", raw)
    mark, typed = (_NO_MARK, {}) if signed else _convertible(body, positions, sep, decimal)
    as_text = [i for role, i in positions.items() if role != "event" and role not in typed]
    frame = _parse(raw, sep, mark, body[0], width, as_text)
    if frame is None:
        return None
    for i in positions.values():
        if frame[i].dtype.kind == "O":  # hash the text once, for all that follows
            codes, cells = pd.factorize(np.asarray(frame[i]))
            frame[i] = pd.Categorical.from_codes(codes, pd.Index(cells, dtype=object))
    frame = without_empty_rows(frame, positions)
    if frame.empty:
        return None
    columns = {
        role: Column(tidy(header.cells[i]), frame[i], typed=typed.get(role, ()))
        for role, i in positions.items()
    }
    return Sheet(columns, header, tail_of(frame), body, sep)


def _convertible(
    body: Sequence[Row], positions: Mapping[str, int], sep: str, decimal: str | None
) -> tuple[str, dict[str, list[str]]]:
    """The decimal mark for pandas, and the first numbers of each role that it may convert.

    pandas takes one mark for the whole file. A column whose first rows do not prove that mark
    stays text, so that its 1.250 is not read by the evidence of another column.
    """
    numbers, marks = {}, {}
    for role, i in positions.items():
        cells = [str(row.cells.get(i, "")) for row in body]
        if role not in _NOT_NUMBERS and (found := list(filter(is_number, cells))):
            numbers[role], marks[role] = found, decimal or proven_mark(found, sep)
    has_commas = any("," in str(cell) for row in body for cell in row.cells.values())
    all_pointed = "time" in numbers and all("." in text for text in numbers["time"])
    if sep == "," and all_pointed and not has_commas:
        marks["time"] = decimal or "."  # written with a fixed number of decimals, three included
    mark = next(filter(None, marks.values()), None)
    return mark or _NO_MARK, {role: numbers[role] for role in marks if marks[role] == mark}


def _parse(
    raw: bytes, sep: str, mark: str, first: Row, width: int, as_text: Sequence[int]
) -> pd.DataFrame | None:
    """The rows from `first` on, indexed by line; None where the file is not regular."""
    stream = io.BytesIO(raw)
    start = sum(map(len, islice(stream, first.line - 1)))
    fields = len(next(csv.reader([stream.readline().decode()], delimiter=sep)))
    lines = raw.count(b"\n", start) + (not raw.endswith(b"\n"))
    size = max(width, fields)
    if lines * size > 2 * len(raw):  # pandas would pad the short rows, out of all proportion
        return None
    stream.seek(start)
    try:
        frame = pd.read_csv(
            stream,
            sep=sep,
            decimal=mark if mark != sep else _NO_MARK,
            header=None,
            names=range(size),
            # Not "category", for which pandas may turn the name 007 into the number 7.
            dtype=dict.fromkeys(as_text, object),
            keep_default_na=False,
            na_values=[""],
            skipinitialspace=True,
            skip_blank_lines=False,
            low_memory=False,  # in pieces, a column could be part numbers and part text
        )
    except (ValueError, OverflowError):
        return None
    regular = len(frame) == lines and isinstance(frame.index, pd.RangeIndex)
    if not regular or frame.iloc[:, width:].notna().any(axis=None):
        return None
    frame.index += first.line
    return frame
