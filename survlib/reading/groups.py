"""Names of groups, which stay the text that was typed."""

from __future__ import annotations

import re

import numpy as np
import pandas as pd

from survlib.core.errors import warn
from survlib.reading.sheet import Column, Unreadable
from survlib.reading.words import is_cell_error, show, tidy


def read_groups(column: Column) -> pd.Categorical:
    """Groups come in order, 2 before 10. A DataFrame's numbers and categories are kept."""
    codes: dict[str, int] = {}

    def code(cell: object) -> int:
        if is_cell_error(cell):
            raise Unreadable(f"{show(cell)} é um erro de fórmula. Corrija a célula.")
        return codes.setdefault(tidy(cell), len(codes))

    rows = column.convert(code, np.int32)
    _warn_of_twins(column, list(codes))
    typed = column.values.dtype.kind in "biuf" or column.values.dtype == "category"
    if column.labels is not None and typed and len(codes) == len(column.distinct):
        return pd.Categorical(column.values)
    numbers = all(re.fullmatch(r"-?\d+([.,]\d+)?", name) for name in codes)
    order = sorted(codes, key=(lambda name: float(name.replace(",", "."))) if numbers else None)
    return pd.Categorical.from_codes(rows, list(codes)).reorder_categories(order)


def _warn_of_twins(column: Column, names: list[str]) -> None:
    seen: dict[str, str] = {}
    for name in names:
        twin = seen.setdefault(" ".join(name.casefold().split()), name)
        if twin != name:
            warn(
                f"Na coluna {column.name!r}, {twin!r} e {name!r} foram lidos como dois grupos. "
                "Se são o mesmo, escreva-os do mesmo modo."
            )
            return
