"""The columns by role. Each knows the line of its cells, and converts a distinct cell once."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import DTypeLike

from survlib.core.arguments import Array
from survlib.core.errors import DataError
from survlib.reading.cells.grid import Row, flags
from survlib.reading.numerals import is_number
from survlib.reading.request import Request
from survlib.reading.words import code, show, tidy

MISSING = "falta o valor. Preencha a célula ou retire a linha."


class Unreadable(Exception):
    """What is wrong with a cell; `Column.convert` adds where the cell is."""


@dataclass(frozen=True)
class Column:
    name: str
    values: pd.Series
    """The cells, indexed by line."""
    index: pd.Index | None = None
    """The index of a user's DataFrame."""
    typed: Sequence[str] = ()
    """The first numbers as they stand in the file, if a quick parser converted the column."""
    is_factor: bool = False
    """Whether the source itself says that the values are categories, and in what order."""
    codes: Mapping[str, object] = field(default_factory=dict)
    """The code behind each value label."""
    missing: Sequence[object] = ()
    """What the user says stands for a missing value."""
    doubts: list[str] = field(default_factory=list)
    """What to warn of, if the reading comes to an end."""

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

    @property
    def counts(self) -> list[int]:
        """How many rows have each of the `distinct` cells."""
        return np.bincount(self._factors[0]).tolist()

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

    def labelled(self, given: object) -> object:
        """The cell that the user means, who may name a label by its code."""
        labels = (label for label, own in self.codes.items() if code(own) == code(given))
        return next((label for label in labels if not is_number(label)), given)

    def is_declared_missing(self, cell: object) -> bool:
        return bool(self.missing) and code(cell) in self._missing_codes

    @cached_property
    def _missing_codes(self) -> set[str]:
        return {code(self.labelled(given)) for given in self.missing}

    def gaps(self, is_gap: Callable[[object], bool]) -> Array:
        """The rows whose cell is empty, is declared missing, or passes a test.

        The test is spared the plain numbers, of which there may be a million.
        """

        def test(cell: object) -> bool:
            return self.is_declared_missing(cell) or (not str(cell)[-1:].isdigit() and is_gap(cell))

        if self.numbers is None:
            return flags(self.values, test)
        gaps = ~np.isfinite(self.numbers)
        gaps[gaps] = flags(self.values[gaps], test)
        return gaps | self.has_missing_code(self.numbers)

    def has_missing_code(self, numbers: Array) -> Array:
        declared = pd.to_numeric([*self._missing_codes], errors="coerce")
        return np.isin(numbers, declared)

    def without(self, rows: Array) -> Column:
        return replace(self, values=self.values[~rows]) if rows.any() else self

    def shown(self, row: int) -> str:
        return show(tidy(self.values.iloc[row]).removesuffix(" 00:00:00"))

    def first_row(self, cell: object) -> int:
        return int(np.argmax(self._factors[0] == self.distinct.index(cell)))

    def line(self, row: int) -> str:
        line = self.values.index[row]
        return f"{line}" if self.index is None else f"{line} (índice {self.index[line - 1]})"

    def error(self, row: int, problem: str) -> DataError:
        return DataError(f"Linha {self.line(row)}, coluna {self.name!r}: {problem}")

    def doubt(self, row: int, doubt: str) -> None:
        self.doubts.append(str(self.error(row, doubt)))


@dataclass(frozen=True)
class Sheet:
    """The columns by role, what else helps to read them, and the account of what was understood."""

    columns: Mapping[str, Column]
    request: Request
    head: Sequence[Row]
    tail: Sequence[Sequence[object]]
    sep: str | None
    contacts: Sequence[str]
    """The columns left aside that may have the dates of a last contact."""
    account: list[str] = field(default_factory=list)

    @property
    def lines(self) -> pd.Index:
        return next(iter(self.columns.values())).values.index

    def say(self, line: str) -> None:
        self.account.append(line)
