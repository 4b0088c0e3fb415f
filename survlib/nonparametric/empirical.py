"""Estimates by plain counting, which are right only where nothing is censored."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from survlib.core.arguments import ROUNDING, as_number
from survlib.core.errors import DataError
from survlib.core.table import Table
from survlib.data.lifetimes import Lifetimes, check_one_sample
from survlib.nonparametric.curves import Curve
from survlib.nonparametric.estimators import kaplan_meier

_MOST_CLASSES = 10**6


def empirical_density(data: Lifetimes, width: float) -> Table:
    """Events in [start, end) over n·width. For whole times, width=1 gives P(T = t)."""
    _check_complete(data)
    width = as_number("width", width, positive=True)
    if data.time.max() > _MOST_CLASSES * width:
        raise DataError(f"width={width:g} daria mais de um milhão de classes. Use um valor maior.")
    events = np.bincount((data.time * (1 + ROUNDING) / width).astype(int))
    edges = width * np.arange(len(events) + 1)
    density = events / (len(data) * width)
    return Table({"start": edges[:-1], "end": edges[1:], "events": events, "density": density})


def empirical_survival(data: Lifetimes) -> Curve:
    """The share of times greater than t, which is what Kaplan–Meier gives without censoring."""
    _check_complete(data)
    return replace(kaplan_meier(data), title="Sobrevivência empírica")


def _check_complete(data: Lifetimes) -> None:
    check_one_sample(data)
    if not data.event.all():
        row = int(np.argmin(data.event))
        raise DataError(
            f"O tempo {data.time[row]:g}, na linha {row + 1}, é censurado, e as estimativas "
            "empíricas só valem sem censura. Use sl.kaplan_meier."
        )
