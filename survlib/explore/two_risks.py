"""The explorers of two latent risks: the bathtub, the two modes, and the likelihood's spike."""

from __future__ import annotations

import numpy as np
import scipy  # which imports `integrate`, a matter of seconds in a page, only when it is used

from survlib.core.arguments import Array
from survlib.data.datasets import load
from survlib.distributions.continuous import Weibull
from survlib.distributions.poly_hazard import BiLogLogistic, BiWeibull, TwoRisks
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
    under,
)
from survlib.parametric.maximum_likelihood import fit

_P = (np.arange(400) + 0.5) / 400


def bathtub() -> Explorer:
    """Monta um risco em banheira com a soma de dois riscos de Weibull.

    Ao lado, vai a curva TTT teórica. Os controles são as duas formas
    (`shape1` e `shape2`) e a segunda escala (`scale2`).

    Devolve: um explorador, que aparece se for a última linha da célula.
    Veja: capítulo 14.

    Exemplo:
        Há banheira se uma forma fica abaixo de 1, e a outra, acima:

        >>> figura = sl.explore.bathtub()
        >>> print(figura.scene(shape1=0.5).note)
        Risco em banheira, com o fundo em
        t = 4.5. A causa 2 responde por 38% das
        falhas.
    """
    t, p = np.geomspace(0.02, 16, 70), np.linspace(0, 1, 41)
    t = np.union1d(t[t < 2], np.arange(2, 16.1, 0.25))

    def draw(shape1: float, shape2: float, scale2: float) -> Scene:
        law = BiWeibull(shape1=shape1, scale1=10, shape2=shape2, scale2=scale2)
        fine = np.append(0, np.geomspace(1e-8, 1e5, 1500))
        area = scipy.integrate.cumulative_trapezoid(law.survival(fine), fine, initial=0)
        ttt = np.append(np.interp(p[:-1], 1 - law.survival(fine), area / area[-1]), 1)
        curve = [Mark("thin", [0, 1], [0, 1], GREY), Mark("line", p, ttt, BLUE)]
        low, high = sorted((shape1, shape2))
        shape = "constante" if low == high == 1 else "crescente" if low >= 1 else "decrescente"
        if low < 1 < high:
            shape = f"em banheira, com o fundo em t = {fine[law.hazard(fine).argmin()]:.1f}"
        return Scene(
            [
                Panel("Risco h(t)", "Tempo", (0, 16), (0, 0.8), _hazards(law, t)),
                Panel("Curva TTT", "Fração que falhou", (0, 1), (0, 1.02), curve),
            ],
            f"Risco {shape}. A causa 2 responde por {_second_share(law):.0%} das falhas.",
        )

    sliders = {
        "shape1": Slider("Forma β₁", (0.3, 0.5, 0.7, 1, 1.5, 2), 0.5),
        "shape2": Slider("Forma β₂", (0.5, 1, 2, 3, 5, 7, 12), 7),
        "scale2": Slider("Escala μ₂", (4, 6, 8, 10, 12, 15), 10),
    }
    return Explorer("Monte uma banheira", sliders, draw)


def two_modes() -> Explorer:
    """Mostra os picos do risco da log-logística dupla, e a densidade.

    Os controles são as duas formas (`shape1` e `shape2`) e a segunda escala
    (`scale2`), em milhares de unidades de tempo.

    Devolve: um explorador, que aparece se for a última linha da célula.
    Veja: capítulo 15.

    Exemplo:
        Com escalas próximas, os dois picos se fundem:

        >>> figura = sl.explore.two_modes()
        >>> print(figura.scene(scale2=2).note)
        O risco tem um pico, em 2.5. A causa 2
        responde por 41% das falhas.
    """
    t = np.linspace(0, 10, 126)

    def draw(shape1: float, shape2: float, scale2: float) -> Scene:
        law = BiLogLogistic(shape1=shape1, scale1=1.65, shape2=shape2, scale2=scale2)
        fine = np.linspace(0.01, 15, 1500)
        rises = np.diff(law.hazard(fine)) > 0
        peaks = [f"{x:.1f}" for x in fine[1:-1][rises[:-1] & ~rises[1:]]]
        modes = ["não tem pico", "tem um pico, em", "tem dois picos, em"][len(peaks)]
        density = [Mark("area", *under(t, law.density(t)), BLUE)]
        return Scene(
            [
                Panel("Risco h(t)", "Tempo (milhares)", (0, 10), (0, 4), _hazards(law, t)),
                Panel("Densidade f(t)", "Tempo (milhares)", (0, 10), (0, 0.8), density),
            ],
            f"O risco {modes} {' e '.join(peaks)}".rstrip()
            + f". A causa 2 responde por {_second_share(law):.0%} das falhas.",
        )

    sliders = {
        "scale2": Slider("Escala μ₂ (milhares)", (1.5, 2, 2.5, 3, 3.5, 4.5, 5.5, 7), 4.5),
        "shape2": Slider("Forma β₂", (2, 3, 4, 6, 8, 12, 16), 8),
        "shape1": Slider("Forma β₁", (1, 1.4, 1.9, 3, 4), 1.9),
    }
    return Explorer("Um pico ou dois?", sliders, draw)


def spike() -> Explorer:
    """Mostra a agulha que torna ilimitada a verossimilhança da dupla.

    A segunda Weibull se estreita sobre o maior tempo. O controle `power` é
    o expoente k da forma dela, que vale 10ᵏ.

    Devolve: um explorador, que aparece se for a última linha da célula.
    Veja: capítulo 14.

    Exemplo:
        >>> figura = sl.explore.spike()
        >>> print(figura.scene(power=16).note)
        ℓ = -118.76, acima do ajuste em banheira,
        que tem -128.46.
    """
    data = load("biweibull_n60")
    top, best = float(data.time.max()), fit(data, BiWeibull).loglik
    first, powers = fit(data, Weibull).params, list(range(2, 17))
    t = np.union1d(np.linspace(0.05, top, 60), top * (1 - np.geomspace(1e-4, 0.1, 25)))

    def law_at(power: int) -> BiWeibull:
        steep = {"shape2": 10.0**power, "scale2": top}
        return BiWeibull(shape1=first["shape"], scale1=first["scale"], **steep)

    logliks = [np.log(law_at(power).density(data.time)).sum() for power in powers]

    def draw(power: int) -> Scene:
        hazard = [Mark("line", t, np.minimum(law_at(power).hazard(t), 2), BLUE)]
        hazard.append(Mark("rings", data.time, np.full(len(data), 0.03), GREY, "dados"))
        here = logliks[power - 2]
        climb = [
            Mark("dashed", [0, 17], [best] * 2, GREEN, "ajuste em banheira"),
            Mark("line", powers, logliks, BLUE),
            Mark("dots", [power], [here], ORANGE),
        ]
        return Scene(
            [
                Panel("Risco h(t)", "Tempo", (0, 14), (0, 1), hazard),
                Panel("Log-verossimilhança", "Expoente k", (1, 17), (-155, -115), climb),
            ],
            f"ℓ = {here:.2f}, {'acima' if here > best else 'abaixo'} do ajuste em banheira, "
            f"que tem {best:.2f}.",
        )

    slider = Slider("Forma β₂ = 10ᵏ", powers, 2, "k = {}".format)
    return Explorer("Uma agulha sobre o maior tempo", {"power": slider}, draw)


def _hazards(law: TwoRisks, t: Array) -> list[Mark]:
    first, second, total = (np.minimum(x.hazard(t), 10) for x in (*law.components, law))
    return [
        Mark("dashed", t, first, ORANGE, "causa 1"),
        Mark("dotted", t, second, GREEN, "causa 2"),
        Mark("line", t, total, BLUE, "soma"),
    ]


def _second_share(law: TwoRisks) -> float:
    """P(T₂ < T₁) = E[S₁(T₂)]."""
    first, second = law.components
    return float(first.survival(second.quantile(_P)).mean())
