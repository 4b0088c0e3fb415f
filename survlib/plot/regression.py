"""A regression's effects, and the residuals that check it."""

from __future__ import annotations

import textwrap
from collections.abc import Sequence, Sized
from itertools import groupby
from typing import NamedTuple

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import LogLocator, MaxNLocator, NullLocator

from survlib.core.arguments import Array, check_option, check_type
from survlib.core.errors import DataError, warn
from survlib.core.labels import percent, time_axis
from survlib.core.palette import COLORS
from survlib.nonparametric.estimators import nelson_aalen
from survlib.nonparametric.turnbull import turnbull
from survlib.plot.curves import cumulative_hazard
from survlib.plot.series import Labels, chosen_labels
from survlib.plot.style import axes_or_new, legend, literal
from survlib.regression.aft import AFT
from survlib.regression.cox import Cox
from survlib.regression.proportionality import curve_hits_zero, failed_before

_NAME_WIDTH, _HEADING_WIDTH = 20, 52
"""In letters. A heading has the whole width of the figure."""
_MOST_TICKS = 5
_FARTHEST = 1e12
"""A bar that goes beyond this ratio, or its inverse, is cut there."""


def forest(
    model: Cox | AFT, *, level: float = 0.95, labels: Labels = None, ax: Axes | None = None
) -> Axes:
    """Desenha o efeito de cada termo de uma regressão, com o intervalo.

    As linhas e os números são os de `model.report()`. O efeito é a razão de
    riscos, em `sl.cox`, ou a razão de tempos, em `sl.aft`. A linha vertical,
    em 1, marca a ausência de efeito, e um quadrado vazio sobre ela, um nível
    de referência.

    Parâmetros:
        model: o resultado de `sl.cox` ou de `sl.aft`.
        level: o nível de confiança, entre 0 e 1.
        labels: uma lista com um nome por linha de `model.report()`. Com um
            nome por termo, as referências ficam de fora. Os títulos das
            variáveis dão lugar a um espaço entre elas.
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
    table = pd.DataFrame(model.report(level=level))
    if labels is not None:
        table = _relabelled(table, labels)
    rows = _forest_rows(table, headings=labels is None)
    heights = np.array([row.name.count("\n") + 1.45 for row in rows])  # in lines of text
    middles = np.cumsum(heights) - heights / 2
    ax = axes_or_new(ax, height=1.0 + 0.2 * heights.sum())
    _draw_ratios(ax, table, middles[[not row.is_heading for row in rows]])
    ax.set_ylim(heights.sum(), 0)
    ax.set_xlabel(f"Razão de {model._ratio_of}\n(escala log)")
    _write_names(ax, rows, middles)
    _write_beside(ax, f"Razão (IC de {percent(level)})", 0, va="bottom")
    return ax


class _Row(NamedTuple):
    name: str
    is_heading: bool = False


def _relabelled(table: pd.DataFrame, labels: Sequence[str]) -> pd.DataFrame:
    """The user's names as the levels."""
    if not (isinstance(labels, Sized) and len(labels) == len(table)):
        table = table[table["pvalue"].notna()]
    chosen_labels(labels, table["level"].tolist(), "termo")  # checks how many there are
    return table.assign(level=[str(label) for label in labels])


def _forest_rows(table: pd.DataFrame, *, headings: bool) -> list[_Row]:
    """Without headings, a blank row keeps the variables apart."""
    rows = []
    for variable, own in groupby(table.itertuples(), key=lambda line: line.variable):
        if headings:
            rows.append(_Row(_wrapped(variable, _HEADING_WIDTH), is_heading=True))
        elif rows:
            rows.append(_Row("", is_heading=True))
        for line in own:
            name = line.level.removesuffix(" (referência)") if headings else line.level
            rows.append(_Row(_wrapped(name, _NAME_WIDTH, indent="   " if headings else "")))
    return rows


def _wrapped(text: str, width: int, indent: str = "") -> str:
    lines = [line for typed in text.splitlines() for line in textwrap.wrap(typed, width)]
    return "\n".join(literal(indent + line) for line in lines)


def _draw_ratios(ax: Axes, table: pd.DataFrame, y: Array) -> None:
    is_term = table["pvalue"].notna().to_numpy()
    numbers = table[["ratio", "low", "high"]].to_numpy()
    ratio, low, high = numbers[is_term].clip(1 / _FARTHEST, _FARTHEST).T
    ax.axvline(1, color=COLORS[5], linewidth=1)
    ax.hlines(y[is_term], low, high, color=COLORS[0], linewidth=2)
    ax.plot(ratio, y[is_term], "s", color=COLORS[0], markersize=6)
    ax.plot(numbers[~is_term, 0], y[~is_term], "s", color=COLORS[5], mfc="white", markersize=6)
    ax.set_xscale("log")
    ticks = _log_ticks(*ax.get_xlim())
    ax.set_xticks(ticks, [f"{tick:.10g}" if 1e-3 < tick < 1e4 else f"{tick:.0e}" for tick in ticks])
    ax.xaxis.set_minor_locator(NullLocator())
    for own, middle, is_estimated in zip(numbers, y, is_term, strict=True):
        _write_beside(ax, _ratio_in_words(*own) if is_estimated else "1 (referência)", middle)


def _log_ticks(low: float, high: float) -> list[float]:
    """As many round ratios as fit on a narrow axis, 1 among them."""
    decades = np.log10(high / low)
    if decades < 0.6:
        ticks = np.array(MaxNLocator(3, steps=[1, 2, 5, 10]).tick_values(low, high))
    elif decades < 2.2:
        subs = (1, 2, 5) if decades < 1.4 else (1, 3)
        ticks = np.array(LogLocator(subs=subs, numticks=9).tick_values(low, high))
    else:
        most = _MOST_TICKS - 1 if decades < 5 else _MOST_TICKS - 2
        ticks = 10 ** (np.ceil(decades / most) * np.arange(-most, most + 1))
    return [tick for tick in ticks if low <= tick <= high]


def _ratio_in_words(ratio: float, low: float, high: float) -> str:
    """With two decimals, or as many as tell the limits apart."""
    width = high - low
    decimals = int(np.clip(np.ceil(-np.log10(width)), 2, 8)) if 0 < width < np.inf else 2

    def written(x: float) -> str:
        if 0.01 <= x < 1e4:
            return f"{x:.{decimals if x < 100 else 0}f}"
        return f"{x:.2g}" if x < np.inf else "∞"

    return f"{written(ratio)} ({written(low)} a {written(high)})"


def _write_beside(ax: Axes, text: str, y: float, va: str = "center") -> None:
    place, size = ax.get_yaxis_transform(), ax.xaxis.label.get_fontsize()
    ax.annotate(text, (1, y), (8, 0), place, "offset points", size=size, va=va)


def _write_names(ax: Axes, rows: list[_Row], middles: Array) -> None:
    """As tick labels, flush left. A heading takes no room of its own, and runs over the plot."""
    ax.set_yticks(middles, [row.name for row in rows], ha="left")
    ticks = list(zip(ax.get_yticklabels(), rows, strict=True))
    widest = max(tick.get_window_extent().width for tick, row in ticks if not row.is_heading)
    ax.tick_params(axis="y", length=0, pad=widest * 72 / ax.figure.dpi + 8)
    for tick, row in ticks:
        if row.is_heading:
            tick.set(fontweight="bold", bbox={"color": ax.get_facecolor(), "pad": 1})
    ax.grid(False)
    ax.set_axisbelow(False)
    ax.spines["left"].set_visible(False)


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
    if cause := curve_hits_zero(model.data):
        warn(cause)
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
