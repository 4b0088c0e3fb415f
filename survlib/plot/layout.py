"""How much room text takes, and how it gets that room. All lengths are in points."""

from __future__ import annotations

import textwrap
from collections.abc import Sequence

import matplotlib
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.font_manager import FontProperties
from matplotlib.layout_engine import ConstrainedLayoutEngine, TightLayoutEngine
from matplotlib.textpath import text_to_path
from matplotlib.ticker import AutoLocator, MaxNLocator
from matplotlib.transforms import Bbox

_DIGIT = 0.64
"""A digit's width, in font sizes."""
_AXIS, _PADDING = 40, 12
"""The height of the horizontal axis with its labels, and that of the figure's two margins."""


class SpacedTicks(AutoLocator):
    """Matplotlib's horizontal ticks, but fewer where long numbers would run together."""

    def __call__(self) -> Sequence[float]:
        ticks = super().__call__()
        ax = self.axis.axes  # type: ignore[union-attr]
        size = float(ax.xaxis.get_major_ticks(1)[0].label1.get_fontsize())
        widest = _DIGIT * size * max(len(f"{tick:g}") for tick in ticks)
        most = max(1, int(_points(ax, ax.bbox.width) // (widest + size / 2)))
        if len(ticks) - 3 < most:  # the first and the last fall outside the axis
            return ticks
        fewer = MaxNLocator(most, steps=[1, 2, 5, 10])
        return fewer.tick_values(*ax.get_xlim())


def width(text: str, size: float) -> float:
    """That of the longest line."""
    font, is_formula = FontProperties(size=size), _has_a_formula(text)
    lines = (text if is_formula else text.replace(r"\$", "$")).split("\n")
    measure = text_to_path.get_text_width_height_descent
    return max(measure(line, font, _has_a_formula(line) and is_formula)[0] for line in lines)


def wrapped(text: str, room: float, size: float) -> str:
    """The text in lines that fit. A formula stays whole, and so does each escaped dollar sign."""
    lines, letters = text, len(text)
    while not _has_a_formula(text) and letters > 8 and (taken := width(lines, size)) > room:
        letters = max(8, min(letters - 1, int(max(map(len, lines.split("\n"))) * room / taken)))
        lines = textwrap.fill(text.replace(r"\$", "$"), letters).replace("$", r"\$")
    return lines


def legend_size() -> float:
    return FontProperties(size=matplotlib.rcParams["legend.fontsize"]).get_size_in_points()


def share(ax: Axes) -> float:
    """The width of the axes with ordinary margins, whether or not they are laid out yet."""
    place, fraction = ax.get_subplotspec(), ax.get_position().width
    if place is not None:
        fraction = min(fraction, 0.8 * len(place.colspan) / place.get_gridspec().ncols)
    return fraction * _points(ax, ax.figure.bbox.width)


def room(ax: Axes, margin: float | None = None) -> float:
    """The width that a `margin` leaves to the axes; by default, that of the texts at their left."""
    if margin is None:
        margin = _points(ax, ax.bbox.x0 - _extent(ax, [*ax.texts, *ax.get_yticklabels()]).x0)
    return share(ax) - max(0, margin - 0.18 * share(ax))


def let_grow(ax: Axes, height: float) -> None:
    """Have `make_room` leave the axes at least this height, by making their figure taller."""
    vars(ax)["_survlib_height"] = height


def can_grow(ax: Axes) -> bool:
    return "_survlib_height" in vars(ax)


def make_room(ax: Axes) -> None:
    """Keep the legend and the texts inside the figure."""
    figure, legend = ax.figure.figure, ax.get_legend()
    extent = _extent(ax, [*ax.texts, *([legend] if legend else [])])
    if can_grow(ax):
        above, below = _points(ax, extent.y1 - ax.bbox.y1), _points(ax, ax.bbox.y0 - extent.y0)
        needed = vars(ax)["_survlib_height"] + above + max(below, _AXIS) + _PADDING
        figure.set_figheight(max(figure.get_figheight(), needed / 72))
    is_laid_out = isinstance(
        figure.get_layout_engine(), ConstrainedLayoutEngine | TightLayoutEngine
    )
    if not is_laid_out and ax.get_subplotspec() and (extent.y0 < 0 or extent.y1 > figure.bbox.y1):
        figure.tight_layout()


def _extent(ax: Axes, artists: Sequence[Artist]) -> Bbox:
    return Bbox.union([ax.bbox, *(artist.get_window_extent() for artist in artists)])


def _points(ax: Axes, pixels: float) -> float:
    return 72 * pixels / ax.figure.dpi


def _has_a_formula(text: str) -> bool:
    dollars = text.count("$") - text.count(r"\$")
    return dollars > 0 and dollars % 2 == 0
