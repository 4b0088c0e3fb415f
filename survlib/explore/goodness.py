"""The explorers of the Kolmogorov–Smirnov test: its statistic, and that statistic's null law."""

from __future__ import annotations

import numpy as np

from survlib.core.labels import percent, time_axis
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
    staircase,
    step_curve,
    under,
)
from survlib.inference.goodness import ks_table, largest_gap, refitted_gap
from survlib.inference.simulation import censored_samples, censoring_rate
from survlib.nonparametric.curves import at_events
from survlib.nonparametric.estimators import kaplan_meier
from survlib.parametric.maximum_likelihood import fit

_SHAPES = (0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1, 1.1, 1.25, 1.5, 1.75, 2, 2.5, 3, 4, 5, 6, 8, 12)


def ks(data: Lifetimes | None = None) -> Explorer:
    """Mostra a maior distância entre uma Weibull e Kaplan–Meier.

    Essa distância, D, é a estatística de Kolmogorov–Smirnov. Os controles
    são a forma (`shape`) e a escala (`scale`) da Weibull.

    Parâmetros:
        data: uma amostra sua; se omitida, vale a dos equipamentos
            eletrônicos.

    Devolve: um explorador, que aparece se for a última linha da célula.
    Veja: capítulo 11.

    Exemplo:
        Uma exponencial não descreve o filme isolante:

        >>> dados = sl.load("film_7kva")
        >>> figura = sl.explore.ks(dados)
        >>> print(figura.scene(shape=1).note)
        D = 0.4321, em t = 87.75. Valor crítico
        da tabela, a 5% e com 15 eventos: 0.338.
        A tabela rejeita esta curva.
    """
    data = load("electronic_equipment") if data is None else data
    mean, curve = fit(data, Exponential).params["scale"], kaplan_meier(data)
    scales = [float(f"{mean * 2 ** (k / 12):.4g}") for k in range(-20, 21)]
    steps, grid = step_curve(curve, BLUE, "Kaplan–Meier"), np.linspace(0, curve.last_time, 80)
    times, empirical = at_events(curve)
    events = int(data.event.sum())
    critical = ks_table([events], [0.95]).iloc[0, 0]

    def draw(shape: float, scale: float) -> Scene:
        law = Weibull(shape=shape, scale=scale)
        gaps = np.abs(empirical - law.survival(times))
        j = int(np.argmax(gaps))
        marks = [*steps, Mark("dashed", grid, law.survival(grid), GREEN, "Weibull")]
        ends = [empirical[j], law.survival(times[j])]
        marks.append(Mark("thick", [times[j]] * 2, ends, ORANGE, "maior distância"))
        box = time_axis(data.unit), (0, 1.02 * curve.last_time), (0, 1.04)
        return Scene(
            [Panel("Sobrevivência", *box, marks, "full")],
            f"D = {gaps[j]:.4f}, em t = {times[j]:g}. Valor crítico da tabela, a 5% e com "
            f"{events} eventos: {critical:.3f}.\n"
            f"A tabela {'rejeita' if gaps[j] > critical else 'não rejeita'} esta curva.",
        )

    sliders = {
        "shape": Slider("Forma α", _SHAPES, 1, lambda a: "1 (exponencial)" if a == 1 else f"{a}"),
        "scale": Slider("Escala λ", scales, scales[20]),
    }
    title = "A maior distância" + "".join(f": {name}" for name in data.groups)
    return Explorer(title, sliders, draw)


def ks_null() -> Explorer:
    """Mostra a distribuição da distância D sob o modelo verdadeiro.

    Ela muda quando os parâmetros são estimados. Os controles são a família
    (`model`), o tamanho da amostra (`n`) e a proporção de censuras
    (`censored`).

    Devolve: um explorador, que aparece se for a última linha da célula.
    Veja: capítulo 11.

    Exemplo:
        Com parâmetros estimados, a tabela quase nunca rejeita:

        >>> figura = sl.explore.ks_null()
        >>> print(figura.scene(n=30).note)
        Valor crítico a 5%: cerca de 0.26 na
        tabela e 0.18 na simulação.
        Passam do valor da tabela 2.7% das
        amostras com parâmetros conhecidos e 0.1%
        com estimados.
    """
    truths = {"exponencial": Exponential(1), "Weibull": Weibull(shape=1.5, scale=1)}
    critical = np.append(np.inf, ks_table(range(1, 101), [0.95]))
    edges = np.linspace(0, 0.5, 51)

    def histogram(values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        share = 100 * np.histogram(values, edges)[0] / len(values)
        return under(*staircase(edges[:-1], share, edges[-1]))

    def draw(model: str, n: int, censored: float) -> Scene:
        truth = truths[model]
        rows = censored_samples(truth, censoring_rate(truth, censored), 4000, n, seed=5)
        known = largest_gap(truth, rows, left_limits=False)
        fitted = refitted_gap(type(truth), {}, rows, left_limits=False)
        table = critical[rows.event.sum(axis=1)]  # each sample enters with its own events
        typical, calibrated = np.median(table), np.nanquantile(fitted, 0.95)
        marks = [
            Mark("thin", *histogram(known), GREY, "parâmetros conhecidos"),
            Mark("area", *histogram(fitted), BLUE, "estimados"),
            Mark("thin", *histogram(fitted), BLUE),
            Mark("line", [calibrated] * 2, [0, 30], PURPLE, "crítico simulado"),
            Mark("dashed", [typical] * 2, [0, 30], ORANGE, "crítico da tabela"),
        ]
        return Scene(
            [Panel("Amostras, em %", "Estatística D", (0, 0.5), (0, 30), marks, "full")],
            f"Valor crítico a 5%: cerca de {typical:.2f} na tabela "
            f"e {calibrated:.2f} na simulação.\n"
            f"Passam do valor da tabela {np.mean(known > table):.1%} das amostras com parâmetros "
            f"conhecidos e {np.mean(fitted > table):.1%} com estimados.",
        )

    sliders = {
        "model": Slider("Modelo", list(truths), "exponencial", str),
        "n": Slider("Tamanho da amostra", (20, 30, 60, 100), 30),
        "censored": Slider(
            "Censura", (0, 1 / 6, 1 / 3, 0.5), 1 / 6, lambda x: percent(round(x, 2))
        ),
    }
    return Explorer("A estatística quando o modelo é verdadeiro", sliders, draw, slow=True)
