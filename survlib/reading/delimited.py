"""CSV and other delimited text.

A file that is not `regular` goes through the csv module, which is slower than pandas but knows the
line of every row.
"""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterator, Sequence
from itertools import islice

from survlib.core.errors import DataError
from survlib.core.labels import counted
from survlib.reading.header import HEAD, Row, Wanted
from survlib.reading.regular import read_regular
from survlib.reading.sheet import Sheet, from_rows
from survlib.reading.words import listed, show, tidy

_SEPARATORS = ";\t,|"


def read_text(raw: bytes, wanted: Wanted, sep: str | None, decimal: str | None) -> Sheet:
    """`raw` is UTF-8 with Unix line ends."""
    if declared := re.match(rb'(?i)"?sep=([\t -~])"?[;,]*(?=\n)', raw):  # Excel's hint
        raw, sep = raw[declared.end() :], sep or declared[1].decode()
    sep = sep or _separator(raw, wanted)
    head = list(islice(_rows(raw, sep), HEAD))
    if not head or not re.search(rb"[^\s;,|]", raw):
        raise DataError("O arquivo está vazio: não há cabeçalho nem dados.")
    header = wanted.find_header(head)
    body = [row for row in head if row.line > header.line]
    line = _line(raw, header.line)
    if _has_row_names(raw, sep, header, body):
        header, line = Row(header.line, {i + 1: c for i, c in header.cells.items()}), sep + line
    positions = wanted.locate(header, head)
    # A nameless last column is harmless, unless it may be the decimals of its neighbour.
    width = max(header.cells) + 1
    if sep not in ", ":
        width += len(line.rstrip("\n ")) - len(line.rstrip("\n " + sep))

    if body and sep != " ":
        sheet = read_regular(raw, sep, decimal, header, body, width, positions)
        if sheet is not None:
            return sheet
    columns, tail = from_rows(_of_width(_rows(raw, sep), header, width, sep), header, positions)
    return Sheet(columns, header, tail, body, sep)


def _line(raw: bytes, number: int) -> str:
    return next(islice(io.BytesIO(raw), number - 1, None)).decode()


def _separator(raw: bytes, wanted: Wanted) -> str:
    """The one that gives the best header. Spaces come last, since titles have them too."""

    def merit(sep: str) -> tuple[int, int]:
        head: list[Row] = []
        try:
            for row in islice(_rows(raw, sep), HEAD):
                head.append(row)
        except DataError:
            pass  # if this is the separator, the error comes again
        header = wanted.find_header(head) if head else Row(0, {})
        below = [len(row.cells) for row in head if row.line > header.line]
        if sep == " " and max(below, default=0) < len(header.cells):
            return 0, 0
        return wanted.score(header), len(header.cells)

    merits = {sep: merit(sep) for sep in _SEPARATORS}
    best = max(merits, key=merits.__getitem__)
    score, cells = merits[best]
    # Decimal commas split the rows too, so spaces still win where they name two roles or more.
    to_beat = score if cells < 2 else max(score, 1)
    return " " if merit(" ")[0] > to_beat else best


def _rows(raw: bytes, sep: str) -> Iterator[Row]:
    lines: list[str] = []

    def feed() -> Iterator[str]:
        for line in io.BytesIO(raw):
            lines.append(line.decode())
            yield lines[-1]

    number = 1
    try:
        for record in csv.reader(feed(), delimiter=sep, skipinitialspace=True):
            if len(lines) > 1 or (record and record[-1].endswith("\n")):
                _check_quotes(lines, sep)
            if cells := {i: cell for i, cell in enumerate(record) if cell.strip()}:
                yield Row(number, cells)
            number += len(lines)
            lines.clear()
    except csv.Error:
        raise DataError(
            f"Linha {number}: em {show(lines[0])} há aspas que não se fecham na mesma célula, ou "
            "uma célula longa demais. Corrija a linha ou confira o separador, em sep=."
        ) from None


def _check_quotes(lines: list[str], sep: str) -> None:
    """A cell may span lines, but a stray quote must not swallow the rows below it."""
    [record] = csv.reader(lines, delimiter=sep, skipinitialspace=True, strict=True)
    split = [line.strip().split(sep) for line in lines]
    full = all(len(cells) == len(record) > 1 for cells in split)
    if full and all(any(cell[:1].isdigit() for cell in cells) for cells in split):
        raise csv.Error


def _has_row_names(raw: bytes, sep: str, header: Row, body: Sequence[Row]) -> bool:
    """R's `write.table` starts each row with a name, quoted or numbered, that has no header."""
    if not body or any(max(row.cells) != max(header.cells) + 1 for row in body):
        return False
    names = [tidy(row.cells.get(0, "")) for row in body]
    quoted = _line(raw, body[0].line).startswith('"')
    numbered = sep in " \t" and names == [str(n + 1) for n in range(len(names))]
    return 0 in header.cells and len(set(names)) == len(names) and (quoted or numbered)


def _of_width(rows: Iterator[Row], header: Row, width: int, sep: str) -> Iterator[Row]:
    """Refuse a row whose cells may have slid into the wrong columns."""
    for row in rows:
        size = max(row.cells) + 1
        if row.line > header.line and (size > width or (sep == " " and size < width)):
            hint = ' Com vírgula decimal, separe as colunas por ";".' if sep == "," else ""
            raise DataError(
                f"Linha {row.line}: há {counted(size, 'célula', 'células')} "
                f"({listed(row.cells.values())}), mas o "
                f"cabeçalho tem {width} ({listed(header.cells.values())}). Dê nome a cada coluna, "
                f"ponha entre aspas os valores que contêm {sep!r} ou passe outro sep=.{hint}"
            )
        yield row
