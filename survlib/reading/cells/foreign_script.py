"""Reads a file from the standard input, and pickles its tables to the standard output.

`foreign` runs it with the file's kind and the size limit. It imports nothing of survlib's, so as
to start quickly, and each library only for its own kind.
"""

from __future__ import annotations

import io
import pickle
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, NamedTuple, TypeVar

if TYPE_CHECKING:
    import pandas as pd
    from numpy.typing import ArrayLike

T = TypeVar("T")
NO_MEMORY = 3
"""The exit status for a table that is beyond the limit."""
_MOST_MEMORY = 3 * 2**30
_CELL = 8
"""The bytes that a cell counts for, at the least."""


class Tab(NamedTuple):
    title: str
    is_hidden: bool
    rows: Sequence[tuple[int, Mapping[int, object]]]


class Frame(NamedTuple):
    title: str
    columns: Mapping[str, ArrayLike]
    labels: Mapping[str, Mapping[float, str]]


def spreadsheet(raw: bytes, limit: int) -> Iterator[Tab]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    book = CalamineWorkbook.from_filelike(io.BytesIO(raw))
    for tab in (tab for tab in book.sheets_metadata if tab.typ == SheetTypeEnum.WorkSheet):
        sheet, rows = book.get_sheet_by_name(tab.name), []
        limit = _left(limit, sheet.height * sheet.width * _CELL)
        top, left = sheet.start or (0, 0)
        for line, cells in enumerate(sheet.to_python(), start=top + 1):
            # As text, because True would pass for the number 1.
            row = (str(cell) if isinstance(cell, bool) else cell for cell in cells)
            if filled := {i: cell for i, cell in enumerate(row, left) if str(cell).strip()}:
                limit = _left(limit, sum(len(c) for c in filled.values() if isinstance(c, str)))
                rows.append((line, filled))
        yield Tab(tab.name, tab.visible != SheetVisibleEnum.Visible, rows)


def spss_or_stata(raw: bytes, limit: int) -> Iterator[Frame]:
    import pyreadstat

    reader = pyreadstat.read_sav if raw.startswith(b"$FL") else pyreadstat.read_dta
    if raw.startswith(b"<stata_dta>") and not raw.rstrip().endswith(b"</stata_dta>"):
        raise EOFError  # the library would do without the labels, which come last

    def read(encoding: str | None) -> Frame:
        _, about = reader(
            io.BytesIO(raw), metadataonly=True, encoding=encoding, output_format="dict"
        )
        width = sum(max(size, _CELL) for size in about.variable_storage_width.values())
        _left(limit, (about.number_rows or 0) * width)
        columns, about = reader(io.BytesIO(raw), encoding=encoding, output_format="dict")
        _left(limit, max(map(len, columns.values())) * width)  # a file need not declare its rows
        return Frame("", columns, about.variable_value_labels)

    declares_encoding = raw.startswith((b"$FL", b"<stata_dta>"))
    try:
        yield read(None if declares_encoding else "utf-8")
    except (pyreadstat.ReadstatError, UnicodeDecodeError):
        yield read("windows-1252")


def r_objects(raw: bytes, limit: int) -> Iterator[Frame]:
    import pandas as pd
    import rdata

    def table(columns: Mapping[str, object], _: object) -> Frame:
        cells, labels = {}, {}
        for name, column in columns.items():
            if isinstance(column, _Labelled):
                labels[_text(name)], column = column.labels, column.values
            if getattr(column, "ndim", 0) == 1:  # not a matrix or a list
                cells[_text(name)] = pd.Series(column).map(_text, na_action="ignore").array
        return Frame("", cells, labels)

    def labelled(values: object, attributes: Mapping[str, pd.Series]) -> _Labelled:
        named = attributes["labels"].to_series()
        return _Labelled(values, {code: _text(label) for label, code in named.items()})

    constructors = {
        **rdata.conversion.DEFAULT_CLASS_MAP,
        "data.frame": table,
        "haven_labelled": labelled,
        "Date": lambda days, _: pd.to_datetime(pd.Series(days), unit="D"),
        "POSIXct": lambda seconds, _: pd.to_datetime(pd.Series(seconds), unit="s"),
    }
    parsed = rdata.parser.parse_data(raw, extension=".rda" if raw.startswith(b"RD") else ".rds")
    found = rdata.conversion.convert(parsed, constructors)
    for name, frame in found.items() if isinstance(found, dict) else [("", found)]:
        if isinstance(frame, Frame) and frame.columns:
            limit = _left(limit, pd.DataFrame(frame.columns).size * _CELL)
            yield frame._replace(title=_text(name))


class _Labelled(NamedTuple):
    """A column of R's that keeps the value labels of SPSS or Stata."""

    values: object
    labels: dict[float, str]


def _text(cell: T) -> T | str:
    """rdata leaves as bytes the text whose encoding an old file does not declare."""
    if not isinstance(cell, bytes):
        return str(cell) if isinstance(cell, str) else cell
    try:
        return cell.decode()
    except UnicodeDecodeError:
        return cell.decode("cp1252")


def _left(limit: int, used: int) -> int:
    if used > limit:
        raise MemoryError
    return limit - used


def main(kind: str, limit: int) -> None:
    with suppress(ImportError, ValueError, OSError):  # Windows has no such cap
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (_MOST_MEMORY, _MOST_MEMORY))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    readers = {".xls": spreadsheet, ".ods": spreadsheet, ".rda": r_objects, ".rds": r_objects}
    read = readers.get(kind, spss_or_stata)
    try:
        tables = [tuple(table) for table in read(sys.stdin.buffer.read(), limit)]
    except MemoryError:
        sys.exit(NO_MEMORY)
    pickle.dump(tables, sys.stdout.buffer)


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]))
