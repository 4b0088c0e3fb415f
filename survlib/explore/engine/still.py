"""An explorer as a PNG, for a viewer that runs no code: GitHub, or Jupyter before the first run."""

from __future__ import annotations

import io
import textwrap

import matplotlib
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from survlib.core.palette import COLORS, STYLE
from survlib.explore.engine.scene import Panel, Scene, Slider
from survlib.plot.style import literal

_LOOKS: dict[str, dict[str, str | float]] = {
    "line": {},
    "dashed": {"linestyle": "--"},
    "dotted": {"linestyle": ":"},
    "thin": {"linewidth": 1},
    "thick": {"linewidth": 4, "solid_capstyle": "butt"},
    "dots": {"linestyle": "", "marker": "o"},
    "rings": {"linestyle": "", "marker": "o", "markerfacecolor": "white"},
}


def png(title: str, sliders: dict[str, Slider], scene: Scene) -> bytes:
    layout: list[list[int]] = []
    for index, panel in enumerate(scene.panels):
        if panel.size != "full" and layout and len(layout[-1]) == 1:
            layout[-1].append(index)
        else:
            layout.append([index] * (2 if panel.size == "full" else 1))
    layout[-1] = (layout[-1] * 2)[:2]

    values = "; ".join(map(str, sliders.values()))
    lines = [values, *scene.note.splitlines(), "Execute a célula para mover os controles."]
    caption = "\n".join(textwrap.fill(line, 100) for line in lines)
    with matplotlib.rc_context(STYLE | {"font.size": 10}):
        figure = Figure(figsize=(8, 1.6 + 2.3 * len(layout)))
        axes = figure.subplot_mosaic(layout)  # type: ignore[arg-type]
        keys: dict[str, Artist] = {}
        for index, panel in enumerate(scene.panels):
            keys |= _draw(axes[index], panel)
        figure.suptitle(literal(title), x=0.01, ha="left", weight="bold")
        figure.supxlabel(literal(caption), x=0.01, ha="left", fontsize=10)
        if keys:
            figure.legend(list(keys.values()), list(keys), loc="outside right center")
        file = io.BytesIO()
        figure.savefig(file, format="png", dpi=96)
    return file.getvalue()


def _draw(ax: Axes, panel: Panel) -> dict[str, Artist]:
    """Draw a panel, and return its entries for the legend."""
    keys: dict[str, Artist] = {}
    for mark in panel.marks:
        color = COLORS[mark.color]
        if mark.kind == "area":
            artist: Artist = ax.fill(mark.x, mark.y, color=color, alpha=0.28, linewidth=0)[0]
        else:
            (artist,) = ax.plot(mark.x, mark.y, color=color)
            artist.set(**_LOOKS[mark.kind])
        if mark.label:
            keys[literal(mark.label)] = artist
    ax.set_xticks(list(panel.xticks), panel.xticks.values())
    ax.set_yticks(list(panel.yticks), map(literal, panel.yticks.values()))
    ax.set(title=literal(panel.title), xlabel=literal(panel.xlabel))
    ax.set(xlim=panel.xlim, ylim=panel.ylim)
    return keys
