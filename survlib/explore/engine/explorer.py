"""One definition, two displays: a function from slider values to a scene."""

from __future__ import annotations

import os
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

from survlib.core.environment import STATIC_SITE
from survlib.core.errors import DataError
from survlib.explore.engine import live, static, still
from survlib.explore.engine.scene import Scene, Slider, positions


@dataclass(frozen=True, repr=False)
class Explorer:
    """Leave it as the last line of a cell, and it shows itself."""

    title: str
    sliders: dict[str, Slider]
    draw: Callable[..., Scene]
    slow: bool = False
    """Where a scene takes a simulation, Jupyter computes them all before the first move."""

    def scene(self, **values: object) -> Scene:
        """The scene at the given values; the other sliders stay where they start."""
        initial = {name: slider.initial for name, slider in self.sliders.items()}
        if unknown := values.keys() - initial.keys():
            raise DataError(f"Não há controle {min(unknown)!r}. Há: {', '.join(initial)}.")
        return self.draw(**initial | values)

    def __repr__(self) -> str:
        """The key numbers, so that nbval, which ignores pictures, still checks something."""
        return "\n".join([self.title, *map(str, self.sliders.values()), self.scene().note])

    def _repr_mimebundle_(self, **_: object) -> dict[str, object]:
        """Widgets where they work; on the site and in Colab, every frame and a script."""
        bundle: dict[str, object] = {"text/plain": repr(self)}
        if os.environ.get(STATIC_SITE) or not live.is_available():
            return bundle | {"text/html": static.page(self.title, self.sliders, self.draw)}
        draw = _precomputed(self.draw, self.sliders) if self.slow else self.draw
        widget = live.widget(self.title, self.sliders, draw)
        picture = still.png(self.title, self.sliders, self.scene())
        return widget._repr_mimebundle_() | bundle | {"image/png": picture}


def _precomputed(draw: Callable[..., Scene], sliders: dict[str, Slider]) -> Callable[..., Scene]:
    remembered = cache(draw)
    for values in positions(sliders):
        remembered(**values)
    return remembered
