"""Covariates: each column is numbers or text, and a missing cell is kept as NaN."""

from __future__ import annotations

import numpy as np
import pandas as pd

from survlib.core.arguments import Array
from survlib.reading.decimals import is_number
from survlib.reading.numbers import read_numbers
from survlib.reading.sheet import Column, Sheet
from survlib.reading.words import is_unknown, show, tidy


def read_covariate(column: Column, sheet: Sheet, decimal: str | None) -> pd.Series:
    if column.labels is not None:
        return column.values  # a DataFrame has chosen its types
    missing = column.gaps(is_unknown)
    if missing.all():
        return pd.Series(np.nan, column.values.index)
    filled = column.without(missing)
    example = next(filter(is_number, filled.distinct), None)
    if example is None:
        return _as_text(column, missing)
    advice = (
        f"A linha {filled.line(filled.first_row(example))} traz o número {show(example)}. Corrija "
        "a célula ou deixe-a vazia. Se são códigos de categorias, passe a coluna em group=, ou "
        "leia o arquivo com o pandas e passe o DataFrame a sl.read."
    )
    values = np.full(len(missing), np.nan)
    [values[~missing]] = read_numbers([filled], sheet, decimal, advice)
    if (infinite := np.isinf(values)).any():
        row = int(np.argmax(infinite))
        raise column.error(
            row, f"{column.shown(row)} é infinito. Corrija a célula ou deixe-a vazia."
        )
    whole = np.all((values == values.round()) & (abs(values) < 2**53))
    return pd.Series(values, column.values.index, np.int64 if whole else float)


def _as_text(column: Column, missing: Array) -> pd.Series:
    """Among words, "none" is a level (of a treatment, say), and so is "-" beside "+"."""
    text = column.values.astype(object).map(tidy, na_action="ignore")
    levels = ["none", "-"] if (text == "+").any() else ["none"]
    return text.mask(missing & ~text.str.lower().isin(levels))
