"""What every source becomes: cells in rows and columns, none of which has a meaning yet."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator, Mapping
from contextlib import closing
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice
from typing import Literal, NamedTuple, TypeAlias

import numpy as np
import pandas as pd

from survlib.core.arguments import Array

HEAD = 100
"""How many rows are looked at before the rest is read."""
TAIL = 12
UNSAVED = "(fórmula sem valor salvo)"

Kinds: TypeAlias = Mapping[int, Literal["number", "code", "text"]]
"""What is expected in each wanted column, so that a quick parser may convert the numbers."""


class Row(NamedTuple):
    """A row that is not empty: its line, and its filled cells by position."""

    line: int
    cells: Mapping[int, object]
    fields: int = 0
    """In text, how many cells there are, empty ones included."""
    is_quoted: bool = False
    """In text, whether the line starts with a quote."""


@dataclass(frozen=True)
class Body:
    """The rows below a header."""

    columns: Mapping[int, pd.Series]
    """Indexed by line."""
    tail: list[list[object]]
    """All the cells of the last rows, which may be a total or a mean."""
    typed: Mapping[int, list[str]] = field(default_factory=dict)
    """Of each column converted from text, the first numbers as they stand in the file."""


class Grid(ABC):
    """One table that a source may hold: a tab, a data frame, or a text split in one way."""

    title = ""
    is_hidden = False
    sep: str | None = None
    index: pd.Index | None = None
    """The index of a user's DataFrame."""
    codes: Mapping[int, Mapping[str, object]] = {}
    """For each column with value labels, the code behind each label."""

    @cached_property
    def head(self) -> list[Row]:
        """The first rows. One at line 0 has names that the source keeps apart from its cells."""
        with closing(self.rows()) as rows:
            return list(islice(rows, HEAD))

    @abstractmethod
    def rows(self) -> Generator[Row]: ...

    def body(self, header: Row, kinds: Kinds) -> Body:
        with closing(self.rows()) as rows:
            return gather((row for row in rows if row.line > header.line), kinds)


class RowGrid(Grid):
    def __init__(self, rows: Callable[[], Iterator[Row]], title: str, is_hidden: bool) -> None:
        self._rows, self.title, self.is_hidden = rows, title, is_hidden

    def rows(self) -> Generator[Row]:
        yield from self._rows()


class FrameGrid(Grid):
    """A table whose columns have names and types. Its lines count from 1."""

    def __init__(self, frame: pd.DataFrame, title: str = "") -> None:
        self.frame, self.title = frame.set_axis(pd.RangeIndex(1, len(frame) + 1)), title

    def rows(self) -> Generator[Row]:
        yield Row(0, dict(enumerate(self.frame.columns)))
        for line, cells in enumerate(self.frame.iloc[:HEAD].to_numpy(dtype=object), start=1):
            if filled := {i: cell for i, cell in enumerate(cells) if pd.isna(cell) is False}:
                yield Row(line, filled)

    def body(self, header: Row, kinds: Kinds) -> Body:
        return body_of(self.frame, kinds)


def gather(rows: Iterable[Row], positions: Iterable[int]) -> Body:
    lines = []
    tail: deque[Row] = deque(maxlen=TAIL)
    cells: dict[int, list[object]] = {i: [] for i in positions}
    for row in rows:
        lines.append(row.line)
        tail.append(row)
        for i, column in cells.items():
            column.append(row.cells.get(i))
    index = pd.Index(lines)
    columns = {i: pd.Series(column, index, dtype=object) for i, column in cells.items()}
    return Body(columns, [list(row.cells.values()) for row in tail])


def body_of(frame: pd.DataFrame, positions: Iterable[int]) -> Body:
    """Without the empty rows. A column is looked at only in the rows that are still empty."""
    cheapest_first = sorted(positions, key=lambda i: frame.dtypes.iloc[i].kind == "O")
    empty = None
    for i in [*cheapest_first, *range(frame.shape[1])]:
        is_still = is_empty(frame.iloc[:, i] if empty is None else frame.iloc[empty, i])
        empty = np.flatnonzero(is_still) if empty is None else empty[is_still]
        if not len(empty):
            break
    else:
        frame = frame.drop(frame.index[empty])
    tail = [list(row) for row in frame.iloc[-TAIL:].to_numpy(dtype=object)]
    return Body({i: frame.iloc[:, i] for i in cheapest_first}, tail)


def is_empty(cells: pd.Series) -> Array:
    if cells.dtype.kind != "O":
        return cells.isna().to_numpy()
    return flags(cells, lambda cell: isinstance(cell, str) and not cell.strip())


def flags(cells: pd.Series, test: Callable[[object], bool]) -> Array:
    """The rows whose cell is missing or passes the test, which sees each distinct cell once."""
    try:
        codes, distinct = pd.factorize(cells)
    except TypeError:  # a list in a cell
        codes, distinct = pd.factorize(cells.map(str, na_action="ignore"))
    return np.array([*map(test, distinct.tolist()), True])[codes]  # a missing cell has the code -1
