"""The law of an estimator, as the bootstrap sees it, against the normal that Wald assumes."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes
from scipy.special import ndtri

from survlib.core.arguments import Array, check_option, check_type
from survlib.core.labels import PARAMETERS
from survlib.core.palette import COLORS
from survlib.inference.bootstrap import Bootstrap
from survlib.plot.style import axes_or_new


def histogram(boot: Bootstrap, parameter: str, *, ax: Axes | None = None) -> Axes:
    """Desenha o histograma das estimativas de um parâmetro nas reamostras.

    A linha tracejada é a normal que o intervalo de Wald supõe. As
    estimativas distantes demais para caber no eixo são contadas em um
    canto.

    Parâmetros:
        boot: o resultado de `sl.bootstrap`.
        parameter: o nome de um parâmetro estimado, como `"shape"`.
        ax: os eixos em que desenhar; se omitido, cria-se uma figura.

    Devolve: os eixos do Matplotlib.
    Veja: capítulo 14.

    Exemplo:
        >>> dados = sl.load("film_7kva")
        >>> ajuste = sl.fit(dados, sl.Weibull)
        >>> boot = sl.bootstrap(ajuste, seed=1)
        >>> ax = sl.plot.histogram(boot, "shape")

        Com só 15 tempos, o estimador da forma tem uma cauda à direita que a
        normal não tem.
    """
    values, ax = _estimates(boot, parameter), axes_or_new(ax)
    centre, se = boot.fit.params[parameter], boot.fit.se[parameter]
    first, third = np.quantile(values, [0.25, 0.75])
    reach = max(4 * (third - first), 3 * se)
    edges = np.linspace(max(values[0], first - reach), min(values[-1], third + reach), 31)
    if edges[0] == edges[-1]:
        edges = edges + np.linspace(-se, se, 31)
    counts = np.histogram(values, edges)[0]
    ax.stairs(counts, edges, fill=True, color=COLORS[0], alpha=0.55)
    z = np.linspace(-3, 3, 101)
    height = len(values) * (edges[1] - edges[0]) / (se * np.sqrt(2 * np.pi))
    ax.plot(centre + se * z, height * np.exp(-(z**2) / 2), "--", color=COLORS[1], linewidth=1.4)
    if outside := len(values) - counts.sum():
        place = {"transform": ax.transAxes, "ha": "right", "va": "top", "fontsize": "small"}
        ax.text(0.99, 0.97, f"{outside} fora\ndo gráfico", place)
    ax.set(xlabel=_name(parameter), ylabel="Reamostras")
    return ax


def qq(boot: Bootstrap, parameter: str, *, ax: Axes | None = None) -> Axes:
    """Desenha as estimativas das reamostras contra os quantis da normal.

    A reta tracejada é a normal que o intervalo de Wald supõe.

    Parâmetros:
        boot: o resultado de `sl.bootstrap`.
        parameter: o nome de um parâmetro estimado, como `"shape"`.
        ax: os eixos em que desenhar; se omitido, cria-se uma figura.

    Devolve: os eixos do Matplotlib.
    Veja: capítulo 14.

    Exemplo:
        >>> dados = sl.load("film_7kva")
        >>> ajuste = sl.fit(dados, sl.Weibull)
        >>> boot = sl.bootstrap(ajuste, seed=1)
        >>> ax = sl.plot.qq(boot, "shape")

        Os pontos se curvam para cima, o que é sinal de assimetria à
        direita.
    """
    values, ax = _estimates(boot, parameter), axes_or_new(ax)
    z = ndtri((np.arange(len(values)) + 0.5) / len(values))
    ax.plot(z, values, "o", markersize=2.5, color=COLORS[0])
    line = boot.fit.params[parameter] + boot.fit.se[parameter] * z
    ax.plot(z, line, "--", color=COLORS[1], linewidth=1.4)
    ax.set(xlabel="Quantil da normal", ylabel=_name(parameter))
    return ax


def _estimates(boot: Bootstrap, parameter: str) -> Array:
    check_type(boot, Bootstrap, "o resultado de sl.bootstrap")
    check_option("parameter", parameter, boot.fit.free)
    return np.sort(boot.estimates[parameter].to_numpy())


def _name(parameter: str) -> str:
    word = PARAMETERS[parameter]
    return word.capitalize() if len(word) > 1 else word
