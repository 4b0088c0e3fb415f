"""The explorers that reduce curves to one number: a quantile, a mean, a p-value."""

from __future__ import annotations

import numpy as np

from survlib.core.labels import brief, time_axis
from survlib.data.datasets import load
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
    under,
)
from survlib.nonparametric.comparison import compare
from survlib.nonparametric.estimators import kaplan_meier


def quantile_and_mean() -> Explorer:
    """Mostra o quantil como cruzamento, e a média restrita como área.

    Os controles são a proporção do quantil (`p`) e o horizonte da média, em
    meses (`upto`).

    Devolve: um explorador, que aparece se for a última linha da célula.
    Veja: capítulo 6.

    Exemplo:
        >>> figura = sl.explore.quantile_and_mean()
        >>> print(figura.scene(upto=60).note)
        Quantil 0.5: 61 meses (limites: 35 meses
        e 143 meses).
        Média até 60: 45.4 meses (limites: 38.9 e
        52.0).
    """
    data = load("mastectomy")["positivo"]
    curve = kaplan_meier(data)
    band, steps = curve.survival(curve.times), step_curve(curve)
    (x, low), (_, high) = (staircase(curve.times, y, 225) for y in (band.low, band.high))
    ribbon = Mark("area", np.append(x, x[::-1]), np.append(low, high[::-1]), BLUE, "IC de 95%")
    axes = time_axis(data.unit), (0, 230), (0, 1.04)

    def months(value: float) -> str:
        return "não atingido" if np.isnan(value) else f"{brief(value)} meses"

    def draw(p: float, upto: int) -> Scene:
        quantile, mean = curve.quantile(p), curve.mean(upto)
        reach = np.nan_to_num([quantile.low, quantile.high], nan=230)
        crossing = [ribbon, *steps, Mark("dotted", [0, 230], [1 - p] * 2, ORANGE)]
        crossing.append(Mark("thick", reach, [1 - p] * 2, ORANGE, "IC do quantil"))
        crossing.append(Mark("dashed", [quantile.value] * 2, [0, 1 - p], ORANGE))
        kept = curve.times <= upto
        area = under(*staircase(curve.times[kept], band.value[kept], upto))
        return Scene(
            [
                Panel("O quantil é um cruzamento", *axes, crossing),
                Panel(
                    "A média é uma área",
                    *axes,
                    [Mark("area", *area, GREEN, "média restrita"), *steps],
                ),
            ],
            f"Quantil {p}: {months(quantile.value)} "
            f"(limites: {months(quantile.low)} e {months(quantile.high)}).\n"
            f"Média até {upto}: {mean.value:.1f} meses "
            f"(limites: {mean.low:.1f} e {mean.high:.1f}).",
        )

    sliders = {
        "p": Slider("Proporção p", [k / 10 for k in range(1, 10)], 0.5),
        "upto": Slider("Horizonte τ", range(15, 226, 15), 120, "{} meses".format),
    }
    return Explorer("Dois resumos da mesma curva", sliders, draw)


def weights() -> Explorer:
    """Mostra os pesos de Harrington–Fleming e o valor-p a que eles levam.

    As duas curvas só se separam tarde. O controle `rho` é o expoente dos
    pesos, e 0 dá o logrank.

    Devolve: um explorador, que aparece se for a última linha da célula.
    Veja: capítulo 7.

    Exemplo:
        Ao dar mais peso ao início, o teste deixa de ver a diferença:

        >>> figura = sl.explore.weights()
        >>> print(figura.scene(rho=1).note)
        Estatística 2.0852, valor-p 0.1487: a 5%,
        não se rejeita a igualdade das curvas.
        O último evento tem 0.36 × o peso do
        primeiro.
    """
    data = load("late_divergence")
    rhos = [k / 4 for k in range(-4, 9)]
    tests = {rho: compare(data, "harrington-fleming", rho=rho) for rho in rhos}
    curves = step_curve(kaplan_meier(data["A"]), BLUE, "grupo A")
    curves += step_curve(kaplan_meier(data["B"]), ORANGE, "grupo B", dashed=True)
    pvalues = [
        Mark("dotted", [-1, 2], [0.05, 0.05], GREY, "5%"),
        Mark("line", rhos, [test.pvalue for test in tests.values()], PURPLE),
    ]

    def draw(rho: float) -> Scene:
        test = tests[rho]
        time, weight = test.table["time"], test.table["weight"]
        bars = [Mark("thin", *segments(time, 0, time, weight / weight.max()), GREEN)]
        here = [*pvalues, Mark("dots", [rho], [test.pvalue], PURPLE)]
        verdict = "rejeita-se" if test.pvalue < 0.05 else "não se rejeita"
        return Scene(
            [
                Panel("Sobrevivência", "Tempo", (-1, 130), (0, 1.04), curves, "full"),
                Panel("Peso relativo", "Tempo do evento", (-2, 70), (0, 1.04), bars, "quarter"),
                Panel("Valor-p", "ρ", (-1.05, 2.05), (0, 0.5), here, "quarter"),
            ],
            f"Estatística {test.statistic:.4f}, valor-p {test.pvalue:.4f}: "
            f"a 5%, {verdict} a igualdade das curvas.\n"
            f"O último evento tem {weight.iloc[-1] / weight.iloc[0]:.2f} × o peso do primeiro.",
        )

    slider = Slider("Expoente ρ", rhos, 0.0, lambda rho: brief(rho) if rho else "0 (logrank)")
    return Explorer("Onde o teste presta atenção", {"rho": slider}, draw)
