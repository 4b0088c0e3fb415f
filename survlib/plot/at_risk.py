"""The numbers at risk under a plot: one table for the axes, however many calls add rows to it."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.text import Annotation
from matplotlib.ticker import AutoLocator

from survlib.core.arguments import Array
from survlib.data.lifetimes import Lifetimes
from survlib.nonparametric.risk_sets import count_from, count_upto
from survlib.plot import layout


def numbers_at_risk(ax: Axes, samples: dict[Line2D, Lifetimes]) -> None:
    """Add a row for each sample, with the name and the colour of its line."""
    table = vars(ax).get("_survlib_at_risk")
    if table is None or table.notes[0] not in ax.texts:  # the axes may have been cleared
        table = vars(ax)["_survlib_at_risk"] = _Table(ax)
        ax.callbacks.connect("xlim_changed", table.write)
    table.samples |= samples
    table.write(ax)
    layout.make_room(ax)


def counts(data: Lifetimes, t: Array) -> Array:
    """Those with entry < t ≤ time. Where there are none, those who enter at t start the count."""
    staying = count_from(np.sort(data.time), t)
    if data.entry is None:
        return staying
    entries = np.sort(data.entry)
    at_risk = staying - count_from(entries, t)
    entering = count_upto(entries, t) + count_from(entries, t) - len(data)
    return np.where(at_risk > 0, at_risk, entering)


@dataclass(eq=False)
class _Table:
    ax: Axes
    samples: dict[Line2D, Lifetimes] = field(default_factory=dict)
    notes: list[Annotation] = field(default_factory=list)

    @property
    def size(self) -> float:
        return 0.92 * float(self.ax.xaxis.label.get_fontsize())

    def write(self, _: Axes) -> None:
        """Afresh, at the present ticks. Names stand beside their counts or, if long, above them."""
        while self.notes:
            self.notes.pop().remove()
        size, share = self.size, layout.share(self.ax)
        column = layout.width(str(max(map(len, self.samples.values()))), size)
        gap = max(1.5 * size, column / 2 + 0.85 * size)
        margin = gap + max(layout.width(str(line.get_label()), size) for line in self.samples)
        beside = margin < 0.36 * share
        align, shift = ("right", -gap) if beside else ("left", -column / 2)
        ticks = self._ticks(layout.room(self.ax, margin if beside else 0) // (column + 0.7 * size))
        start = max(min(self.ax.get_xlim()), 0)

        row = 0
        self._note("Em risco", start, row, shift, ha=align, weight="bold")
        for line, data in self.samples.items():
            name, color = layout.wrapped(str(line.get_label()), share, size), line.get_color()
            self._note(name, start, row + 1, shift, ha=align, color=color)
            row += name.count("\n") + (1 if beside else 2)
            for t, count in zip(ticks, counts(data, ticks), strict=True):
                self._note(str(count), t, row, 0, ha="center", color=color)

    def _ticks(self, most: float) -> Array:
        """Automatic ones are made few enough for the counts, and no longer follow the layout."""
        locator = self.ax.xaxis.get_major_locator()
        if isinstance(locator, AutoLocator):
            locator.set_params(nbins=max(1, min(int(most), self.ax.xaxis.get_tick_space(), 9)))
        left, right = sorted(self.ax.get_xlim())
        return np.array([t for t in self.ax.get_xticks() if max(left, 0) <= t <= right])

    def _note(self, text: str, t: float, row: int, shift: float, **style: Any) -> None:
        offset = shift, -self.size * (4.4 + 1.3 * row)
        note = self.ax.annotate(text, (t, 0), offset, ("data", "axes fraction"), "offset points")
        note.set(fontsize=self.size, va="top", annotation_clip=False, **style)
        self.notes.append(note)
