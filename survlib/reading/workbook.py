"""Excel workbooks. Only the cells that exist are visited, whatever size a sheet declares."""

from __future__ import annotations

import io
import warnings
import zipfile
from collections.abc import Iterator
from itertools import islice
from typing import TYPE_CHECKING

from survlib.core.errors import DataError
from survlib.reading.files import LIMIT, SAVE_AS, TOO_BIG
from survlib.reading.header import HEAD, NoTimes, Row, Wanted
from survlib.reading.sheet import Sheet, from_rows
from survlib.reading.words import fold, listed, show, tidy

if TYPE_CHECKING:
    from xml.etree.ElementTree import Element

    from openpyxl.worksheet._read_only import ReadOnlyWorksheet

_UNSAVED = "(fórmula sem valor salvo)"


def read_workbook(raw: bytes, wanted: Wanted, name: str | None) -> Sheet:
    try:
        _check_archive(raw)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # openpyxl lists the features that it skips
            sheet = _read(raw, wanted, name)
    except (DataError, ImportError, MemoryError):
        raise
    except Exception as error:  # a damaged archive fails in zipfile, zlib, expat or openpyxl
        raise DataError(f"O arquivo está danificado ou não é um .xlsx. {SAVE_AS}") from error
    for column in sheet.columns.values():
        if (unsaved := column.values.to_numpy() == _UNSAVED).any():
            raise column.error(
                int(unsaved.argmax()),
                "há uma fórmula sem valor salvo. Abra o arquivo no Excel ou no LibreOffice e "
                "salve-o de novo, para que ela seja calculada.",
            )
    return sheet


def _check_archive(raw: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(raw)) as archive:
        size, names = sum(part.file_size for part in archive.infolist()), archive.namelist()
    if size > LIMIT:  # zipfile never unpacks more than a part declares
        raise DataError(f"Descompactada, a planilha ocupa {size / 1e6:.1f} MB, e {TOO_BIG}")
    if "mimetype" in names or "content.xml" in names:
        raise DataError(f"O arquivo está no formato do LibreOffice (.ods). {SAVE_AS}")
    if "[Content_Types].xml" not in names:
        raise DataError("O arquivo é um .zip. Extraia dele o CSV ou o .xlsx com os dados.")


def _read(raw: bytes, wanted: Wanted, name: str | None) -> Sheet:
    import openpyxl

    book = openpyxl.load_workbook(io.BytesIO(raw), read_only=True, keep_links=False)
    tab = _choose(book.worksheets, wanted, name)
    head = _head(tab)
    if not head:
        raise DataError(f"A aba {tab.title!r} está vazia: não há cabeçalho nem dados.")
    header = wanted.find_header(head)
    columns, tail = from_rows(_rows(tab), header, wanted.locate(header, head))
    return Sheet(columns, header, tail)


def _choose(tabs: list[ReadOnlyWorksheet], wanted: Wanted, name: str | None) -> ReadOnlyWorksheet:
    """The tab that was named, or else the only visible one that has the times."""
    titles = [tab.title for tab in tabs]
    if name is not None:
        for spell in (str, tidy, fold):
            if len(found := [tab for tab in tabs if spell(tab.title) == spell(name)]) == 1:
                return found[0]
        raise DataError(f"Não há aba {show(name)}. Passe em sheet= um nome: {listed(titles)}.")
    heads = {tab: head for tab in tabs if tab.sheet_state == "visible" and (head := _head(tab))}
    found = [tab for tab, head in heads.items() if wanted.times(wanted.find_header(head))]
    kind = DataError if found else NoTimes
    found = found or list(heads) or tabs[:1]
    if len(found) > 1:
        raise kind(
            f"Os dados podem estar em mais de uma aba: {listed(tab.title for tab in found)}. "
            f"Escolha uma, como em sheet={found[0].title!r}."
        )
    return found[0]


def _head(tab: ReadOnlyWorksheet) -> list[Row]:
    return list(islice(_rows(tab), HEAD))


def _rows(tab: ReadOnlyWorksheet) -> Iterator[Row]:
    """Use the parser beneath `iter_rows`, which itself pads every gap and hides formulas."""
    from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser

    class Parser(WorkSheetParser):  # type: ignore[misc]
        def parse_cell(self, element: Element) -> tuple[int, object]:
            cell = super().parse_cell(element)
            value = cell["value"]
            if value is None and element.find(FORMULA_TAG) is not None:
                value = "" if element.get("t") == "str" else _UNSAVED
            # As text, because True would pass for the number 1.
            return cell["column"] - 1, str(value) if isinstance(value, bool) else value

    book = tab.parent
    with tab._get_source() as source:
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
