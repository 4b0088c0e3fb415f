"""The data themselves: a line for each subject."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes

from survlib.core.arguments import Array
from survlib.core.labels import time_axis
from survlib.core.palette import COLORS
from survlib.data.lifetimes import Lifetimes, check_lifetimes
from survlib.data.recurrences import Recurrences
from survlib.plot import layout
from survlib.plot.style import axes_or_new, legend, literal, pen


def timeline(data: Lifetimes | Recurrences, *, ax: Axes | None = None) -> Axes:
    """Desenha os dados, com uma linha por indivíduo ou por sistema.

    A linha termina em ● se houve o evento, e em ○ se houve censura. Um
    intervalo que contém o evento é uma barra grossa.

    Parâmetros:
        data: uma amostra, com qualquer tipo de censura, ou recorrências.
        ax: os eixos em que desenhar; se omitido, cria-se uma figura.

    Devolve: os eixos do Matplotlib.
    Veja: capítulo 1.

    Exemplo:
        >>> dados = sl.load("mastectomy")
        >>> ax = sl.plot.timeline(dados)

        As censuras se concentram nas linhas mais longas: descartá-las seria
        descartar quem mais viveu.
    """
    if isinstance(data, Recurrences):
        return _of_systems(data, ax)
    check_lifetimes(data, intervals=True, entry=True)
    ax = axes_or_new(ax, height=min(2.2 + 0.065 * len(data), 6))
    size = 5 if len(data) <= 60 else 4
    samples = [data[name] for name in data.groups] or [data]
    top, middles = 1, []
    for index, sample in enumerate(samples):
        order = np.lexsort((sample.right, sample.time))
        time, event, rows = sample.time[order], sample.event[order], top + np.arange(len(sample))
        color = pen(index)["color"]
        start, right = 0 if sample.entry is None else sample.entry[order], sample.right[order]
        exact, inside = right == time, event & (right > time)
        ax.hlines(rows, start, time, color=color, linewidth=0.5 if data.has_intervals else size / 4)
        ax.plot(time[exact], rows[exact], "o", color=color, markersize=size)
        ax.plot(
            time[~event], rows[~event], "o", color=color, markersize=size, mfc="white", mew=size / 5
        )
        if inside.any():
            ax.hlines(rows[inside], time[inside], right[inside], color=color, linewidth=0.8 * size)
        middles.append(rows.mean())
        top += len(sample) + 2
    if not data.has_intervals or np.any(data.right == data.time):
        ax.plot([], [], "o", color="#444444", label="evento")
    if not data.has_intervals or not data.event.all():
        ax.plot([], [], "o", color="#444444", mfc="white", label="censura")
    if data.has_intervals:
        ax.plot([], [], color="#444444", linewidth=4, label="intervalo")
    if len(samples) > 1:
        _name_groups(ax, [literal(name) for name in data.groups], np.array(middles), top - 2)
    else:
        ax.set_yticks([])
    if data.entry is None:
        ax.set_xlim(left=0)
    return _finish(ax, data.unit, "Indivíduos", top - 3)


def _name_groups(ax: Axes, names: list[str], middles: Array, rows: int) -> None:
    """Along the axis, where each name fits beside its rows; otherwise across it, in short lines."""
    size = float(ax.yaxis.get_major_ticks()[0].label1.get_fontsize())
    row_height = 72 * ax.bbox.height / ax.figure.dpi / rows
    halves = np.array([layout.width(name, size) for name in names]) / 2
    edges = np.concatenate([[0], middles, [rows]]) * row_height
    if np.all(np.append(0, halves) + np.append(halves, 0) < np.diff(edges)):
        ax.set_yticks(middles, names, rotation=90, va="center")
        return
    names = [layout.wrapped(name, 0.33 * layout.room(ax), size) for name in names]
    ax.set_yticks(middles, names)
    lines = np.array([name.count("\n") + 1 for name in names])
    needed = 1.3 * size * (lines[:-1] + lines[1:]) / 2
    if layout.can_grow(ax):
        layout.let_grow(ax, min(rows * np.max(needed / np.diff(middles)), 12 * 72))


def _of_systems(data: Recurrences, ax: Axes | None) -> Axes:
    count, color = len(data.end), COLORS[0]
    ax = axes_or_new(ax, height=min(1.7 + 0.07 * count, 6))
    rows = 1 + np.argsort(np.argsort(data.end, kind="stable"))
    ax.hlines(rows, 0, data.end, color=color, linewidth=0.8)
    time, row, event = data.time, rows[data.system.codes], data.event
    marker, size = ("|", 16) if count == 1 else ("o", 4)
    ax.plot(time[event], row[event], marker, color=COLORS[1], markersize=size, label="evento")
    if not event.all():
        ends = time[~event], row[~event]
        ax.plot(*ends, "o", color=color, markersize=4, mfc="white", label="fim da observação")
    ax.set_yticks([])
    ax.set_xlim(left=0)
    return _finish(ax, data.unit, "Sistemas" if count > 1 else "", count)


def _finish(ax: Axes, unit: str | None, ylabel: str, rows: int) -> Axes:
    ax.set(xlabel=literal(time_axis(unit)), ylabel=ylabel, ylim=(rows + 1, 0))
    ax.tick_params(axis="y", length=0)
    ax.grid(visible=False, axis="y")
    return legend(ax)
