"""Rows of totals and means, which are no individuals."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections import Counter
from itertools import accumulate, pairwise

from survlib.core.arguments import Array
from survlib.core.errors import warn
from survlib.reading.sheet import Column, Sheet
from survlib.reading.words import MEAN, TOTAL, fold

_ROUNDED = 0.01
"""Times may have been saved with fewer digits than their sum was computed from."""


def check_summaries(sheet: Sheet, column: Column, times: Array) -> None:
    """Refuse a row near the end that is labelled as a total or a mean, and is one.

    A label that repeats may be the name of a group, so subtotals only get a warning.
    """
    tail = [{fold(cell) for cell in cells if isinstance(cell, str)} for cells in sheet.tail]
    counts = Counter(label for labels in tail for label in labels)
    for row, labels in enumerate(tail, len(times) - len(tail)):
        unique = [label for label in labels if counts[label] == 1]
        for pattern, name, divisor in ((TOTAL, "o total", 1), (MEAN, "a média", row)):
            if row < 2 or not any(map(pattern.match, unique)):
                continue
            if math.isclose(times[row], sum(times[:row].tolist()) / divisor, rel_tol=_ROUNDED):
                raise column.error(
                    row, f"{times[row]:.10g} é {name} das linhas acima. Retire essa linha."
                )
    for row, labels in reversed(list(enumerate(tail, len(times) - len(tail)))):
        if any(map(TOTAL.search, labels)) and (rows := _subtotals(times[: row + 1].tolist())):
            warn(
                f"Na coluna {column.name!r}, {len(rows)} linhas, da {column.line(rows[0])} à "
                f"{column.line(rows[-1])}, parecem subtotais: cada uma traz a soma do bloco acima "
                "dela. Foram lidas como indivíduos; se são subtotais, retire-as."
            )
            return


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
