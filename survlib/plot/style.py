"""The look of every figure."""

from __future__ import annotations

from typing import Any

import matplotlib.pyplot as plt
from cycler import cycler
from matplotlib.axes import Axes
from matplotlib.ticker import AutoLocator

# After Okabe and Ito's palette for colour-blind readers, moved to tones that show on white and
# on black. Each colour also has its own dashes.
COLORS = ("#1F7FC4", "#D55E00", "#009E73", "#B8569A", "#B38600", "#7A7F87")
DASHES = ("-", "--", "-.", ":", (0, (6, 1, 1, 1, 1, 1)), (0, (8, 3)))

STYLE: dict[Any, Any] = {
    "axes.axisbelow": True,
    "axes.edgecolor": "#7A7F87",
    "axes.grid": True,
    "axes.prop_cycle": cycler(color=COLORS),
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlelocation": "left",
    "axes.titlesize": "medium",
    "figure.constrained_layout.h_pad": 0.08,
    "figure.constrained_layout.use": True,
    "figure.dpi": 130,
    "figure.figsize": (5.6, 3.6),
    "font.size": 11.5,
    "grid.color": "#E6E8EB",
    "legend.frameon": False,
    "lines.linewidth": 1.9,
}


def use_style() -> None:
    """Give every later Matplotlib figure the look of the book, your own figures included."""
    plt.rcParams.update(STYLE)


def axes_or_new(ax: Axes | None, height: float = 3.6) -> Axes:
    if ax is None:
        with plt.rc_context(STYLE):
            ax = plt.subplots(figsize=(5.6, height))[1]
    for axis in (ax.xaxis, ax.yaxis):
        if isinstance(ticks := axis.get_major_locator(), AutoLocator):
            ticks.set_params(steps=[1, 2, 5, 10])  # no ticks at 2.5 or 7.5
    return ax


def pen(index: int) -> dict[str, Any]:
    return {"color": COLORS[index % len(COLORS)], "linestyle": DASHES[index % len(DASHES)]}


def literal(text: object) -> str:
    """Keep a user's text as it is: Matplotlib reads $...$ as a formula, and hides _names."""
    escaped = str(text).replace("$", r"\$")
    return " " + escaped if escaped.startswith("_") else escaped


def legend(ax: Axes) -> Axes:
    """Put the legend above the plot, where it covers no curve, in as many columns as fit."""
    handles, labels = ax.get_legend_handles_labels()
    if labels:
        room = 11 * ax.get_position().width * ax.figure.bbox.width / ax.figure.dpi  # in letters
        most = max(1, int(room // (max(map(len, labels)) + 5)))
        rows = -(-len(labels) // most)
        columns = -(-len(labels) // rows)
        by_rows = sorted(range(len(labels)), key=lambda i: i % columns)  # Matplotlib fills columns
        ax.legend(
            [handles[i] for i in by_rows],
            [labels[i] for i in by_rows],
            loc="lower left",
            bbox_to_anchor=(0, 1),
            ncols=columns,
            frameon=False,
            borderaxespad=0.1,
            borderpad=0.2,
            columnspacing=1.2,
            handlelength=1.8,
            handletextpad=0.5,
            labelspacing=0.25,
        )
    return ax
