"""A scene as HTML and SVG, the same for Jupyter and for the site.

The markup comes in fragments, so that the site stores once what several frames share. Lines are
drawn on a 1000 × 1000 grid that stretches to the panel; text and dots are placed in percentages,
and so keep their size on any screen.
"""

from __future__ import annotations

import html
from importlib.resources import files

import numpy as np
from numpy.typing import ArrayLike

from survlib.core.arguments import Array
from survlib.core.labels import escape
from survlib.core.palette import COLORS
from survlib.explore.engine.scene import Mark, Panel, Scene

STYLE = "<style>{}{}</style>".format(
    files("survlib.explore.engine").joinpath("explorer.css").read_text(encoding="utf-8"),
    "".join(f".sl-c{index}{{--c:{color}}}" for index, color in enumerate(COLORS)),
)


def fragments(scene: Scene) -> list[str]:
    keys = "".join(f"<span>{_key(mark)}{escape(mark.label)}</span>" for mark in scene.legend)
    parts = [f'<div class="sl-legend">{keys}</div><div class="sl-panels">']
    for panel in scene.panels:
        parts.append(_frame(panel))
        parts += (_mark(mark, panel) for mark in panel.marks)
        parts.append(f'</svg></div><div class="sl-xlabel">{escape(panel.xlabel)}</div></div>')
    return [*parts, "</div>"]


def note(scene: Scene) -> str:
    return "<br>".join(map(escape, scene.note.splitlines()))


def _key(mark: Mark) -> str:
    if mark.kind in ("dots", "rings"):
        shape = '<circle cx="12" cy="6" r="4"/>'
    else:
        shape = '<path d="M0 0h24v12h-24z"/>' if mark.kind == "area" else '<path d="M0 6h24"/>'
    return f'<svg class="sl-{mark.kind} sl-c{mark.color}" width="24" height="12">{shape}</svg>'


def _frame(panel: Panel) -> str:
    axes = []
    for value, text in panel.xticks.items():
        x = f"{_scaled(value, panel.xlim) / 10:.1f}%"
        axes.append(f'<line x1="{x}" x2="{x}" y2="100%"/>')
        axes.append(f'<text x="{x}" y="100%" dy="15" text-anchor="middle">{text}</text>')
    for value, text in panel.yticks.items():
        y = f"{100 - _scaled(value, panel.ylim) / 10:.1f}%"
        axes.append(f'<line y1="{y}" y2="{y}" x2="100%"/>')
        axes.append(f'<text x="-5" y="{y}" dy="4" text-anchor="end">{html.escape(text)}</text>')
    margin = 6 + 7 * max([4, *map(len, panel.yticks.values())])
    return (
        f'<div class="sl-panel sl-{panel.size}"><div class="sl-ylabel">{escape(panel.title)}</div>'
        f'<div class="sl-plot" style="margin-left:{margin}px"><svg>'
        f'<g class="sl-axes">{"".join(axes)}</g>'
    )


def _mark(mark: Mark, panel: Panel) -> str:
    x, y = _scaled(mark.x, panel.xlim), 1000 - _scaled(mark.y, panel.ylim)
    classes = f'class="sl-{mark.kind} sl-c{mark.color}"'
    if mark.kind in ("dots", "rings"):
        dots = (
            f'<circle cx="{a / 10:.1f}%" cy="{b / 10:.1f}%" r="4"/>'
            for a, b in zip(np.ravel(x), np.ravel(y), strict=True)
            if 0 <= a <= 1000 and 0 <= b <= 1000
        )
        return f"<g {classes}>{''.join(dots)}</g>"
    stretch = 'viewBox="0 0 1000 1000" preserveAspectRatio="none"'
    return f'<svg {classes} {stretch}><path d="{_path(x, y)}"/></svg>'


def _scaled(values: ArrayLike, limits: tuple[float, float]) -> Array:
    low, high = limits
    return np.clip(np.rint(1000 * (np.asarray(values, float) - low) / (high - low)), -9000, 9000)


def _path(x: Array, y: Array) -> str:
    """Whole-number moves from each point to the next, which compress well."""
    moves: list[str] = []
    last = None
    for a, b in zip(x.tolist(), y.tolist(), strict=True):
        if a != a or b != b:  # NaN lifts the pen
            last = None
            continue
        point = int(a), int(b)
        if last is None:
            moves.append(f"M{point[0]} {point[1]}")
        elif point != last:
            moves.append(f"l{point[0] - last[0]} {point[1] - last[1]}")
        last = point
    return "".join(moves)
