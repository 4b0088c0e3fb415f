"""Groups, whose names stay the text that was typed."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from survlib.reading.columns.sheet import Sheet, Unreadable
from survlib.reading.values.levels import doubt_twins, is_no_level, own_order
from survlib.reading.values.sentinels import likely_codes
from survlib.reading.words import is_cell_error, show, tidy


def read_groups(sheet: Sheet) -> pd.Categorical:
    """Names stay the text that was typed, 2 before 10. A DataFrame's numbers are kept."""
    column, request = sheet.columns["group"], sheet.request
    as_covariate = {"group": None, "covariates": [*request.covariate_names, column.name]}
    then = f", e depois use .complete({column.name!r}).by({column.name!r})"
    way_out = f"Para deixar essas linhas de fora, leia a coluna como covariável{then}"
    if (gaps := column.gaps(lambda cell: not tidy(cell))).any():
        raise column.error(
            int(np.argmax(gaps)),
            f"falta o grupo ({gaps.sum()} ao todo). Se o nome está em células mescladas, ou só na "
            "primeira linha de cada bloco, repita-o em todas as linhas."
            + (request.offer(way_out, **as_covariate) if gaps.mean() <= 0.5 else ""),
        )
    names: dict[str, int] = {}

    def number(cell: object) -> int:
        if is_cell_error(cell):
            raise Unreadable(f"{show(cell)} é um erro de fórmula. Corrija a célula.")
        return names.setdefault(tidy(cell), len(names))

    rows = column.convert(number, np.int32)
    value = {x: float(x.replace(",", ".")) for x in names if re.fullmatch(r"-?\d+([.,]\d+)?", x)}
    codes = likely_codes(np.array([*value.values()]))
    doubtful = [x for x in names if is_no_level(x, names) or value.get(x) in codes]
    if doubtful and not request.vouches_for(column.name):
        without = replace(request, **as_covariate)  # type: ignore[arg-type]
        column.doubt(
            int(np.argmax(rows == names[doubtful[0]])),
            f"{show(doubtful[0])} virou um grupo, mas parece indicar um valor que falta."
            + without.offer_missing(way_out, column.name, doubtful)
            + request.offer_missing("Se é mesmo um grupo", column.name, []),
        )
    doubt_twins(column, "grupos")
    sheet.say(f"Grupo: coluna {column.name!r}.")
    is_typed = column.values.dtype.kind in "biuf" or column.is_factor
    if column.index is not None and is_typed and len(names) == len(column.distinct):
        return pd.Categorical(column.values)
    order = sorted(names, key=value.__getitem__ if len(value) == len(names) else None)
    groups = pd.Categorical.from_codes(rows, list(names))
    return groups.reorder_categories(own_order(column, names) if column.is_factor else order)
