"""The look of every figure."""

from __future__ import annotations

from typing import TypedDict

import matplotlib.pyplot as plt
from matplotlib.axes import Axes
from matplotlib.ticker import AutoLocator
from matplotlib.typing import LineStyleType

from survlib.core.errors import warn
from survlib.core.palette import COLORS, STYLE
from survlib.plot import layout

# Each colour also has its own dashes.
DASHES: tuple[LineStyleType, ...] = ("-", "--", "-.", ":", (0, (6, 1, 1, 1, 1, 1)), (0, (8, 3)))
_PEN_COLORS = (*COLORS, "#7E57D9", "#96604A", "#1AA3B8", "#D6336C")
_MARKERS = "os^DvP"
_KEY = 2.7
"""What a legend's entry takes besides its text, in font sizes."""
_LETTER = 72 / 11
"""An ample width for a letter, in points, which keeps a legend's columns apart."""


class Pen(TypedDict):
    color: str
    linestyle: LineStyleType


def use_style() -> None:
    """Dá a todas as figuras seguintes a aparência das do livro.

    Vale também para as que você fizer direto no Matplotlib. Basta chamá-la
    uma vez, no início do caderno.

    Devolve: nada.
    Veja: capítulo 1.

    Exemplo:
        >>> import matplotlib.pyplot as plt
        >>> sl.plot.use_style()
        >>> dados = sl.load("aarset")
        >>> barras = plt.hist(dados.time)
    """
    plt.rcParams.update(STYLE)


def axes_or_new(ax: Axes | None, height: float = 3.6) -> Axes:
    if ax is None:
        with plt.rc_context(STYLE):
            ax = plt.subplots(figsize=(5.6, height))[1]
        layout.let_grow(ax, min(160, 72 * height - 80))
    if type(ax.xaxis.get_major_locator()) is AutoLocator:
        ax.xaxis.set_major_locator(layout.SpacedTicks())
    for axis in (ax.xaxis, ax.yaxis):
        if isinstance(ticks := axis.get_major_locator(), AutoLocator):
            ticks.set_params(steps=[1, 2, 5, 10])  # no ticks at 2.5 or 7.5
    return ax


def pen(index: int) -> Pen:
    """Each time the colours start over, they are paired with other dashes."""
    lap, color = divmod(index, len(_PEN_COLORS))
    if index == len(_PEN_COLORS) * len(DASHES):
        warn(f"Há mais de {index} curvas, e os traços se repetem. Divida-as entre vários gráficos.")
    return {"color": _PEN_COLORS[color], "linestyle": DASHES[(color + lap) % len(DASHES)]}


def marker(index: int) -> str:
    """What tells points of one colour apart, as dashes do for lines."""
    return _MARKERS[index // len(_PEN_COLORS) % len(_MARKERS)]


def literal(text: object) -> str:
    """Keep a user's text as it is: Matplotlib reads $...$ as a formula, and hides _names."""
    escaped = str(text).replace("$", r"\$")
    return " " + escaped if escaped.startswith("_") else escaped


def legend(ax: Axes) -> Axes:
    """Põe a legenda acima do gráfico, onde ela não cobre as curvas.

    Use-a depois de acrescentar a um gráfico uma linha sua.

    Parâmetros:
        ax: os eixos. Entra na legenda o que foi desenhado com um `label`.

    Devolve: os mesmos eixos.
    Veja: capítulo 6.

    Exemplo:
        >>> ax = sl.plot.survival(sl.load("aarset"))
        >>> linha = ax.axhline(
        ...     0.5, color="gray", label="metade"
        ... )
        >>> ax = sl.plot.legend(ax)
    """
    handles, labels = ax.get_legend_handles_labels()
    if labels:
        room, size = layout.room(ax), layout.legend_size()
        labels = [layout.wrapped(label, room - _KEY * size, size) for label in labels]
        widest = max(layout.width(label, size) for label in labels)
        letters = max(len(line) for label in labels for line in label.split("\n"))
        entry = max(widest + _KEY * size, _LETTER * (letters + 5))
        most = max(1, int(room // entry))
        rows = -(-len(labels) // most)
        columns = -(-len(labels) // rows)
        by_rows = sorted(range(len(labels)), key=lambda i: i % columns)  # Matplotlib fills columns
        ax.legend(
            [handles[i] for i in by_rows],
            [labels[i] for i in by_rows],
            loc="lower left",
            bbox_to_anchor=(0, 1),
            ncols=columns,
            frameon=False,
            borderaxespad=0.1,
            borderpad=0.2,
            columnspacing=1.2,
            handlelength=1.8,
            handletextpad=0.5,
            labelspacing=0.25,
        )
        layout.make_room(ax)
    return ax
