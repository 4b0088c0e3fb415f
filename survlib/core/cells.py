"""What a table shows in each place. The screen and every saved file start from these cells."""

from __future__ import annotations

import math
from collections.abc import Hashable
from typing import NamedTuple

import numpy as np
import pandas as pd

from survlib.core.labels import COLUMNS, PARAMETERS, TESTS, brief, number, title
from survlib.core.numeric import Numeric

_AS_TYPED = {"time", "start", "end", "entry", "left", "right", "p", "t"}
_TITLED: dict[Hashable, dict[str, str]] = {"parameter": PARAMETERS, "test": TESTS}
"""The columns whose cells, like the headers, show a title beside the name to type."""
_SPREADSHEET_DIGITS = 15


class Cell(NamedTuple):
    text: str
    number: float | None = None
    """The unrounded value, if the text is that of a number which a spreadsheet can hold."""


class Grid(NamedTuple):
    header: list[Cell]
    rows: list[list[Cell]]

    def numeric_columns(self) -> list[bool]:
        """Whether each column has some number, and so is aligned to the right."""
        positions = range(len(self.header))
        return [any(row[j].number is not None for row in self.rows) for j in positions]


def with_row_names(frame: pd.DataFrame) -> pd.DataFrame:
    """The index as the first columns, unless it only numbers the rows."""
    if not any(frame.index.names):
        if pd.api.types.is_integer_dtype(frame.index):
            return frame
        if all(title(name) != name or name in _AS_TYPED for name in frame.index):
            frame = frame.rename(index=COLUMNS)  # they were headers before a transposition
    names = [name or "" for name in frame.index.names]
    return frame.rename_axis(names).reset_index(allow_duplicates=True)


def grid(frame: pd.DataFrame) -> Grid:
    columns = [_cells(name, column) for name, column in frame.items()]
    rows = [list(row) for row in zip(*columns, strict=True)]
    return Grid([heading(name) for name in frame.columns], rows)


def heading(name: Hashable) -> Cell:
    if isinstance(name, tuple):
        return Cell(" / ".join(heading(part).text for part in name if part != ""))
    if isinstance(name, str):
        return Cell(str(title(name)))
    return Cell(str(name), _as_number(name))


def _cells(name: Hashable, column: pd.Series) -> list[Cell]:
    titles = _TITLED.get(name, {})
    write = brief if name in _AS_TYPED else number

    def cell(value: object) -> Cell:
        if isinstance(value, Numeric) and not value.ndim:
            value = value.value
        if isinstance(value, float | np.floating):
            return Cell(write(float(value)), _as_number(value))
        if value is None or value is pd.NA or value is pd.NaT:
            return Cell(number(math.nan))
        if isinstance(value, str) and titles.get(value, value) != value:
            return Cell(f"{titles[value]} ({value})")
        return Cell(str(value), _as_number(value))

    return [cell(value) for value in column]


def _as_number(value: object) -> float | None:
    if isinstance(value, float | np.floating) and math.isfinite(value):
        return float(value)
    if isinstance(value, int | np.integer) and not isinstance(value, bool):
        return int(value) if abs(int(value)) < 10**_SPREADSHEET_DIGITS else None
    return None
