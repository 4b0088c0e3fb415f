"""An explorer as a PNG, for a viewer that runs no code: GitHub, or Jupyter before the first run."""

from __future__ import annotations

import io
import textwrap
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from survlib.explore.engine.scene import Panel, Scene, Slider
from survlib.plot.style import COLORS, STYLE, literal

_LOOKS: dict[str, dict[str, Any]] = {
    "line": {},
    "dashed": {"linestyle": "--"},
    "dotted": {"linestyle": ":"},
    "thin": {"linewidth": 1},
    "thick": {"linewidth": 4, "solid_capstyle": "butt"},
    "dots": {"linestyle": "", "marker": "o"},
    "rings": {"linestyle": "", "marker": "o", "markerfacecolor": "white"},
}


def png(title: str, sliders: dict[str, Slider], scene: Scene) -> bytes:
    layout: list[Any] = []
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
        axes = figure.subplot_mosaic(layout)
        keys: dict[str, Any] = {}
        for index, panel in enumerate(scene.panels):
            keys |= _draw(axes[index], panel)
        figure.suptitle(literal(title), x=0.01, ha="left", weight="bold")
        figure.supxlabel(literal(caption), x=0.01, ha="left", fontsize=10)
        if keys:
            figure.legend(list(keys.values()), list(keys), loc="outside right center")
        file = io.BytesIO()
        figure.savefig(file, format="png", dpi=96)
    return file.getvalue()


def _draw(ax: Axes, panel: Panel) -> dict[str, Any]:
    """Draw a panel, and return its entries for the legend."""
    keys = {}
    for mark in panel.marks:
        color = COLORS[mark.color]
        if mark.kind == "area":
            artists: Any = ax.fill(mark.x, mark.y, color=color, alpha=0.28, linewidth=0)
        else:
            artists = ax.plot(mark.x, mark.y, color=color, **_LOOKS[mark.kind])
        if mark.label:
            keys[literal(mark.label)] = artists[0]
    ax.set_xticks(list(panel.xticks), panel.xticks.values())
    ax.set_yticks(list(panel.yticks), map(literal, panel.yticks.values()))
    ax.set(title=literal(panel.title), xlabel=literal(panel.xlabel))
    ax.set(xlim=panel.xlim, ylim=panel.ylim)
    return keys
