"""One definition, two displays: a function from slider values to a scene."""

from __future__ import annotations

import os
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

from survlib.core.environment import STATIC_SITE
from survlib.core.errors import DataError
from survlib.explore.engine import live, static
from survlib.explore.engine.scene import Scene, Slider, positions


@dataclass(frozen=True, repr=False)
class Explorer:
    """Uma figura com controles, que aparece na última linha de uma célula.

    Atributos:
        title: o título.
        sliders: o dicionário dos controles.
        draw: a função que monta um quadro, dados os valores de todos os
            controles.
        slow: se é `True`, o Jupyter calcula todos os quadros antes de mostrar
            os controles.

    Veja: abertura do livro.

    Exemplo:
        >>> figura = sl.explore.intervals()
        >>> list(figura.sliders)
        ['n', 'level', 't']
    """

    title: str
    sliders: dict[str, Slider]
    draw: Callable[..., Scene]
    slow: bool = False

    def scene(self, **values: object) -> Scene:
        """Monta o quadro que corresponde a certos valores dos controles.

        Parâmetros:
            **values: os valores, pelo nome de cada controle. Os outros ficam na
                posição inicial.

        Devolve: o quadro, cujo texto fica no atributo `note`.
        """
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
        from survlib.explore.engine import still  # with Matplotlib, which a page does without

        draw = _precomputed(self.draw, self.sliders) if self.slow else self.draw
        widget = live.widget(self.title, self.sliders, draw)
        picture = still.png(self.title, self.sliders, self.scene())
        return widget._repr_mimebundle_() | bundle | {"image/png": picture}


def _precomputed(draw: Callable[..., Scene], sliders: dict[str, Slider]) -> Callable[..., Scene]:
    remembered = cache(draw)
    for values in positions(sliders):
        remembered(**values)
    return remembered
