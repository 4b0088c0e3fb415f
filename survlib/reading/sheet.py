"""What every source becomes: the wanted columns, which know the line of each of their cells."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import DTypeLike

from survlib.core.arguments import Array
from survlib.core.errors import DataError
from survlib.reading.header import COVARIATE, Row, Wanted
from survlib.reading.words import show, tidy

MISSING = "falta o valor. Preencha a célula ou retire a linha."
_TAIL = 10


class Unreadable(Exception):
    """What is wrong with a cell; `Column.convert` adds where the cell is."""


@dataclass(frozen=True)
class Column:
    """The cells of a column, indexed by line."""

    name: str
    values: pd.Series
    labels: pd.Index | None = None
    """The index of a user's DataFrame."""
    typed: Sequence[str] = ()
    """The first numbers as they stand in the file, if pandas was asked to convert the column."""

    @cached_property
    def numbers(self) -> Array | None:
        """The cells as floats, if they are numbers already."""
        if self.values.dtype.kind not in "fiu":
            return None
        return self.values.to_numpy(dtype=float, na_value=np.nan)

    @cached_property
    def texts(self) -> Sequence[str]:
        """The cells that show how the column's numbers are written."""
        if self.numbers is not None:
            return self.typed
        return [cell for cell in self.distinct if isinstance(cell, str)]

    @cached_property
    def _factors(self) -> tuple[Array, list[object]]:
        codes, cells = pd.factorize(self.values)
        if codes.min(initial=0) < 0:
            raise self.error(int(np.argmin(codes)), MISSING)
        return codes, cells.tolist()

    @property
    def distinct(self) -> list[object]:
        """The different cells, in order of first appearance."""
        return self._factors[1]

    def convert(self, read: Callable[[object], object], dtype: DTypeLike = float) -> Array:
        """A value for each row, from one call of `read` for each distinct cell."""
        codes, cells = self._factors
        results = []
        try:
            for cell in cells:
                if isinstance(cell, str) and not cell.strip():
                    raise Unreadable(MISSING)
                results.append(read(cell))
        except Unreadable as problem:
            raise self.error(int(np.argmax(codes == len(results))), str(problem)) from None
        return np.array(results, dtype=dtype)[codes]

    def gaps(self, is_gap: Callable[[object], bool]) -> Array:
        """The rows whose cell is empty or passes a test, which is spared the plain numbers."""
        if self.numbers is None:
            return _flags(self.values, lambda cell: not str(cell)[-1:].isdigit() and is_gap(cell))
        gaps = ~np.isfinite(self.numbers)
        gaps[gaps] = _flags(self.values[gaps], is_gap)
        return gaps

    def without(self, rows: Array) -> Column:
        return replace(self, values=self.values[~rows])

    def shown(self, row: int) -> str:
        return show(tidy(self.values.iloc[row]).removesuffix(" 00:00:00"))

    def first_row(self, cell: object) -> int:
        return int(np.argmax(self._factors[0] == self.distinct.index(cell)))

    def line(self, row: int) -> str:
        line = self.values.index[row]
        index = "" if self.labels is None else f" (índice {self.labels[line - 1]})"
        return f"{line}{index}"

    def error(self, row: int, problem: str) -> DataError:
        return DataError(f"Linha {self.line(row)}, coluna {self.name!r}: {problem}")


@dataclass(frozen=True)
class Sheet:
    """The columns by role, with what else helps to read them."""

    columns: Mapping[str, Column]
    header: Row
    tail: Sequence[Sequence[object]]
    """The cells of the last rows, which may be a total or a mean."""
    head: Sequence[Row] = ()
    sep: str | None = None


def from_rows(
    rows: Iterable[Row], header: Row, positions: Mapping[str, int]
) -> tuple[dict[str, Column], list[list[object]]]:
    """The wanted cells of the rows below the header, and all the cells of the last rows."""
    lines = []
    tail: deque[Row] = deque(maxlen=_TAIL)
    cells: dict[int, list[object]] = {i: [] for i in positions.values()}
    for row in rows:
        if row.line > header.line:
            lines.append(row.line)
            tail.append(row)
            for i, column in cells.items():
                column.append(row.cells.get(i))
    if not lines:
        raise DataError(f"Não há dados abaixo do cabeçalho, que está na linha {header.line}.")
    index = pd.Index(lines)
    columns = {
        role: Column(tidy(header.cells[i]), pd.Series(cells[i], index, dtype=object))
        for role, i in positions.items()
    }
    return columns, [list(row.cells.values()) for row in tail]


def from_frame(frame: pd.DataFrame, wanted: Wanted) -> Sheet:
    header = Row(0, dict(enumerate(frame.columns)))
    positions = wanted.locate(header)
    rows = without_empty_rows(frame.set_axis(pd.RangeIndex(1, len(frame) + 1)), positions)
    if rows.empty:
        raise DataError("O DataFrame está vazio: é preciso ao menos uma observação.")
    columns = {}
    for role, i in positions.items():
        values = rows.iloc[:, i]
        # A cell may hold anything, even what cannot be hashed.
        if values.dtype == object and not role.startswith(COVARIATE):
            values = values.map(lambda cell: cell if pd.api.types.is_scalar(cell) else str(cell))
        columns[role] = Column(tidy(header.cells[i]), values, frame.index)
    return Sheet(columns, header, tail_of(rows))


def tail_of(frame: pd.DataFrame) -> list[list[object]]:
    return [list(row) for row in frame.iloc[-_TAIL:].to_numpy(dtype=object)]


def without_empty_rows(frame: pd.DataFrame, positions: Mapping[str, int]) -> pd.DataFrame:
    """Each column is looked at only in the rows that are still empty, the cheapest first."""
    rows = None
    order = sorted(positions.values(), key=lambda i: frame.dtypes.iloc[i].kind == "O")
    for i in [*order, *range(frame.shape[1])]:
        cells = frame.iloc[:, i] if rows is None else frame.iloc[rows, i]
        empty = _is_empty(cells)
        rows = np.flatnonzero(empty) if rows is None else rows[empty]
        if not len(rows):
            return frame
    keep = np.ones(len(frame), dtype=bool)
    keep[rows] = False
    return frame[keep]


def _is_empty(cells: pd.Series) -> Array:
    if cells.dtype.kind != "O":
        return cells.isna().to_numpy()
    return _flags(cells, lambda cell: isinstance(cell, str) and not cell.strip())


def _flags(cells: pd.Series, test: Callable[[object], bool]) -> Array:
    """The rows whose cell is missing or passes the test, which sees each distinct cell once."""
    try:
        codes, distinct = pd.factorize(cells)
    except TypeError:  # a list in a cell
        codes, distinct = pd.factorize(cells.map(str, na_action="ignore"))
    return np.array([*map(test, distinct.tolist()), True])[codes]  # a missing cell has the code -1
