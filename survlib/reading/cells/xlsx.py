"""Excel workbooks. Only the cells that exist are visited, whatever size a sheet declares."""

from __future__ import annotations

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import TYPE_CHECKING

from survlib.core.errors import DataError
from survlib.reading.cells.grid import UNSAVED, Grid, Row, RowGrid
from survlib.reading.files import SAVE_AS

if TYPE_CHECKING:
    from xml.etree.ElementTree import Element

    from openpyxl.worksheet._read_only import ReadOnlyWorksheet


def xlsx_grids(raw: bytes) -> list[Grid]:
    import openpyxl

    with _damage_explained():
        book = openpyxl.load_workbook(io.BytesIO(raw), read_only=True, keep_links=False)
    return [
        RowGrid(partial(_rows, tab), tab.title, is_hidden=tab.sheet_state != "visible")
        for tab in book.worksheets
    ]


@contextmanager
def _damage_explained() -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")  # the features that it skips
            yield
    except MemoryError:
        raise
    except Exception as error:  # a damaged workbook fails in expat or anywhere in openpyxl
        raise DataError(f"O arquivo está danificado ou não é um .xlsx. {SAVE_AS}") from error


def _rows(tab: ReadOnlyWorksheet) -> Iterator[Row]:
    """Use the parser beneath `iter_rows`, which itself pads every gap and hides formulas."""
    from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser

    class Parser(WorkSheetParser):  # type: ignore[misc]
        def parse_cell(self, element: Element) -> tuple[int, object]:
            cell = super().parse_cell(element)
            value = cell["value"]
            if value is None and element.find(FORMULA_TAG) is not None:
                value = "" if element.get("t") == "str" else UNSAVED
            # As text, because True would pass for the number 1.
            return cell["column"] - 1, str(value) if isinstance(value, bool) else value

    book = tab.parent
    with _damage_explained(), tab._get_source() as source:
        parser = Parser(
            source,
            tab._shared_strings,
            data_only=True,
            epoch=book.epoch,
            date_formats=book._date_formats,
            timedelta_formats=book._timedelta_formats,
        )
        for line, cells in parser.parse():
            if filled := {i: cell for i, cell in cells if cell is not None and str(cell).strip()}:
                yield Row(line, filled)
