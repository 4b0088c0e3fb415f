"""The explorers of Part I: censoring, and the functions that describe a time."""

from __future__ import annotations

from functools import cache

import numpy as np

from survlib.core.labels import counted
from survlib.distributions.continuous import Exponential, LogLogistic, Weibull
from survlib.distributions.continuous_law import ContinuousLaw
from survlib.distributions.discrete import discretize
from survlib.distributions.poly_hazard import PolyHazard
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
    segments,
    staircase,
    under,
)

SHAPES = ("constante", "crescente", "decrescente", "unimodal", "banheira", "multimodal")


def censoring() -> Explorer:
    """Mostra como a data de encerramento de um estudo cria censuras.

    São dez pacientes inventados, recrutados ao longo de um ano. O controle
    `end` é o mês em que o estudo termina.

    Devolve: um explorador, que aparece se for a última linha da célula.
    Veja: capítulo 1.

    Exemplo:
        Em um estudo curto, as duas médias ingênuas ficam muito abaixo da
        verdadeira:

        >>> figura = sl.explore.censoring()
        >>> print(figura.scene(end=12).note)
        2 eventos e 8 censuras. Média verdadeira:
        16.6 meses.
        Média só dos eventos: 5.0. Média de todos
        os tempos anotados: 5.6.
    """
    entry = np.array([0, 1, 2, 3, 4, 6, 7, 9, 10, 11])
    life = np.array([7, 26, 13, 3, 30, 11, 21, 5, 35, 15])
    dropout = np.where(entry == 4, 12, np.inf)  # the fifth moves away after a year
    row = np.arange(10, 0, -1)
    names = {float(r): str(11 - r) for r in row}

    def draw(end: int) -> Scene:
        time = np.minimum(life, np.minimum(dropout, end - entry))
        event = time == life

        def lines(start: np.ndarray) -> list[Mark]:
            stop = start + time
            return [
                Mark("dotted", *segments(stop, row, start + life, row), GREY, "não observado"),
                Mark("line", *segments(start, row, stop, row)),
                Mark("dots", stop[event], row[event], BLUE, "evento"),
                Mark("rings", stop[~event], row[~event], BLUE, "censura"),
            ]

        closing = Mark("dashed", [end, end], [0, 11], ORANGE, "fim do estudo")
        calendar = [closing, *lines(entry)]
        box = (0, 49), (0.3, 10.7)
        return Scene(
            [
                Panel("Pacientes no calendário", "Mês do estudo", *box, calendar, rows=names),
                Panel(
                    "Os mesmos, alinhados",
                    "Meses desde a entrada",
                    *box,
                    lines(0 * entry),
                    rows=names,
                ),
            ],
            f"{counted(event.sum(), 'evento', 'eventos')} e "
            f"{counted((~event).sum(), 'censura', 'censuras')}. "
            f"Média verdadeira: {life.mean():.1f} meses.\n"
            f"Média só dos eventos: {time[event].mean():.1f}. "
            f"Média de todos os tempos anotados: {time.mean():.1f}.",
        )

    slider = Slider("Fim do estudo", range(12, 49, 2), 24, "mês {}".format)
    return Explorer("Quando o estudo termina?", {"end": slider}, draw)


@cache
def shaped_law(shape: str, strength: float = 3) -> ContinuousLaw:
    """A law with one of the six shapes of hazard over 0 ≤ t ≤ 10, the sharper the stronger."""
    late = Weibull(shape=3 + strength, scale=9)
    early_peak = LogLogistic(shape=1.6 + strength / 5, scale=1.8)
    return {
        "constante": Exponential(10 / strength),
        "crescente": Weibull(shape=1 + strength / 2, scale=7),
        "decrescente": Weibull(shape=1 / (1 + strength / 4), scale=4),
        "unimodal": LogLogistic(shape=1.5 + strength / 2, scale=3),
        "banheira": PolyHazard(Weibull(shape=1 / (1 + strength / 4), scale=9), late),
        "multimodal": PolyHazard(early_peak, LogLogistic(shape=7 + strength, scale=7)),
    }[shape]


def hazard_shapes() -> Explorer:
    """Mostra as seis formas do risco, em f, S, h e H, lado a lado.

    Os controles são a forma (`shape`), o quanto ela é realçada (`strength`)
    e o instante em que as funções são lidas (`t`).

    Devolve: um explorador, que aparece se for a última linha da célula.
    Veja: capítulo 2.

    Exemplo:
        >>> figura = sl.explore.hazard_shapes()
        >>> print(figura.scene(shape="constante").note)
        H(4) = 1.200 e S(4) = exp(−H) = 0.301
        h(4) = 0.300 e f(4) = h × S = 0.090
    """
    grid = np.concatenate([[0.005, 0.02, 0.05], np.arange(1, 101) / 10])

    def draw(shape: str, strength: int, t: int) -> Scene:
        law, before, after = shaped_law(shape, strength), grid[grid <= t], grid[grid >= t]
        f, s, h, big_h = law.density, law.survival, law.hazard, law.cumulative_hazard
        panels = [
            ("Risco h(t)", h, 2, Mark("area", *under(before, h(before)), ORANGE, "área = H(t)")),
            ("Risco acumulado H(t)", big_h, 8, Mark("thick", [t, t], [0, big_h(t)], ORANGE)),
            ("Densidade f(t)", f, 0.6, Mark("area", *under(after, f(after)), GREEN, "área = S(t)")),
            ("Sobrevivência S(t)", s, 1.02, Mark("thick", [t, t], [0, s(t)], GREEN)),
        ]
        return Scene(
            [
                Panel(
                    title,
                    "Tempo",
                    (0, 10),
                    (0, top),
                    [mark, Mark("line", grid, of(grid))],
                    "quarter",
                )
                for title, of, top, mark in panels
            ],
            f"H({t}) = {big_h(t):.3f} e S({t}) = exp(−H) = {s(t):.3f}\n"
            f"h({t}) = {h(t):.3f} e f({t}) = h × S = {f(t):.3f}",
        )

    sliders = {
        "shape": Slider("Forma do risco", SHAPES, "banheira", str),
        "strength": Slider("Realce", range(1, 6), 3),
        "t": Slider("Instante t", range(1, 10), 4),
    }
    return Explorer("Quatro retratos da mesma distribuição", sliders, draw)


def discretization() -> Explorer:
    """Mostra um tempo de Weibull contado em períodos.

    Os controles são a duração do período, em meses (`width`), e a forma da
    Weibull (`shape`).

    Devolve: um explorador, que aparece se for a última linha da célula.
    Veja: capítulo 3.

    Exemplo:
        Com períodos curtos, S = exp(−H) quase vale, como em tempo contínuo:

        >>> figura = sl.explore.discretization()
        >>> print(figura.scene(width=0.5).note)
        Ao fim de 12 meses, S = 0.368 e
        exp(−H) = 0.378.
        O maior risco em um período é 0.152.
    """
    grid = np.linspace(0, 24, 97)

    def draw(width: float, shape: float) -> Scene:
        law = Weibull(shape=shape, scale=12)
        periods = discretize(Weibull(shape=shape, scale=12 / width))
        k = np.arange(24 / width)
        ends = np.append(0, (k + 1) * width)
        exact = np.append(1, periods.survival(k))
        approximate = np.append(1, np.exp(-periods.cumulative_hazard(k)))
        curves = [
            Mark("thin", grid, law.survival(grid), GREY, "tempo contínuo"),
            Mark("line", *staircase(ends, exact, 24), BLUE, "S discreta"),
            Mark("dashed", *staircase(ends, approximate, 24), ORANGE, "exp(−H) discreta"),
        ]
        hazard, middle = periods.hazard(k), (k + 0.5) * width
        bars = [Mark("thick", *segments(middle, 0, middle, hazard))]
        year = round(12 / width)
        return Scene(
            [
                Panel("Sobrevivência", "Meses", (0, 24), (0, 1.02), curves),
                Panel("Risco de cada período", "Meses", (0, 24), (0, 1.02), bars),
            ],
            f"Ao fim de 12 meses, S = {exact[year]:.3f} e exp(−H) = {approximate[year]:.3f}.\n"
            f"O maior risco em um período é {hazard.max():.3f}.",
        )

    sliders = {
        "width": Slider("Período, em meses", (0.5, 1, 2, 3, 4, 6, 12), 4),
        "shape": Slider("Forma da Weibull", (0.5, 1, 2, 3), 2),
    }
    return Explorer("O mesmo tempo, contado em períodos", sliders, draw)
