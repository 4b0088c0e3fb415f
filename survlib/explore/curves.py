"""The explorers of estimated curves: reading them, building them, and trusting them."""

from __future__ import annotations

from functools import cache

import numpy as np

from survlib.core.estimate import normal_quantile
from survlib.core.labels import brief, percent, time_axis
from survlib.data.datasets import load
from survlib.data.lifetimes import Lifetimes
from survlib.distributions.continuous import Exponential, Weibull
from survlib.explore.engine.explorer import Explorer
from survlib.explore.engine.scene import (
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    PURPLE,
    Mark,
    Panel,
    Scene,
    Slider,
    segments,
    staircase,
    step_curve,
)
from survlib.nonparametric.estimators import kaplan_meier, nelson_aalen

_TRUTH = Weibull(shape=1.5, scale=10)
_GRID = np.linspace(0, 30, 91)
_TRUE_CURVE = Mark("thin", _GRID, _TRUTH.survival(_GRID), GREY, "verdadeira")


@cache
def _simulated(n: int) -> Lifetimes:
    """The first n of one long censored sample, so that a larger n extends a smaller one."""
    life, dropout = _TRUTH.sample(n, seed=9), Exponential(30).sample(n, seed=10)
    return Lifetimes(np.minimum(life, dropout), life <= dropout)


def reading_curves() -> Explorer:
    """Mostra duas curvas de sobrevivência, lidas em um tempo móvel.

    Os dados são os do estudo de mastectomia. O controle `years` é o número
    de anos desde a cirurgia.

    Devolve: um explorador, que aparece se for a última linha da célula.
    Veja: abertura do livro.

    Exemplo:
        >>> figura = sl.explore.reading_curves()
        >>> print(figura.scene(years=10).note)
        Aos 120 meses, estima-se que estejam
        vivas 77% das mulheres com marcador
        negativo e 34% daquelas com marcador
        positivo.
    """
    data = load("mastectomy")
    curves = [kaplan_meier(data[name]) for name in data.groups]
    steps = [
        *step_curve(curves[0], BLUE, "marcador negativo"),
        *step_curve(curves[1], ORANGE, "marcador positivo", dashed=True),
    ]

    def draw(years: int) -> Scene:
        t = 12 * years
        negative, positive = (curve.survival(t).value for curve in curves)
        marks = [Mark("dotted", [t, t], [0, 1.03], GREY), *steps]
        marks += [Mark("dots", [t], [negative], BLUE), Mark("dots", [t], [positive], ORANGE)]
        return Scene(
            [
                Panel(
                    "Proporção de sobreviventes",
                    "Meses desde a cirurgia",
                    (0, 230),
                    (0, 1.03),
                    marks,
                    "full",
                )
            ],
            f"Aos {t} meses, estima-se que estejam vivas {negative:.0%} das mulheres com marcador "
            f"negativo e {positive:.0%} daquelas com marcador positivo.",
        )

    slider = Slider("Anos desde a cirurgia", range(19), 5)
    return Explorer("Quantas sobrevivem?", {"years": slider}, draw)


def kaplan_meier_steps() -> Explorer:
    """Constrói a curva de Kaplan–Meier, um evento por vez.

    Ao lado da curva, vê-se quem está em risco. O controle `step` é o número
    de eventos já contados.

    Devolve: um explorador, que aparece se for a última linha da célula.
    Veja: capítulo 4.

    Exemplo:
        >>> figura = sl.explore.kaplan_meier_steps()
        >>> print(figura.scene(step=3).note)
        No mês 69, há 11 mulheres em risco e 1
        morre.
        S(69) = 0.8462 × 10/11 = 0.7692
    """
    data = load("mastectomy")["negativo"]
    curve = kaplan_meier(data)
    table, row = curve.table, np.arange(len(data), 0, -1)
    axis = time_axis(data.unit), (0, 232)

    def draw(step: int) -> Scene:
        t, n, d, s = table.loc[step, ["time", "at_risk", "events", "survival"]]
        now, stays = Mark("dotted", [t, t], [0, 14], ORANGE), data.time >= t
        people = [now]
        for who, color, label in ((stays, BLUE, "em risco"), (~stays, GREY, "já saiu")):
            time, y, event = data.time[who], row[who], data.event[who]
            people.append(
                Mark("line" if color == BLUE else "thin", *segments(0, y, time, y), color, label)
            )
            people.append(Mark("dots", time[event], y[event], color))
            people.append(Mark("rings", time[~event], y[~event], color))
        people.append(
            Mark("dots", data.time[data.time == t], row[data.time == t], ORANGE, "evento da vez")
        )
        until = table["time"].get(step + 1, np.inf) - 1e-6
        built = [now, *step_curve(curve, upto=until), Mark("dots", [t], [s], ORANGE)]
        if step == 0:
            note = f"No início, as {n:.0f} mulheres estão em risco.\nS(0) = 1"
        else:
            note = (
                f"No mês {brief(t)}, há {n:.0f} mulheres em risco e {d:.0f} morre.\n"
                f"S({brief(t)}) = {table['survival'][step - 1]:.4f} × {n - d:.0f}/{n:.0f} = {s:.4f}"
            )
        return Scene(
            [
                Panel("As 13 mulheres", *axis, (0, 14), people, rows={}),
                Panel("Sobrevivência estimada", *axis, (0, 1.04), built),
            ],
            note,
        )

    slider = Slider("Eventos já contados", range(len(table)), 2)
    return Explorer("Kaplan–Meier, um evento por vez", {"step": slider}, draw)


def intervals() -> Explorer:
    """Compara os três intervalos para S(t): simétrico, log e log-log.

    A amostra é simulada. Os controles são o tamanho dela (`n`), o nível de
    confiança (`level`) e o instante (`t`).

    Devolve: um explorador, que aparece se for a última linha da célula.
    Veja: capítulo 4.

    Exemplo:
        Em uma amostra grande, os três quase coincidem:

        >>> figura = sl.explore.intervals()
        >>> print(figura.scene(n=320).note)
        S(3) é estimada em 0.849 e vale 0.848.
        Intervalos: simétrico, 0.809 a 0.890;
        log, 0.810 a 0.891; log-log, 0.804 a
        0.885.
    """

    def draw(n: int, level: float, t: int) -> Scene:
        curve = kaplan_meier(_simulated(n))
        limits = {
            name: curve.survival(t, interval=kind, level=level)
            for name, kind in (("simétrico", "plain"), ("log", "log"), ("log-log", "log-log"))
        }
        s, margin = limits["log"].value, normal_quantile(level) * limits["log"].se
        unclipped = [(s - margin, s + margin), (limits["log"].low, s * np.exp(margin / s)), (s, s)]
        truth = _TRUTH.survival(t)
        left = [_TRUE_CURVE, *step_curve(curve, BLUE, "Kaplan–Meier")]
        right = [
            Mark("area", [-1, 0, 0, -1], [0, 0, 4, 4], GREY, "fora de [0, 1]"),
            Mark("area", [1, 2, 2, 1], [0, 0, 4, 4], GREY),
            Mark("thin", [truth, truth], [0, 4], GREY),
        ]
        for index, (estimate, color) in enumerate(
            zip(limits.values(), (ORANGE, GREEN, PURPLE), strict=True)
        ):
            ends, y, x = [estimate.low, estimate.high], 3 - index, t + 0.45 * (index - 1)
            left.append(Mark("line", [x, x], ends, color))
            right.append(Mark("dotted", unclipped[index], [y, y], color))
            right.append(Mark("thick", ends, [y, y], color))
        right.append(Mark("dots", [s] * 3, [1, 2, 3]))
        rows = dict(zip((3.0, 2.0, 1.0), limits, strict=True))
        written = "; ".join(f"{name}, {e.low:.3f} a {e.high:.3f}" for name, e in limits.items())
        return Scene(
            [
                Panel("Sobrevivência", "Tempo", (0, 20), (0, 1.04), left),
                Panel("Os três intervalos", f"S({t})", (-0.3, 1.3), (0.3, 3.7), right, rows=rows),
            ],
            f"S({t}) é estimada em {s:.3f} e vale {truth:.3f}.\nIntervalos: {written}.",
        )

    sliders = {
        "n": Slider("Tamanho da amostra", (10, 20, 40, 80, 160, 320), 10),
        "level": Slider("Confiança", (0.8, 0.9, 0.95, 0.99), 0.95, percent),
        "t": Slider("Instante t", (3, 6, 9, 12, 15), 3),
    }
    return Explorer("Três intervalos para a mesma estimativa", sliders, draw)


def two_estimators() -> Explorer:
    """Compara Kaplan–Meier e Nelson–Aalen na mesma amostra.

    A amostra é simulada, e o controle `n` é o tamanho dela.

    Devolve: um explorador, que aparece se for a última linha da célula.
    Veja: capítulo 5.

    Exemplo:
        Os dois só se afastam onde há poucos em risco:

        >>> figura = sl.explore.two_estimators()
        >>> print(figura.scene(n=100).note)
        A maior diferença é 0.021, em t = 22.1,
        com 1 em risco.
    """

    def draw(n: int) -> Scene:
        km, na = kaplan_meier(_simulated(n)), nelson_aalen(_simulated(n))
        t, end = km.times, km.last_time
        gap = na.survival(t).value - km.survival(t).value
        widest = int(np.argmax(gap))
        survival = [_TRUE_CURVE, *step_curve(km, BLUE, "Kaplan–Meier")]
        survival += step_curve(na, ORANGE, "Nelson–Aalen", dashed=True)
        difference = [Mark("line", *staircase(t, gap, end), GREEN)]
        return Scene(
            [
                Panel("Sobrevivência", "Tempo", (0, 30), (0, 1.04), survival),
                Panel("Nelson–Aalen menos Kaplan–Meier", "Tempo", (0, 30), (0, 0.2), difference),
            ],
            f"A maior diferença é {gap[widest]:.3f}, em t = {t[widest]:.1f}, "
            f"com {km.table['at_risk'][widest]} em risco.",
        )

    slider = Slider("Tamanho da amostra", (5, 10, 15, 20, 30, 50, 100, 200, 400), 10)
    return Explorer("Dois estimadores, uma amostra", {"n": slider}, draw)
