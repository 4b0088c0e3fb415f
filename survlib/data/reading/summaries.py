"""Rows of totals and means, which are no individuals."""

import math
from collections import Counter

from survlib.arguments import Array
from survlib.data.reading.sheet import Column, Sheet
from survlib.data.reading.words import MEAN, TOTAL, fold

_ROUNDED = 0.01
"""Times may have been saved with fewer digits than their sum was computed from."""


def check_summaries(sheet: Sheet, column: Column, times: Array) -> None:
    """Refuse a row near the end that is labelled as a total or a mean, and is one.

    A label that repeats is the name of a group.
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
