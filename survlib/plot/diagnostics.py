"""Plots for choosing a model and for checking it. In each, a straight line is the reference."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from matplotlib.axes import Axes
from scipy.special import logit, ndtri

from survlib.core.arguments import Array
from survlib.core.errors import DataError, warn
from survlib.core.palette import COLORS
from survlib.data.lifetimes import Lifetimes, check_lifetimes
from survlib.distributions.continuous import Exponential, LogLogistic, LogNormal, Lomax, Weibull
from survlib.distributions.discrete import Geometric
from survlib.nonparametric import total_time
from survlib.nonparametric.curves import at_events
from survlib.nonparametric.estimators import kaplan_meier
from survlib.parametric.aic import check_fit
from survlib.parametric.lifetime_fit import Fit
from survlib.plot.style import axes_or_new, legend, literal, pen

_HAZARD = "−log S(t)", lambda s: -np.log(s)
_LOG_TIME = "log t", lambda t, law: np.log(t)
# The axes in which each law's survival curve is a straight line: (name, function) for x and y.
_PAPER: dict[type, tuple[tuple[str, Callable[..., Array]], tuple[str, Callable[..., Array]]]] = {
    Exponential: (("t", lambda t, law: t), _HAZARD),
    Weibull: (_LOG_TIME, ("log(−log S(t))", lambda s: np.log(-np.log(s)))),
    LogNormal: (_LOG_TIME, ("Φ⁻¹(1 − S(t))", lambda s: -ndtri(s))),
    LogLogistic: (_LOG_TIME, ("log((1 − S)/S)", lambda s: -logit(s))),
    Lomax: (("log(1 + t/escala)", lambda t, law: np.log1p(t / law.scale)), _HAZARD),
    Geometric: (("t + 1", lambda t, law: t + 1), _HAZARD),
}


def ttt(
    data: Lifetimes, method: str = "course", *, label: str | None = None, ax: Axes | None = None
) -> Axes:
    """Desenha a curva TTT de cada grupo, sobre a diagonal.

    A diagonal corresponde ao risco constante. Uma curva côncava, acima
    dela, indica risco crescente; uma convexa, abaixo, risco decrescente.

    Parâmetros:
        data: uma amostra.
        method: como em `sl.ttt`, `"course"` trata as censuras como eventos,
            e avisa; `"kaplan-meier"` as leva em conta.
        label: o nome da curva na legenda, se há uma só.
        ax: os eixos em que desenhar; se omitido, cria-se uma figura.

    Devolve: os eixos do Matplotlib.
    Veja: capítulo 10.

    Exemplo:
        >>> ax = sl.plot.ttt(sl.load("aarset"))

        A curva começa abaixo da diagonal e termina acima: o risco tem forma
        de banheira.
    """
    check_lifetimes(data)
    samples = {name: data[name] for name in data.groups} if len(data.groups) > 1 else {label: data}
    drawable = {name: one for name, one in samples.items() if one.time[one.event].any()} or samples
    curves = {name: total_time.ttt(sample, method) for name, sample in drawable.items()}
    for name in samples:
        if name not in curves:
            warn(f"O grupo {name!r} fica sem curva TTT: não tem eventos depois do tempo zero.")
    ax = _square(ax, "Fração que falhou", "Fração do tempo total")
    for name, curve in curves.items():
        x, y = np.append(0, curve["fraction"]), np.append(0, curve["ttt"])
        named = "" if name is None else literal(name)
        ax.plot(x, y, label=named, **pen(len(ax.lines) - 1))
    return legend(ax)


def empirical_vs_fitted(fit: Fit, *, ax: Axes | None = None) -> Axes:
    """Desenha a sobrevivência ajustada contra a de Kaplan–Meier.

    Há um ponto por tempo de evento. Se o modelo é bom, os pontos seguem a
    diagonal.

    Parâmetros:
        fit: um ajuste de `sl.fit`, sem censura intervalar.
        ax: os eixos em que desenhar; se omitido, cria-se uma figura.

    Devolve: os eixos do Matplotlib.
    Veja: capítulo 11.

    Exemplo:
        >>> dados = sl.load("film_7kva")
        >>> ruim = sl.fit(dados, sl.Exponential)
        >>> ax = sl.plot.empirical_vs_fitted(ruim)

        Os pontos fogem da diagonal. Troque a família por `sl.Weibull`, e
        compare.
    """
    t, empirical = _at_events(fit)
    ax = _square(ax, "S(t) de Kaplan–Meier", "S(t) ajustada")
    ax.plot(empirical, fit.distribution.survival(t), "o", markersize=4.5, color=COLORS[0])
    ax.set_title(fit.title)
    return ax


def linearized(fit: Fit, *, ax: Axes | None = None) -> Axes:
    """Desenha Kaplan–Meier nos eixos que fazem do modelo uma reta.

    Se o modelo é bom, os pontos seguem a reta ajustada. Um ponto em que a
    estimativa é zero fica no infinito, e não aparece.

    Parâmetros:
        fit: um ajuste de `sl.fit`, sem censura intervalar. Para algumas
            famílias, como as duplas, não há tais eixos.
        ax: os eixos em que desenhar; se omitido, cria-se uma figura.

    Devolve: os eixos do Matplotlib.
    Veja: capítulo 10.

    Exemplo:
        >>> dados = sl.load("film_7kva")
        >>> ajuste = sl.fit(dados, sl.Weibull)
        >>> ax = sl.plot.linearized(ajuste)

        Na Weibull, a inclinação da reta é o parâmetro de forma.
    """
    t, empirical = _at_events(fit)
    if fit.law not in _PAPER:
        raise DataError(f"Não há eixos que endireitem a {fit.title}. Use empirical_vs_fitted.")
    (xlabel, x), (ylabel, y) = _PAPER[fit.law]
    ax, law, shown = axes_or_new(ax), fit.distribution, empirical > 0
    with np.errstate(divide="ignore"):
        ax.plot(x(t, law), y(law.survival(t)), color=COLORS[1], linewidth=1.4)
    ax.plot(x(t[shown], law), y(empirical[shown]), "o", markersize=4.5, color=COLORS[0])
    unit = f" (t em {fit.data.unit})" if fit.data.unit else ""
    ax.set(title=fit.title, xlabel=literal(xlabel + unit), ylabel=ylabel)
    return ax


def _at_events(fit: Fit) -> tuple[Array, Array]:
    check_fit(fit)
    check_lifetimes(fit.data)
    return at_events(kaplan_meier(fit.data))


def _square(ax: Axes | None, xlabel: str, ylabel: str) -> Axes:
    ax = axes_or_new(ax, height=4.2)
    if not ax.lines:
        ax.plot([0, 1], [0, 1], color=COLORS[5], linewidth=1)
    ax.set(xlabel=xlabel, ylabel=ylabel, xlim=(-0.02, 1.02), ylim=(-0.02, 1.02), aspect="equal")
    return ax
