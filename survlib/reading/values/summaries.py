"""Rows of totals, means and the like, which are no individuals."""

from __future__ import annotations

import math
import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Callable
from functools import partial
from itertools import accumulate, pairwise

import numpy as np
import pandas as pd

from survlib.core.arguments import Array, Values
from survlib.reading.columns.sheet import Column, Sheet
from survlib.reading.words import bare, show

_ROUNDED = 0.01
"""Times may have been saved with fewer digits than their summary was computed from."""
_TOTAL = r"(?:sub ?)?(?:total|totais|soma|somatori[oa]|sum)\b"
_SUMMARIES: dict[str, tuple[str, Callable[[Array], Values]]] = {
    "o total": (_TOTAL, np.sum),
    "a média": (r"(?:media|tempo medio|mean|average|mt[bt]f)\b", np.mean),
    "a mediana": (r"(?:mediana|tempo mediano|median)\b", np.median),
    "o desvio padrão": (r"desv|(?:d ?p|sd|std|st ?dev)\b|standard", partial(np.std, ddof=1)),
    "outro resumo": (
        r"varian|(?:min|max)(?:im[oa]|imum)?$|(?:contagem|count)$"
        r"|(?:moda|amplitude|quartil|percentil|erro padrao|resumo)\b",
        lambda _: np.nan,
    ),
}


def check_summaries(sheet: Sheet, column: Column, times: Array, marked: Array) -> None:
    """Refuse one of the last rows if it is labelled as a summary, and is one; warn if it may be.

    A label that repeats may be the name of a group, such as a total gastrectomy or a mean dose.
    """
    rows = range(len(times) - len(sheet.tail), len(times))
    tail = [[cell for cell in cells if isinstance(cell, str)] for cells in sheet.tail]
    first = [row.cells.values() for row in sheet.head[: rows.start]]
    seen = Counter(cell for cells in [*first, *tail] for cell in cells if isinstance(cell, str))
    labelled = [
        (row, label, name)
        for row, labels in zip(rows, tail, strict=True)
        for label in labels
        for name, (pattern, _) in _SUMMARIES.items()
        if row > 1 and seen[label] == 1 and re.match(pattern, bare(label))
    ]
    if _has_subtotals(column, times, dict(zip(rows, tail, strict=True))):
        return
    for row, _, name in labelled:
        above, unmarked = times[:row], times[:row][~marked[:row]]  # a spreadsheet skips "8+"
        statistics = (_SUMMARIES[name][1](part) for part in (above, unmarked) if len(part) > 1)
        if any(math.isclose(times[row], x, rel_tol=_ROUNDED) for x in statistics):
            raise column.error(
                row, f"{times[row]:.10g} é {name} das linhas acima. Retire essa linha."
            )
    group = sheet.columns.get("group")
    for row, label, _ in labelled:
        ends_the_table = {other for other, *_ in labelled} >= set(range(row, len(times)))
        heads_the_row = label is next(
            cell for cell in sheet.tail[row - rows.start] if pd.isna(cell) is not True
        )
        if ends_the_table and heads_the_row and not (group and group.values.iloc[row] == label):
            column.doubt(
                row,
                f"a linha traz {show(label)}, e parece um resumo das outras, mas foi lida como um "
                "indivíduo. Se é um resumo, retire-a.",
            )
            return
    if (
        len(times) > 5
        and math.isclose(times[-1], times[:-1].sum())
        and times[-1] > times[:-1].max()
    ):
        column.doubt(
            len(times) - 1,
            f"{times[-1]:.10g} é a soma das linhas acima, mas foi lido como o tempo de um "
            "indivíduo. Se é um total, retire a linha.",
        )


def _has_subtotals(column: Column, times: Array, tail: dict[int, list[str]]) -> bool:
    for row, labels in reversed(tail.items()):
        is_total = any(re.search(rf"\b{_TOTAL}", bare(label)) for label in labels)
        if is_total and (rows := _subtotals(times[: row + 1].tolist())):
            column.doubts.append(
                f"Na coluna {column.name!r}, {len(rows)} linhas, da {column.line(rows[0])} à "
                f"{column.line(rows[-1])}, parecem subtotais: cada uma traz a soma do bloco acima "
                "dela. Foram lidas como indivíduos; se são subtotais, retire-as."
            )
            return True
    return False


def _subtotals(times: list[float]) -> list[int]:
    """The rows of the sums, if the times are nothing but blocks, each followed by its sum."""
    above = [0.0, *accumulate(times)]
    halfway = [(low + high) / 2 for low, high in pairwise(above)]
    rows = []
    row = len(times) - 1
    while row > 0:
        first = bisect_left(halfway, above[row] - times[row], hi=row - 1)  # the closest sum
        if not math.isclose(above[row] - above[first], times[row], rel_tol=_ROUNDED):
            return []
        rows.append(row)
        row = first - 1
    only_pairs = len(times) == 2 * len(rows)  # ties, rather than sums
    return rows[::-1] if row < 0 and len(rows) > 1 and not only_pairs else []
