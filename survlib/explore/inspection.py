"""The explorer of interval censoring: what is lost between visits, and what imputing it costs."""

from __future__ import annotations

import numpy as np

from survlib.data.lifetimes import Lifetimes
from survlib.distributions.continuous import Weibull
from survlib.explore.engine.explorer import Explorer
from survlib.explore.engine.scene import (
    BLUE,
    GREY,
    ORANGE,
    Mark,
    Panel,
    Scene,
    Slider,
    segments,
    step_curve,
)
from survlib.nonparametric.estimators import kaplan_meier
from survlib.nonparametric.turnbull import IntervalCurve, turnbull
from survlib.parametric.maximum_likelihood import fit

_TRUTH = Weibull(shape=3, scale=18)
_PLACES = {"no início": 0.0, "no ponto médio": 0.5, "no fim": 1.0}


def inspections() -> Explorer:
    """Compara Turnbull com a imputação, em tempos vistos só em visitas.

    São 200 tempos simulados. Os controles são os meses entre as visitas
    (`gap`) e o ponto do intervalo em que se imputa o evento (`place`).

    Devolve: um explorador, que aparece se for a última linha da célula.
    Veja: capítulo 12.

    Exemplo:
        Pôr o evento no dia da visita exagera a escala:

        >>> figura = sl.explore.inspections()
        >>> print(figura.scene(gap=12).note)
        Forma e escala da Weibull: 3 e 18 na
        verdade; 2.8 e 18.0 com os intervalos;
        3.4 e 24.5 com a imputação.
    """
    generator, grid = np.random.default_rng(4), np.linspace(0, 40, 81)
    life, phase = _TRUTH.sample(200, generator), generator.random(200)

    def draw(gap: int, place: str) -> Scene:
        first = gap * phase  # each patient has a calendar of her own
        right = first + gap * np.ceil((life - first) / gap)
        left = np.maximum(right - gap, 0)
        data = Lifetimes.from_intervals(left, right)
        imputed = Lifetimes(np.maximum(left + _PLACES[place] * (right - left), 0.1))
        marks = [Mark("dotted", grid, _TRUTH.survival(grid), GREY, "verdadeira")]
        marks += step_curve(kaplan_meier(imputed), ORANGE, "imputação", dashed=True)
        marks += _stretches(turnbull(data))
        good, bad = (fit(sample, Weibull).params for sample in (data, imputed))
        return Scene(
            [Panel("Sobrevivência", "Tempo (meses)", (0, 40), (0, 1.04), marks, "full")],
            "Forma e escala da Weibull: 3 e 18 na verdade; "
            f"{good['shape']:.1f} e {good['scale']:.1f} com os intervalos; "
            f"{bad['shape']:.1f} e {bad['scale']:.1f} com a imputação.",
        )

    sliders = {
        "gap": Slider("Meses entre as visitas", (1, 2, 3, 4, 6, 9, 12, 15, 18, 24), 12),
        "place": Slider("Imputar o evento", list(_PLACES), "no fim", str),
    }
    return Explorer("O que se perde entre duas visitas", sliders, draw)


def _stretches(curve: IntervalCurve) -> list[Mark]:
    after = curve.table["survival"].to_numpy()
    before, left, right = np.append(1, after[:-1]), curve.left, curve.right
    x = np.column_stack([left, right, right, left, left, np.nan * left]).ravel()
    y = np.column_stack([before, before, after, after, before, before]).ravel()
    known = segments(np.append(0, right[:-1]), before, left, before)
    return [Mark("area", x, y, BLUE), Mark("thin", x, y), Mark("line", *known, BLUE, "Turnbull")]
