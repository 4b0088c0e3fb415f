"""The explorers of a likelihood: a point on it, and the curve that this point draws on the data."""

from __future__ import annotations

from functools import cache
from typing import cast

import numpy as np
from contourpy import contour_generator
from scipy.special import chdtri

from survlib.core.arguments import Array
from survlib.core.labels import time_axis
from survlib.data.datasets import load
from survlib.data.lifetimes import Lifetimes
from survlib.distributions.continuous import Exponential, Weibull
from survlib.explore.engine.explorer import Explorer
from survlib.explore.engine.scene import (
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    Mark,
    Panel,
    Scene,
    Slider,
    step_curve,
)
from survlib.nonparametric.estimators import kaplan_meier
from survlib.parametric.lifetime_fit import Fit
from survlib.parametric.maximum_likelihood import fit


def exponential_likelihood() -> Explorer:
    """Mostra a verossimilhança da vida média, no modelo exponencial.

    Os controles são a vida média (`mean`) e a duração do ensaio (`end`), em
    horas. Quanto mais longo o ensaio, mais estreito o pico.

    Devolve: um explorador, que aparece se for a última linha da célula.
    Veja: capítulo 8.

    Exemplo:
        >>> figura = sl.explore.exponential_likelihood()
        >>> print(figura.scene(mean=20).note)
        25 falhas em 376 horas de teste: o máximo
        está em λ = 15.04.
        Com λ = 20, ℓ fica 0.93 abaixo do máximo.
    """
    data = load("electronic_equipment")
    means, grid = np.geomspace(4, 45, 90), np.linspace(0, 45, 46)

    @cache
    def stopped_at(end: int) -> tuple[Fit, list[Mark]]:
        seen = Lifetimes(np.minimum(data.time, end), data.event & (data.time <= end))
        return fit(seen, Exponential), step_curve(kaplan_meier(seen), BLUE, "Kaplan–Meier")

    def draw(mean: int, end: int) -> Scene:
        best, steps = stopped_at(end)
        seen = best.data
        here = fit(seen, Exponential, {"scale": mean})
        events, total = seen.event.sum(), seen.time.sum()
        drop = -events * np.log(means) - total / means - best.loglik
        hill = [
            Mark("dotted", [0, 45], [-chdtri(1, 0.05) / 2] * 2, GREY, "corte de 95%"),
            Mark("line", means, drop, GREEN),
            Mark("dots", [mean], [max(here.loglik - best.loglik, -12)], ORANGE),
        ]
        model = Mark("dashed", grid, here.distribution.survival(grid), ORANGE, "exponencial")
        return Scene(
            [
                Panel("ℓ(λ) menos o máximo", "Vida média λ (horas)", (0, 45), (-12, 0.5), hill),
                Panel("Sobrevivência", time_axis(data.unit), (0, 45), (0, 1.04), [*steps, model]),
            ],
            f"{events} falhas em {total:.0f} horas de teste: "
            f"o máximo está em λ = {best.params['scale']:.2f}.\n"
            f"Com λ = {mean}, ℓ fica {best.loglik - here.loglik:.2f} abaixo do máximo.",
        )

    sliders = {
        "mean": Slider("Vida média λ", range(6, 41), 25, "{} horas".format),
        "end": Slider("Duração do ensaio", (2, 4, 8, 12, 20, 42), 42, "{} horas".format),
    }
    return Explorer("Qual vida média explica melhor os dados?", sliders, draw)


def likelihood() -> Explorer:
    """Mostra a verossimilhança da Weibull, em curvas de nível.

    Os controles, a forma (`shape`) e a escala (`scale`), movem um ponto
    nesse mapa e a curva que ele desenha sobre os dados.

    Devolve: um explorador, que aparece se for a última linha da célula.
    Veja: capítulo 9.

    Exemplo:
        >>> figura = sl.explore.likelihood()
        >>> print(figura.scene(shape=5, scale=114).note)
        ℓ = -67.76, ou 0.17 abaixo do máximo:
        dentro da região de 95%.
    """
    data = load("film_7kva")
    best, steps = fit(data, Weibull), step_curve(kaplan_meier(data), BLUE, "Kaplan–Meier")
    shapes, scales, grid = (
        np.linspace(0.5, 11.5, 60),
        np.linspace(85, 145, 60),
        np.arange(0, 181, 2),
    )
    surface = [
        [np.log(Weibull(shape=a, scale=b).density(data.time) + 1e-300).sum() for b in scales]
        for a in shapes
    ]
    lines = contour_generator(scales, shapes, best.loglik - np.array(surface))
    cut = chdtri(2, 0.05) / 2

    def outline(drop: float) -> tuple[np.ndarray, np.ndarray]:
        parts = cast("list[Array]", lines.lines(drop))
        x, y = np.vstack([np.vstack([part, [np.nan] * 2]) for part in parts]).T
        return x, y

    contours = [Mark("thin", *outline(drop), GREY) for drop in (0.5, 1.5, 6, 10, 20)]
    contours.append(Mark("line", *outline(cut), GREEN, "região de 95%"))
    contours.append(Mark("rings", [best.params["scale"]], [best.params["shape"]], GREEN, "máximo"))

    def draw(shape: float, scale: int) -> Scene:
        here = fit(data, Weibull, {"shape": shape, "scale": scale})
        drop, point = best.loglik - here.loglik, Mark("dots", [scale], [shape], ORANGE)
        curve = Mark("dashed", grid, here.distribution.survival(grid), ORANGE, "Weibull")
        return Scene(
            [
                Panel("Forma α", "Escala λ (horas)", (85, 145), (0.5, 11.5), [*contours, point]),
                Panel("Sobrevivência", time_axis(data.unit), (0, 180), (0, 1.04), [*steps, curve]),
            ],
            f"ℓ = {here.loglik:.2f}, ou {drop:.2f} abaixo do máximo: "
            f"{'dentro' if drop < cut else 'fora'} da região de 95%.",
        )

    sliders = {
        "shape": Slider("Forma α", [k / 2 for k in range(2, 23)], 2.0),
        "scale": Slider("Escala λ", range(90, 141, 2), 100, "{} horas".format),
    }
    return Explorer("Suba o morro da verossimilhança", sliders, draw)
