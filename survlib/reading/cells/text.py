"""CSV and other delimited text: a grid for each separator that it may have.

The csv module says what the cells are, and the line of each. A long file with one row on each
line goes to pandas instead, which gives the same cells ten times sooner.
"""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Generator, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from itertools import islice

import numpy as np
import pandas as pd

from survlib.core.errors import DataError
from survlib.core.labels import counted
from survlib.reading.cells.grid import HEAD, Body, Grid, Kinds, Row, body_of, gather
from survlib.reading.numerals import is_number, proven_mark
from survlib.reading.request import Request
from survlib.reading.words import listed, show

_NO_MARK = "\x01"  # no text has it, so that pandas converts whole numbers only


def text_grids(raw: bytes, request: Request) -> list[Grid]:
    """`raw` is UTF-8 with Unix line ends. The separator " " is any run of spaces and tabs."""
    sep = request.sep
    if declared := re.match(rb'(?i)"?sep=([\t -~])"?[;,]*(?=\n)', raw):  # Excel's hint
        raw, sep = raw[declared.end() :], sep or declared[1].decode()
    if not re.search(rb"[^\s;,|]", raw):
        raise DataError("O arquivo está vazio: não há cabeçalho nem dados.")
    return [TextGrid(raw, one, request.decimal) for one in sep or ";\t,| "]


class TextGrid(Grid):
    sep: str

    def __init__(self, raw: bytes, sep: str, decimal: str | None) -> None:
        self.raw, self.sep, self.decimal = raw, sep, decimal

    @cached_property
    def head(self) -> list[Row]:
        head: list[Row] = []
        with suppress(DataError):  # if this is the separator, the error comes again
            head.extend(islice(self.rows(), HEAD))
        return head

    def rows(self) -> Generator[Row]:
        lines: list[str] = []

        def feed() -> Iterator[str]:
            for line in map(bytes.decode, io.BytesIO(self.raw)):
                lines.append(line.replace("\t", " ") if self.sep == " " else line)
                yield lines[-1]

        number = 1
        try:
            for record in csv.reader(feed(), delimiter=self.sep, skipinitialspace=True):
                if len(lines) > 1 or (record and record[-1].endswith("\n")):
                    _check_quotes(lines, self.sep)
                if cells := {i: cell for i, cell in enumerate(record) if cell.strip()}:
                    yield Row(number, cells, len(record), lines[0].startswith('"'))
                number += len(lines)
                lines.clear()
        except csv.Error:
            raise DataError(
                f"Linha {number}: em {show(lines[0])} há aspas que não se fecham na mesma célula, "
                "ou uma célula longa demais. Corrija a linha ou confira o separador, em sep=."
            ) from None

    def body(self, header: Row, kinds: Kinds) -> Body:
        # A nameless last column is harmless, unless it may be the decimals of its neighbour.
        width = max(max(header.cells) + 1, 0 if self.sep in ", " else header.fields)
        first = [row for row in self.head if row.line > header.line]
        is_long = len(self.head) == HEAD and len(first) > 0
        if is_long and self.sep != " " and (body := self._quick_body(first, width, kinds)):
            return body
        return gather(self._of_width(header, width), kinds)

    def _of_width(self, header: Row, width: int) -> Iterator[Row]:
        """The rows below the header, refusing one whose cells may have slid sideways."""
        for row in self.rows():
            size = max(row.cells) + 1
            if row.line <= header.line:
                continue
            if size > width or (self.sep == " " and size < width):
                hint = ' Com vírgula decimal, separe as colunas por ";".' if self.sep == "," else ""
                raise DataError(
                    f"Linha {row.line}: há {counted(size, 'célula', 'células')} "
                    f"({listed(row.cells.values())}), mas o cabeçalho tem {width} "
                    f"({listed(header.cells.values())}). Dê nome a cada coluna, ponha entre aspas "
                    f"os valores que contêm {self.sep!r} ou passe outro sep=.{hint}"
                )
            yield row

    def _quick_body(self, first: Sequence[Row], width: int, kinds: Kinds) -> Body | None:
        mark, typed = self._convertible(first, kinds)
        as_text = [i for i, kind in kinds.items() if kind != "code" and i not in typed]
        frame = self._parse(first[0], width, mark, as_text)
        if frame is None:
            return None
        for i in kinds:
            if frame[i].dtype.kind == "O":  # hash the text once, for all that follows
                codes, cells = pd.factorize(np.asarray(frame[i]))
                frame[i] = pd.Categorical.from_codes(codes, pd.Index(cells, dtype=object))
        return replace(body_of(frame, kinds), typed=typed)

    def _convertible(self, first: Sequence[Row], kinds: Kinds) -> tuple[str, dict[int, list[str]]]:
        """The decimal mark for pandas, and the first numbers of each column that it may convert.

        pandas takes one mark for the whole file. A column whose first rows do not prove that mark
        stays text, so that its 1.250 is not read by the evidence of another column.
        """
        if b"+" in self.raw and re.search(rb"\+[\d.,](?<![\dEe]\+.)", self.raw):
            return _NO_MARK, {}  # pandas would take +25 for 25, though it may mark a censoring
        has_commas = any("," in str(cell) for row in first for cell in row.cells.values())
        numbers, marks = {}, {}
        for i in (i for i, kind in kinds.items() if kind == "number"):
            if found := list(filter(is_number, (str(row.cells.get(i, "")) for row in first))):
                numbers[i], marks[i] = found, self.decimal or proven_mark(found, self.sep)
                all_pointed = len(found) > HEAD // 2 and all("." in text for text in found)
                if self.sep == "," and all_pointed and not has_commas:
                    marks[i] = marks[i] or "."  # written with three decimals
        mark = next(filter(None, marks.values()), None)
        return mark or _NO_MARK, {i: numbers[i] for i in marks if marks[i] == mark}

    def _parse(self, first: Row, width: int, mark: str, as_text: list[int]) -> pd.DataFrame | None:
        """The rows from `first` on, indexed by line; None unless each line is a row that fits."""
        stream = io.BytesIO(self.raw)
        start = sum(map(len, islice(stream, first.line - 1)))
        lines = self.raw.count(b"\n", start) + (not self.raw.endswith(b"\n"))
        size = max(width, first.fields)
        if lines * size > 2 * len(self.raw):  # pandas would pad short rows, out of all proportion
            return None
        try:
            frame = pd.read_csv(
                stream,
                sep=self.sep,
                decimal=mark if mark != self.sep else _NO_MARK,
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
        is_regular = len(frame) == lines and isinstance(frame.index, pd.RangeIndex)
        if not is_regular or frame.iloc[:, width:].notna().any(axis=None):
            return None
        frame.index += first.line
        return frame


def _check_quotes(lines: list[str], sep: str) -> None:
    """A cell may span lines, but a stray quote must not swallow the rows below it."""
    [record] = csv.reader(lines, delimiter=sep, skipinitialspace=True, strict=True)
    split = [line.strip().split(sep) for line in lines]
    full = all(len(cells) == len(record) > 1 for cells in split)
    if full and all(any(cell[:1].isdigit() for cell in cells) for cells in split):
        raise csv.Error
