"""S, H, h, f and ν against time, for data, estimated curves, laws and fits alike."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from survlib.core.arguments import as_number
from survlib.core.errors import warn
from survlib.core.labels import time_axis
from survlib.data.lifetimes import Lifetimes
from survlib.distributions.law import Law
from survlib.inference.bootstrap import Bootstrap
from survlib.nonparametric.curves import Curve
from survlib.nonparametric.turnbull import IntervalCurve
from survlib.parametric.delta_method import EstimatedLaw
from survlib.plot import marks
from survlib.plot.at_risk import numbers_at_risk
from survlib.plot.series import Drawable, Labels, Series, Source, as_series, default_labels
from survlib.plot.style import axes_or_new, legend, literal

_TITLES = {
    "survival": "Sobrevivência S(t)",
    "cumulative_hazard": "Risco acumulado H(t)",
    "hazard": "Risco h(t)",
    "density": "Densidade f(t)",
    "residual_life": "Vida média residual ν(t)",
}
_MOST_ROWS_FOR_A_BAND = 2000
"""Beyond these, Turnbull's band takes seconds, and is drawn only if asked for."""


def survival(
    *items: Drawable,
    band: bool | None = None,
    interval: str | None = None,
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
            pinta só a faixa deles. A de Turnbull é demorada: com mais de
            2000 observações, só vem com `True`.
        interval: o tipo da faixa, `"log-log"`, `"log"` ou `"plain"`
            (simétrica). Se omitido, é o padrão de cada curva: a log-log ou,
            na de Turnbull, a de verossimilhança (`"profile"`).
        level: o nível de confiança, entre 0 e 1.
        at_risk: `True` ou `False`, para pôr ou tirar os números em risco,
            sob o eixo. Por padrão, aparecem se há várias amostras. Com
            entrada tardia, a contagem começa pelos que entram.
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
    options = _band_options(interval, level)
    ax, drawn = _draw("survival", items, labels, upto, ax, band, **options)
    ax.set_ylim(-0.02, 1.03)
    samples = {line: source.data for line, source in drawn.items() if type(source) is Curve}
    if at_risk and any(isinstance(source, IntervalCurve) for source in drawn.values()):
        warn(
            "A curva de Turnbull fica sem os números em risco: com censura intervalar, não se "
            "sabe quantos ainda não tiveram o evento."
        )
    if at_risk is None:
        at_risk = len({id(data) for data in samples.values()}) > 1
    if samples and at_risk:
        numbers_at_risk(ax, samples)
        if ax.get_legend():
            legend(ax)  # again, since the names beside the numbers take some of the width
    return ax


def cumulative_hazard(
    *items: Drawable,
    band: bool | None = None,
    interval: str | None = None,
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
        interval: o tipo da faixa, `"log"` ou `"plain"` (simétrica). Se
            omitido, é o padrão de cada curva, como em `sl.plot.survival`.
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
    options = _band_options(interval, level)
    return _draw("cumulative_hazard", items, labels, upto, ax, band, **options)[0]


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


def _band_options(interval: str | None, level: float) -> dict[str, Any]:
    return {"level": level} if interval is None else {"interval": interval, "level": level}


def _draw(
    quantity: str,
    items: Sequence[Drawable],
    labels: Labels,
    upto: float | None,
    ax: Axes | None,
    band: bool | None = False,
    **options: object,
) -> tuple[Axes, dict[Line2D, Source]]:
    """Returns the axes, and what each new line of the legend shows."""
    drawn = 0 if ax is None else len(ax.get_legend_handles_labels()[1])
    earlier_start = None if ax is None or ax.get_autoscalex_on() else ax.get_xlim()[0]
    series = as_series(quantity, items, labels, drawn)
    laws = [one.law for one in series if one.law is not None]
    samples = [one.source.data for one in series if not isinstance(one.source, Law)]
    if upto is None:
        ends = [_last_time(data) for data in samples] or [_nearly_all_failed(law) for law in laws]
        upto = max(1.03 * max(ends), ax.get_xlim()[1] if ax and drawn else 0) or 1
    upto = as_number("upto", upto, positive=True)
    fits = [one for one in series if isinstance(one.source, EstimatedLaw)]
    if band is None:
        band = len(series) == 1 and not _has_a_slow_band(series[0])
    banded = (fits or series) if band else []

    curves = sum(type(one.source) is Curve for one in series)
    ax = axes_or_new(ax, height=3.6 + 0.25 * curves * (curves > 1))
    lines: dict[Line2D, Source] = {}
    for one in series:
        own_line = len(ax.lines)
        _draw_one(ax, quantity, one, upto, one in banded, options)
        lines[ax.lines[own_line]] = one.source
    if labels is None:
        _rename(ax, lines)
    title = _TITLES[quantity]
    if quantity == "density" and all(law.discrete for law in laws):
        title = "Probabilidade p(t)"
    if samples or not ax.get_xlabel():
        ax.set_xlabel(literal(time_axis(samples[0].unit if samples else None)))
    start = min((0 if data.entry is None else data.entry.min() for data in samples), default=0)
    start = -0.03 * upto if any(law.discrete for law in laws) else start * (start < upto)
    if drawn and earlier_start is not None:
        start = min(start, earlier_start)
    ax.set(ylabel=title, xlim=(start, upto))
    ax.autoscale(axis="y")
    ax.set_ylim(bottom=0)
    if len(series) + drawn > 1 or labels:
        legend(ax)
    return ax, lines


def _draw_one(
    ax: Axes, quantity: str, series: Series, upto: float, band: bool, options: dict[str, object]
) -> None:
    """The first line that it adds is the one that carries the name."""
    source = series.source
    if isinstance(source, IntervalCurve):
        marks.draw_stretches(ax, quantity, source, series)
        if band:
            marks.shade_stretches(ax, quantity, source, series, options)
    elif not isinstance(source, Curve):
        marks.draw_law(ax, quantity, series, upto, band, options)
    elif quantity == "residual_life":
        marks.draw_residual_life(ax, source, series)
    else:
        marks.draw_steps(ax, quantity, source, series, band, options)


def _rename(ax: Axes, lines: dict[Line2D, Source]) -> None:
    """Curves from several calls get the names that one call would give, if theirs are alike."""
    unnamed = vars(ax).setdefault("_survlib_unnamed", {})
    unnamed |= {line: (source, line.get_label()) for line, source in lines.items()}
    ours = {
        line: source
        for line, (source, given) in unnamed.items()
        if line in ax.lines and line.get_label() == given
    }
    if len({line.get_label() for line in ours}) < len(ours):
        for line, name in zip(ours, default_labels(list(ours.values())), strict=True):
            line.set_label(literal(name))
            unnamed[line] = ours[line], line.get_label()


def _has_a_slow_band(series: Series) -> bool:
    source = series.source
    return isinstance(source, IntervalCurve) and len(source.data) > _MOST_ROWS_FOR_A_BAND


def _nearly_all_failed(law: Law) -> float:
    """By when 95% have failed, of those who ever do."""
    return law.quantile(0.95 * (1 - law.survival(np.inf)))


def _last_time(data: Lifetimes) -> float:
    return float(np.where(data.event, data.right, data.time).max())
