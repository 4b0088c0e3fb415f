"""The mean number of events per system, as counted and as models expect it."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes

from survlib.core.errors import DataError
from survlib.core.labels import time_axis
from survlib.data.recurrences import Recurrences
from survlib.nonparametric import mean_function
from survlib.nonparametric.mean_function import MeanFunction
from survlib.parametric.process_fit import ProcessFit
from survlib.plot.series import Labels, chosen_labels
from survlib.plot.style import axes_or_new, legend, literal, pen


def mean_cumulative(
    data: Recurrences | MeanFunction,
    *fits: ProcessFit,
    band: bool = True,
    level: float = 0.95,
    labels: Labels = None,
    ax: Axes | None = None,
) -> Axes:
    """Desenha M(t), o número médio de eventos por sistema até o tempo t.

    Parâmetros:
        data: recorrências, ou o resultado de `sl.mean_cumulative`.
        *fits: processos ajustados. Cada um ganha a curva dos eventos que
            esperava.
        band: `False` tira a faixa de confiança, que só existe se há vários
            sistemas.
        level: o nível de confiança, entre 0 e 1.
        labels: uma lista com um nome por ajuste.
        ax: os eixos em que desenhar; se omitido, cria-se uma figura.

    Devolve: os eixos do Matplotlib.
    Veja: capítulo 16.

    Exemplo:
        >>> minas = sl.load("coal_disasters")
        >>> ax = sl.plot.mean_cumulative(minas)

        A curva perde inclinação: os desastres ficaram mais raros.
    """
    curve = data if isinstance(data, MeanFunction) else mean_function.mean_cumulative(data)
    if not all(isinstance(fit, ProcessFit) for fit in fits):
        raise DataError("Depois dos dados, passe ajustes de sl.fit(dados, sl.HybridIntensity).")
    names = chosen_labels(labels, [fit.title for fit in fits], "ajuste")
    ax, end, many = axes_or_new(ax), curve.data.end.max(), len(curve.data.end) > 1
    t = np.append(curve.times, end)
    mean = curve.at(t, level=level)
    drawn = len(ax.get_legend_handles_labels()[1])
    upto = max(1.03 * end, ax.get_xlim()[1] if drawn else 0)
    (steps,) = ax.step(t, mean.value, where="post", label="observado", **pen(drawn))
    if band and many:
        color = steps.get_color()
        ax.fill_between(t, mean.low, mean.high, step="post", color=color, alpha=0.16, lw=0)
    t = np.linspace(0, end, 201)
    for index, (fit, name) in enumerate(zip(fits, names, strict=True), start=drawn + 1):
        ax.plot(t, fit.expected(t), label=name, **pen(index))
    ylabel = "Média de eventos M(t)" if many else "Eventos N(t)"
    ax.set(xlabel=literal(time_axis(curve.data.unit)), ylabel=ylabel, xlim=(0, upto or 1))
    ax.autoscale(axis="y")
    ax.set_ylim(bottom=0)
    return legend(ax) if fits else ax
