"""An explorer in Jupyter: ipywidgets sliders that redraw the SVG."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from survlib.core.labels import escape
from survlib.explore.engine import svg
from survlib.explore.engine.scene import Scene, Slider

if TYPE_CHECKING:
    import ipywidgets


def is_available() -> bool:
    """Whether widgets can be shown as part of a result, which came with ipywidgets 8."""
    try:
        import ipywidgets
    except ImportError:
        return False
    return hasattr(ipywidgets.VBox, "_repr_mimebundle_")


def widget(title: str, sliders: dict[str, Slider], draw: Callable[..., Scene]) -> ipywidgets.VBox:
    import ipywidgets

    heading = ipywidgets.HTML(f'{svg.STYLE}<div class="sl-title">{escape(title)}</div>')
    picture, note = ipywidgets.HTML(), ipywidgets.HTML()
    controls = {
        name: ipywidgets.SelectionSlider(
            description=slider.label,
            options=list(zip(slider.texts, slider.options, strict=True)),
            index=slider.start,
            layout={"width": "auto"},
        )
        for name, slider in sliders.items()
    }

    def redraw(_: object = None) -> None:
        scene = draw(**{name: control.value for name, control in controls.items()})
        picture.value = f'<div class="sl-picture">{"".join(svg.fragments(scene))}</div>'
        note.value = f'<div class="sl-note">{svg.note(scene)}</div>'

    for control in controls.values():
        control.observe(redraw, names="value")
    redraw()
    return ipywidgets.VBox([heading, picture, *controls.values(), note]).add_class("sl-explorer")
