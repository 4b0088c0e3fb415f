"""The explorer of a prior: how hard it pulls the posterior, and where Lindley's formula fails."""

from __future__ import annotations

import numpy as np
from scipy.special import gammaln

from survlib.core.arguments import Array
from survlib.core.errors import FitError, without_warnings
from survlib.data.datasets import load
from survlib.explore.engine.explorer import Explorer
from survlib.explore.engine.scene import BLUE, GREY, ORANGE, Mark, Panel, Scene, Slider, under
from survlib.inference.bayes import VAGUE, posterior
from survlib.inference.posterior import Posterior

_EDGES = np.linspace(0, 3.5, 101)
_SHAPES = (_EDGES[1:] + _EDGES[:-1]) / 2


def prior() -> Explorer:
    """Mostra o quanto a priori puxa a posteriori da forma da Weibull.

    A priori da forma é uma gama, e a da taxa é vaga. Os controles são a
    média (`mean`) e a força (`strength`) da primeira.

    Devolve: um explorador, que aparece se for a última linha da célula.
    Veja: capítulo 13.

    Exemplo:
        Uma priori forte, de média 2.5, prevalece sobre os dados:

        >>> figura = sl.explore.prior()
        >>> print(figura.scene(strength=120).note)
        Priori Gama(120; 48). Média a posteriori:
        2.10, com HPD de 95% de 1.77 a 2.41.
        A aproximação de Lindley dá 3.20.
    """
    data = load("interval_weibull")
    alone = _density(posterior(data, seed=1, draws=20_000))

    def draw(mean: float, strength: int) -> Scene:
        a, b = strength, strength / mean
        result = posterior(data, (a, b), VAGUE, seed=1, draws=4000)
        low, high = result.intervals().loc["shape", ["low", "high"]]
        before = np.exp(a * np.log(b) - gammaln(a) + (a - 1) * np.log(_SHAPES) - b * _SHAPES)
        density = _density(result)
        marks = [
            Mark("dashed", _SHAPES, before, ORANGE, "priori"),
            Mark("dotted", _SHAPES, alone, GREY, "só os dados"),
            Mark("area", *under(_SHAPES, density), BLUE, "posteriori"),
            Mark("line", _SHAPES, density, BLUE),
            Mark("thick", [low, high], [0.06, 0.06], BLUE),
        ]
        try:
            with without_warnings():
                lindley = f"{posterior(data, (a, b), VAGUE, 'lindley').params['shape']:.2f}"
        except FitError:
            lindley = "uma média impossível"
        return Scene(
            [Panel("Densidade", "Forma α", (0, 3.5), (0, 5), marks, "full")],
            f"Priori Gama({a}; {b:.3g}). Média a posteriori: {result.params['shape']:.2f}, com "
            f"HPD de 95% de {low:.2f} a {high:.2f}.\nA aproximação de Lindley dá {lindley}.",
        )

    sliders = {
        "strength": Slider("Força da priori, a", (1, 2, 4, 8, 15, 30, 60, 120), 15),
        "mean": Slider("Média da priori", (0.75, 1, 1.5, 2, 2.5), 2.5),
    }
    return Explorer("A priori contra os dados", sliders, draw, slow=True)


def _density(result: Posterior) -> Array:
    draws = result.draws
    return np.histogram(draws["shape"], _EDGES, weights=draws["weight"])[0] / _EDGES[1]
