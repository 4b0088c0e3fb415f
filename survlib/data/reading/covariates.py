"""Covariates: each column is numbers or text, and a missing cell is kept as NaN."""

import numpy as np
import pandas as pd

from survlib.data.reading.numbers import is_number, read_numbers
from survlib.data.reading.sheet import Column, Sheet
from survlib.data.reading.words import is_unknown, tidy


def read_covariate(column: Column, sheet: Sheet, decimal: str | None) -> pd.Series:
    if column.labels is not None:
        return column.values  # a DataFrame has chosen its types
    missing = column.flags(is_unknown)
    numeric = column.flags(is_number) & ~missing
    if not (numeric.any() or missing.all()):
        text = column.values.astype(object).map(tidy, na_action="ignore")
        # Among words, "none" is a level (of a treatment, say), and so is "-" beside "+".
        levels = ["none", "-"] if (text == "+").any() else ["none"]
        return text.mask(missing & ~text.str.lower().isin(levels))
    row = int(np.argmax(numeric))
    advice = (
        f"A linha {column.line(row)} traz o número {column.shown(row)}. Corrija a célula ou "
        "deixe-a vazia. Se são códigos de categorias, passe a coluna em group=, ou leia o arquivo "
        "com o pandas e passe o DataFrame a sl.read."
    )
    [values] = read_numbers([(column, missing)], sheet, decimal, advice)
    whole = not missing.any() and np.all((values == values.round()) & (abs(values) < 2**53))
    return pd.Series(values, column.values.index, np.int64 if whole else float).mask(missing)
