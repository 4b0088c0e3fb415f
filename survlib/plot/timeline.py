"""The data themselves: a line for each subject."""

import numpy as np
from matplotlib.axes import Axes

from survlib.data.lifetimes import Lifetimes, check_lifetimes
from survlib.labels import time_axis
from survlib.plot.style import COLORS, axes_or_new, legend, literal


def timeline(data: Lifetimes, *, ax: Axes | None = None) -> Axes:
    """Draw each time as a line that ends in ● for an event and in ○ for a censoring."""
    check_lifetimes(data)
    ax = axes_or_new(ax, height=min(2.2 + 0.065 * len(data), 6))
    samples = [data[name] for name in data.groups] or [data]
    top, middles = 1, []
    for index, sample in enumerate(samples):
        order = np.lexsort((~sample.event, sample.time))
        time, event, rows = sample.time[order], sample.event[order], top + np.arange(len(sample))
        color = COLORS[index % len(COLORS)]
        ax.hlines(rows, 0, time, color=color, linewidth=1.3)
        ax.plot(time[event], rows[event], "o", color=color, markersize=5)
        ax.plot(time[~event], rows[~event], "o", color=color, markersize=5, mfc="white")
        middles.append(rows.mean())
        top += len(sample) + 2
    ax.plot([], [], "o", color="#444444", label="evento")
    ax.plot([], [], "o", color="#444444", mfc="white", label="censura")
    if len(samples) > 1:
        ax.set_yticks(middles, [literal(name) for name in data.groups], rotation=90, va="center")
    else:
        ax.set_yticks([])
    ax.set(xlabel=literal(time_axis(data.unit)), ylabel="Indivíduos", ylim=(top - 2, 0))
    ax.set_xlim(left=0)
    ax.tick_params(axis="y", length=0)
    ax.grid(visible=False, axis="y")
    return legend(ax)
