"""A regression's effects, and the residuals that check it."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from survlib.core.arguments import Array, check_option, check_type
from survlib.core.errors import DataError
from survlib.core.labels import time_axis
from survlib.nonparametric.estimators import nelson_aalen
from survlib.nonparametric.turnbull import turnbull
from survlib.plot.curves import cumulative_hazard
from survlib.plot.series import Labels, chosen_labels
from survlib.plot.style import COLORS, axes_or_new, legend, literal
from survlib.regression.aft import AFT
from survlib.regression.cox import Cox, failed_before


def forest(
    model: Cox | AFT, *, level: float = 0.95, labels: Labels = None, ax: Axes | None = None
) -> Axes:
    """Desenha o efeito de cada termo de uma regressão, com o intervalo.

    O efeito é a razão de riscos, em `sl.cox`, ou a razão de tempos, em
    `sl.aft`. A linha vertical, em 1, marca a ausência de efeito.

    Parâmetros:
        model: o resultado de `sl.cox` ou de `sl.aft`.
        level: o nível de confiança, entre 0 e 1.
        labels: uma lista com um nome por termo.
        ax: os eixos em que desenhar; se omitido, cria-se uma figura.

    Devolve: os eixos do Matplotlib.
    Veja: capítulo 18.

    Exemplo:
        >>> dados = sl.load("larynx")
        >>> modelo = sl.cox(dados, "age + C(stage)")
        >>> ax = sl.plot.forest(modelo)

        Só o intervalo do estágio 4 fica todo à direita de 1.
    """
    check_type(model, Cox | AFT, "o resultado de sl.cox ou sl.aft")
    if not model.terms:
        raise DataError("O modelo não tem covariáveis, e não há o que desenhar.")
    if isinstance(model, Cox):
        table, ratio = model.hazard_ratios(level=level), "riscos"
    else:
        table, ratio = model.time_ratios(level=level), "tempos"
    names = chosen_labels(labels, model.terms, "termo")
    ax, rows = axes_or_new(ax, height=1.1 + 0.42 * len(table)), np.arange(len(table))
    ax.axvline(1, color=COLORS[5], linewidth=1)
    ax.hlines(rows, table["low"], table["high"], color=COLORS[0], linewidth=2)
    ax.plot(table["ratio"], rows, "s", color=COLORS[0], markersize=6)
    ax.set_yticks(rows, names)
    ax.set(xscale="log", ylim=(len(table) - 0.5, -0.5))
    ax.set_xlabel(f"Razão de {ratio} (escala log)")
    decades = np.ptp(np.log10(ax.get_xlim()))
    subs = (1,) if decades > 2.5 else (1, 2, 5) if decades > 0.7 else range(1, 10)
    ax.xaxis.set(major_locator=LogLocator(subs=subs), minor_formatter=NullFormatter())
    ax.xaxis.set_major_formatter(FuncFormatter(lambda x, _: f"{x:g}"))
    ax.tick_params(axis="y", length=0)
    return ax


def cox_snell(model: AFT, *, ax: Axes | None = None) -> Axes:
    """Desenha o risco acumulado dos resíduos de Cox–Snell.

    Se o modelo é bom, os resíduos têm distribuição exponencial de média 1,
    e a curva segue a diagonal.

    Parâmetros:
        model: o resultado de `sl.aft`.
        ax: os eixos em que desenhar; se omitido, cria-se uma figura.

    Devolve: os eixos do Matplotlib.
    Veja: capítulo 17.

    Exemplo:
        >>> dados = sl.load("insulating_film")
        >>> modelo = sl.aft(dados, "log(voltage)")
        >>> ax = sl.plot.cox_snell(modelo)

        Dê menos peso ao fim da curva, em que restam poucos resíduos.
    """
    check_type(model, AFT, "o resultado de sl.aft")
    residuals = model.residuals()
    curve = turnbull(residuals) if residuals.has_intervals else nelson_aalen(residuals)
    ax = cumulative_hazard(curve, ax=ax)
    ax.axline((0, 0), slope=1, color=COLORS[5], linewidth=1)
    ax.set(xlabel="Resíduo de Cox–Snell", ylabel="Risco acumulado")
    ax.set_ylim(top=min(ax.get_ylim()[1], 1.5 * ax.get_xlim()[1]))
    return ax


def schoenfeld(model: Cox, term: str, *, ax: Axes | None = None) -> Axes:
    """Desenha os resíduos de Schoenfeld reescalados de um termo.

    A tendência deles estima β(t), e é horizontal se os riscos são
    proporcionais. Como no teste de proporcionalidade, o tempo vai na escala
    de 1 − Kaplan–Meier, que espalha os eventos por igual.

    Parâmetros:
        model: o resultado de `sl.cox`.
        term: o nome de um dos termos de `model.terms`.
        ax: os eixos em que desenhar; se omitido, cria-se uma figura.

    Devolve: os eixos do Matplotlib.
    Veja: capítulo 18.

    Exemplo:
        >>> dados = sl.load("veteran")
        >>> modelo = sl.cox(dados, "karno")
        >>> ax = sl.plot.schoenfeld(modelo, "karno")

        A tendência sobe em direção a zero: o efeito do estado inicial do
        paciente se perde com o tempo.
    """
    check_type(model, Cox, "o resultado de sl.cox")
    check_option("term", term, model.terms)
    residuals, ax = model.residuals("scaled-schoenfeld")[term], axes_or_new(ax)
    time, y = residuals.index.to_numpy(), residuals.to_numpy()
    x = failed_before(model.data, time)
    ax.plot(x, y, "o", color=COLORS[5], markersize=3, alpha=0.6)
    grid = np.linspace(x[0], x[-1], 41)
    ax.plot(grid, [_local_line(x - at, y) for at in grid], color=COLORS[0], label="tendência")
    ax.axhline(model.params[term], color=COLORS[1], linestyle="--", label="efeito constante")
    ticks = np.unique(np.searchsorted(x, np.linspace(x[0], x[-1], 6)).clip(max=len(x) - 1))
    ax.set_xticks(x[ticks], [f"{t:.4g}" for t in time[ticks]])
    ax.set(xlabel=literal(time_axis(model.data.unit)), ylabel=literal(f"β(t) de {term}"))
    return legend(ax)


def _local_line(x: Array, y: Array) -> float:
    """The height at 0 of a line fitted with normal weights, a sixth of the range wide."""
    root = np.exp(-((3 * x / (np.ptp(x) or 1)) ** 2))
    return float(np.linalg.lstsq(np.column_stack([root, root * x]), root * y)[0][0])
