"""A table for a spreadsheet, in which numbers are numbers and no text is taken for a formula."""

from __future__ import annotations

import csv
import io
import re

from survlib.core.cells import Cell, Grid
from survlib.core.errors import DataError
from survlib.core.saving.markup import without_controls

_MOST_ROWS, _MOST_COLUMNS, _LONGEST_TEXT = 1_048_576, 16_384, 32_767
_WIDEST = 60

_FORMULA = re.compile(r"[\t\r\n]|\s*[=+\-@]")
_MONTH = "(jan|fev|feb|mar|abr|apr|mai|may|jun|jul|ago|aug|set|sep|out|oct|nov|dez|dec)"
_NUMBER_OR_DATE = re.compile(
    rf"""
    \(? (R?\$\ ?)? [.,]? \d [\d.,]* (e[+-]?\d+)? \ ?%? \)?         # 007, 1.500, 1e5, 10%, (3)
    | \d+ (\ ?[-/:]\ ?\d+)+ (\ \d+(:\d+)+)?                        # 1-2, 1/2/2020, 12:30
    | \d+ [-/\ ]? {_MONTH} ([-/\ ]\d+)? | {_MONTH} [-/\ ]? \d+     # 2-mar, SET2
    """,
    re.VERBOSE | re.IGNORECASE,
)
_SHOWN_UNCHANGED = re.compile(r"0|[1-9]\d{0,10}")
_NOT_FOR_XML = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4})")
"""What XML forbids or alters, and an underscore that would be read as the start of an escape."""


def as_csv(grid: Grid) -> bytes:
    """As a Brazilian Excel writes it: a byte order mark, semicolons and decimal commas."""
    text = io.StringIO()
    rows = ([_csv_field(cell) for cell in row] for row in [grid.header, *grid.rows])
    csv.writer(text, delimiter=";").writerows(rows)
    return text.getvalue().encode("utf-8-sig")


def _csv_field(cell: Cell) -> str:
    """CSV has no types, and quotes do not stop Excel from converting. An apostrophe does."""
    if cell.number is not None:
        return cell.text.replace(".", ",")
    text = without_controls(cell.text)
    is_altered = _NUMBER_OR_DATE.fullmatch(text.strip()) and not _SHOWN_UNCHANGED.fullmatch(text)
    return f"'{text}" if is_altered or _FORMULA.match(text) else text


def as_xlsx(grid: Grid) -> bytes:
    from openpyxl import Workbook  # slow to import
    from openpyxl.styles import Alignment, Font

    rows = [grid.header, *grid.rows]
    if len(rows) > _MOST_ROWS or len(grid.header) > _MOST_COLUMNS:
        raise DataError("A tabela é grande demais para uma planilha. Grave-a como .csv.")
    book = Workbook()
    sheet = book.active
    sheet.title, sheet.freeze_panes = "Tabela", "A2"
    for j, is_numeric in enumerate(grid.numeric_columns()):
        for i, row in enumerate(rows):
            cell, target = row[j], sheet.cell(i + 1, j + 1)
            if cell.number is not None:
                target.value, target.number_format = cell.number, _number_format(cell.text)
            elif cell.text:
                target.value, target.number_format = _xlsx_text(cell.text), "@"
                target.data_type = "s"  # openpyxl takes "=1" for a formula, and "#N/A" for an error
                side = "right" if is_numeric else "left"
                target.alignment = Alignment(horizontal=side, wrap_text="\n" in cell.text)
        top = sheet.cell(1, j + 1)
        top.font = Font(name=top.font.name, size=top.font.size, bold=True)
        longest = max(len(row[j].text) for row in rows)
        sheet.column_dimensions[top.column_letter].width = min(longest + 3, _WIDEST)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def _number_format(shown: str) -> str:
    """The format that shows the same digits: "0.0000" for 0.3810, "0.00E+00" for 3.00e-09."""
    mantissa, _, exponent = shown.partition("e")
    decimals = len(mantissa.partition(".")[2])
    return f"{0:.{decimals}f}" + ("E+00" if exponent else "")


def _xlsx_text(text: str) -> str:
    """The format writes any character as _xHHHH_, and openpyxl leaves that to its caller."""
    escaped = _NOT_FOR_XML.sub(lambda match: f"_x{ord(match[0]):04X}_", text)
    if len(escaped) > _LONGEST_TEXT:
        raise DataError(
            f"O texto que começa por {text[:20]!r} é longo demais para uma célula de planilha. "
            "Grave a tabela como .csv."
        )
    return escaped
