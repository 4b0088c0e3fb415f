"""S, H, h, f and ν against time, for data, estimated curves, laws and fits alike."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes

from survlib.core.arguments import as_number
from survlib.core.labels import time_axis
from survlib.data.lifetimes import Lifetimes
from survlib.distributions.law import Law
from survlib.inference.bootstrap import Bootstrap
from survlib.nonparametric.curves import Curve
from survlib.nonparametric.turnbull import IntervalCurve
from survlib.parametric.delta_method import EstimatedLaw
from survlib.plot import marks
from survlib.plot.series import Drawable, Labels, Series, as_series
from survlib.plot.style import axes_or_new, legend, literal

_TITLES = {
    "survival": "Sobrevivência S(t)",
    "cumulative_hazard": "Risco acumulado H(t)",
    "hazard": "Risco h(t)",
    "density": "Densidade f(t)",
    "residual_life": "Vida média residual ν(t)",
}


def survival(
    *items: Drawable,
    band: bool | None = None,
    interval: str = "log-log",
    level: float = 0.95,
    at_risk: bool | None = None,
    labels: Labels = None,
    upto: float | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Desenha a função de sobrevivência, S(t).

    Uma amostra vira uma curva de Kaplan–Meier por grupo, com um traço em
    cada censura. Com censura intervalar, a curva é a de Turnbull, com uma
    caixa onde ela é indeterminada.

    Parâmetros:
        *items: amostras, curvas, distribuições, ajustes, previsões e
            bootstraps, juntos ou não.
        band: `True` ou `False`, para pôr ou tirar a faixa de confiança. Por
            padrão, uma estimativa sozinha a ganha. Se há ajustes, `True`
            pinta só a faixa deles.
        interval: o tipo da faixa, `"log-log"`, `"log"` ou `"plain"`
            (simétrica).
        level: o nível de confiança, entre 0 e 1.
        at_risk: `True` ou `False`, para pôr ou tirar os números em risco,
            sob o eixo. Por padrão, aparecem se há várias amostras.
        labels: uma lista com um nome por curva.
        upto: o fim do eixo do tempo.
        ax: os eixos em que desenhar; se omitido, cria-se uma figura.

    Devolve: os eixos do Matplotlib.
    Veja: capítulos 4 e 7.

    Exemplo:
        Dois grupos, cada um com a sua faixa:

        >>> dados = sl.load("leukemia")
        >>> ax = sl.plot.survival(dados, band=True)

        Um modelo sobre a curva de Kaplan–Meier:

        >>> filme = sl.load("film_7kva")
        >>> ajuste = sl.fit(filme, sl.Weibull)
        >>> ax = sl.plot.survival(filme, ajuste)
    """
    ax, series = _draw("survival", items, labels, upto, ax, band, interval=interval, level=level)
    ax.set_ylim(-0.02, 1.03)
    samples = [(one, one.source.data) for one in series if type(one.source) is Curve]
    if samples and (len({id(data) for _, data in samples}) > 1 if at_risk is None else at_risk):
        marks.numbers_at_risk(ax, samples)
    return ax


def cumulative_hazard(
    *items: Drawable,
    band: bool | None = None,
    interval: str = "log",
    level: float = 0.95,
    labels: Labels = None,
    upto: float | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Desenha o risco acumulado, H(t).

    A inclinação da curva é o risco: uma reta indica risco constante. Uma
    amostra vira −log S(t), com a curva de Kaplan–Meier ou de Turnbull de
    cada grupo; para ver a de Nelson–Aalen, passe o resultado de
    `sl.nelson_aalen`.

    Parâmetros:
        *items: o mesmo que em `sl.plot.survival`.
        band: `True` ou `False`, para pôr ou tirar a faixa de confiança. Por
            padrão, uma estimativa sozinha a ganha.
        interval: o tipo da faixa, `"log"` ou `"plain"` (simétrica).
        level: o nível de confiança, entre 0 e 1.
        labels: uma lista com um nome por curva.
        upto: o fim do eixo do tempo.
        ax: os eixos em que desenhar; se omitido, cria-se uma figura.

    Devolve: os eixos do Matplotlib.
    Veja: capítulos 5 e 10.

    Exemplo:
        >>> dados = sl.load("film_7kva")
        >>> curva = sl.nelson_aalen(dados)
        >>> ax = sl.plot.cumulative_hazard(curva)

        A curva fica cada vez mais íngreme: o risco cresce com o tempo.
    """
    ax, _ = _draw(
        "cumulative_hazard", items, labels, upto, ax, band, interval=interval, level=level
    )
    return ax


def hazard(
    *laws: Law | EstimatedLaw | Bootstrap,
    level: float = 0.95,
    labels: Labels = None,
    upto: float | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Desenha a função de risco, h(t).

    Parâmetros:
        *laws: distribuições, ajustes e bootstraps. Um bootstrap vem com a
            faixa percentil.
        level: o nível de confiança dessa faixa, entre 0 e 1.
        labels: uma lista com um nome por curva.
        upto: o fim do eixo do tempo.
        ax: os eixos em que desenhar; se omitido, cria-se uma figura.

    Devolve: os eixos do Matplotlib.
    Veja: capítulos 2 e 14.

    Exemplo:
        >>> cai = sl.Weibull(shape=0.5, scale=10)
        >>> sobe = sl.Weibull(shape=3, scale=10)
        >>> ax = sl.plot.hazard(cai, sobe, upto=12)

        Com a forma abaixo de 1, o risco decresce; acima de 1, cresce.
    """
    return _draw("hazard", laws, labels, upto, ax, level=level)[0]


def density(
    *laws: Law | EstimatedLaw,
    labels: Labels = None,
    upto: float | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Desenha a densidade f(t) ou, em tempo discreto, p(t) = P(T = t).

    Parâmetros:
        *laws: distribuições e ajustes.
        labels: uma lista com um nome por curva.
        upto: o fim do eixo do tempo.
        ax: os eixos em que desenhar; se omitido, cria-se uma figura.

    Devolve: os eixos do Matplotlib.
    Veja: capítulos 2 e 3.

    Exemplo:
        >>> lei = sl.Weibull(shape=2, scale=10)
        >>> ax = sl.plot.density(lei)

        O mesmo tempo, contado em períodos inteiros, tem uma haste por
        período:

        >>> ax = sl.plot.density(sl.discretize(lei))
    """
    return _draw("density", laws, labels, upto, ax)[0]


def residual_life(
    *items: Drawable, labels: Labels = None, upto: float | None = None, ax: Axes | None = None
) -> Axes:
    """Desenha a vida média residual, ν(t).

    É o tempo que ainda resta, em média, a quem chegou a t.

    Parâmetros:
        *items: amostras, curvas, distribuições e ajustes. Com censura
            intervalar, passe um ajuste.
        labels: uma lista com um nome por curva.
        upto: o fim do eixo do tempo.
        ax: os eixos em que desenhar; se omitido, cria-se uma figura.

    Devolve: os eixos do Matplotlib.
    Veja: capítulos 2 e 6.

    Exemplo:
        >>> a = sl.Exponential(10)
        >>> b = sl.Weibull(shape=3, scale=10)
        >>> ax = sl.plot.residual_life(a, b)

        A exponencial não envelhece, e a linha dela é horizontal.
    """
    return _draw("residual_life", items, labels, upto, ax)[0]


def _draw(
    quantity: str,
    items: Sequence[Drawable],
    labels: Labels,
    upto: float | None,
    ax: Axes | None,
    band: bool | None = False,
    **options: object,
) -> tuple[Axes, list[Series]]:
    drawn = 0 if ax is None else len(ax.get_legend_handles_labels()[1])
    series = as_series(quantity, items, labels, drawn)
    laws = [one.law for one in series if one.law is not None]
    samples = [one.source.data for one in series if not isinstance(one.source, Law)]
    if upto is None:
        ends = [_last_time(data) for data in samples] or [_nearly_all_failed(law) for law in laws]
        upto = max(1.03 * max(ends), ax.get_xlim()[1] if ax and drawn else 0) or 1
    upto = as_number("upto", upto, positive=True)
    fits = [one for one in series if isinstance(one.source, EstimatedLaw)]
    banded = (fits or series) if band or (band is None and len(series) == 1) else []

    curves = sum(type(one.source) is Curve for one in series)
    ax = axes_or_new(ax, height=3.6 + 0.25 * curves * (curves > 1))
    for one in series:
        if isinstance(one.source, IntervalCurve):
            marks.draw_stretches(ax, quantity, one.source, one)
        elif not isinstance(one.source, Curve):
            marks.draw_law(ax, quantity, one, upto, one in banded, options)
        elif quantity == "residual_life":
            marks.draw_residual_life(ax, one.source, one)
        else:
            marks.draw_steps(ax, quantity, one.source, one, one in banded, options)
    title = _TITLES[quantity]
    if quantity == "density" and all(law.discrete for law in laws):
        title = "Probabilidade p(t)"
    if samples or not ax.get_xlabel():
        ax.set_xlabel(literal(time_axis(samples[0].unit if samples else None)))
    start = min((0 if data.entry is None else data.entry.min() for data in samples), default=0)
    start = -0.03 * upto if any(law.discrete for law in laws) else start * (start < upto)
    ax.set(ylabel=title, xlim=(start, upto))
    ax.autoscale(axis="y")
    ax.set_ylim(bottom=0)
    if len(series) + drawn > 1 or labels:
        legend(ax)
    return ax, series


def _nearly_all_failed(law: Law) -> float:
    """By when 95% have failed, of those who ever do."""
    return law.quantile(0.95 * (1 - law.survival(np.inf)))


def _last_time(data: Lifetimes) -> float:
    return float(np.where(data.event, data.right, data.time).max())
