"""Open a DataFrame, a workbook or a text file as a `Sheet`."""

from __future__ import annotations

import os
from collections.abc import Sequence

import pandas as pd

from survlib.core.errors import DataError
from survlib.reading import files
from survlib.reading.delimited import read_text
from survlib.reading.header import NoTimes, Wanted
from survlib.reading.sheet import Sheet, from_frame
from survlib.reading.workbook import read_workbook


def open_sheet(source: object, attempts: Sequence[Wanted], **options: str | None) -> Sheet:
    """The first set of columns that the source has; failing all, the error is the first's."""
    problems = []
    for wanted in attempts:
        try:
            return _open(source, wanted, **options)
        except NoTimes as problem:
            problems.append(str(problem))
    raise DataError(problems[0])


def _open(
    source: object,
    wanted: Wanted,
    sep: str | None,
    decimal: str | None,
    encoding: str | None,
    sheet: str | None,
) -> Sheet:
    """The content, not the extension, tells a workbook from text."""
    if isinstance(source, pd.DataFrame):
        _refuse("um DataFrame", sep=sep, encoding=encoding, sheet=sheet)
        return from_frame(source, wanted)
    if not isinstance(source, str | os.PathLike):
        raise DataError(
            'Passe o nome de um arquivo, como "dados.csv", ou um DataFrame; veio um objeto do '
            f"tipo {type(source).__name__}."
        )
    raw = files.load(source)
    if raw.startswith(b"PK\x03\x04"):
        _refuse("uma planilha .xlsx", sep=sep, encoding=encoding)
        return read_workbook(raw, wanted, sheet)
    _refuse("um arquivo de texto", sheet=sheet)
    raw = files.as_utf8(raw, encoding)  # frees the original bytes
    return read_text(raw, wanted, sep, decimal)


def _refuse(kind: str, **options: object) -> None:
    for option, value in options.items():
        if value is not None:
            raise DataError(f"{option}= não se aplica a {kind}. Retire essa opção.")
