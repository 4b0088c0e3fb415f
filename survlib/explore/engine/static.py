"""An explorer for a page without a kernel: every frame precomputed, and a script to pick one."""

from __future__ import annotations

import html
import json
from collections.abc import Callable
from importlib.resources import files

from survlib.core.labels import escape
from survlib.explore.engine import svg
from survlib.explore.engine.scene import Scene, Slider, positions

SCRIPT = files("survlib.explore.engine").joinpath("explorer.js").read_text(encoding="utf-8")


def page(title: str, sliders: dict[str, Slider], draw: Callable[..., Scene]) -> str:
    """Self-contained HTML. The first frame is in the markup too, so it shows without scripts."""
    pool: dict[str, int] = {}
    frames = []
    for values in positions(sliders):
        scene = draw(**values)
        parts = [svg.note(scene), *svg.fragments(scene)]
        frames.append([pool.setdefault(part, len(pool)) for part in parts])
    content = {"pool": list(pool), "frames": frames, "texts": [s.texts for s in sliders.values()]}
    data = json.dumps(content, ensure_ascii=False, separators=(",", ":")).replace("<", r"\u003c")

    first = draw(**{name: slider.initial for name, slider in sliders.items()})
    name = html.escape(title)
    return (
        f'<div class="sl-explorer" role="group" aria-label="{name}">{svg.STYLE}'
        f'<div class="sl-title">{escape(title)}</div>'
        f'<div class="sl-picture" role="img" aria-label="{name}: gráfico descrito abaixo">'
        f"{''.join(svg.fragments(first))}</div>"
        f'<div class="sl-controls">{"".join(map(_control, sliders.values()))}</div>'
        f'<div class="sl-note" aria-live="polite">{svg.note(first)}</div>'
        f'<script class="sl-frames" type="application/json">{data}</script>'
        f"<script>{SCRIPT}</script></div>"
    )


def _control(slider: Slider) -> str:
    return (
        f"<label>{escape(slider.label)}: <b>"
        f"{escape(slider.texts[slider.start])}</b>"
        f'<input type="range" autocomplete="off" aria-label="{html.escape(slider.label)}" '
        f'min="0" max="{len(slider.options) - 1}" value="{slider.start}"></label>'
    )
