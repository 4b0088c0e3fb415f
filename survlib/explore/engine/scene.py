"""What an explorer draws for one position of its sliders, and the sliders themselves."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from survlib.core.arguments import Array
from survlib.core.labels import brief
from survlib.nonparametric.curves import Curve

BLUE, ORANGE, GREEN, PURPLE, GREY = 0, 1, 2, 3, 5  # positions in palette.COLORS


@dataclass(frozen=True)
class Slider:
    label: str
    options: Sequence[float | str]
    initial: float | str
    write: Callable[..., str] = brief
    """From one of the options to its text."""

    @property
    def texts(self) -> list[str]:
        return [self.write(option) for option in self.options]

    def __str__(self) -> str:
        return f"{self.label}: {self.write(self.initial)}"

    @property
    def start(self) -> int:
        return list(self.options).index(self.initial)


def positions(sliders: dict[str, Slider]) -> Iterator[dict[str, float | str]]:
    """Every combination of the sliders' values, the last slider changing fastest."""
    for values in product(*(slider.options for slider in sliders.values())):
        yield dict(zip(sliders, values, strict=True))


@dataclass(frozen=True)
class Mark:
    """Points joined or not. A NaN breaks a line; a label puts the mark in the legend."""

    kind: Literal["line", "dashed", "dotted", "thin", "thick", "area", "dots", "rings"]
    x: ArrayLike
    y: ArrayLike
    color: int = BLUE
    label: str = ""


@dataclass(frozen=True)
class Panel:
    """One pair of axes. A "half" panel is full width on a phone; a "quarter" stays small.

    On a laptop, four quarters, or a "full" panel and two quarters, share one row.
    """

    title: str
    xlabel: str
    xlim: tuple[float, float]
    ylim: tuple[float, float]
    marks: Sequence[Mark]
    size: Literal["full", "half", "quarter"] = "half"
    rows: dict[float, str] | None = None
    """Names to put on the vertical axis in place of numbers."""

    @property
    def _most_ticks(self) -> int:
        return 4 if self.size == "quarter" else 6

    @property
    def xticks(self) -> dict[float, str]:
        return _ticks(*self.xlim, most=self._most_ticks)

    @property
    def yticks(self) -> dict[float, str]:
        return _ticks(*self.ylim, most=self._most_ticks) if self.rows is None else self.rows


@dataclass(frozen=True)
class Scene:
    panels: Sequence[Panel]
    note: str
    """What the picture says, with its key numbers. It is also the explorer's text form."""

    @property
    def legend(self) -> list[Mark]:
        named = {mark.label: mark for panel in self.panels for mark in panel.marks if mark.label}
        return list(named.values())


def _ticks(low: float, high: float, most: int) -> dict[float, str]:
    """The multiples of 1, 2 or 5 times a power of ten that cut the range in at most so many parts,
    but never fewer than two. Matplotlib chooses the same, but a page would have to fetch it."""
    shortest = (high - low) / most
    power = 10.0 ** math.floor(math.log10(shortest))
    steps = [power * multiple for multiple in (0.2, 0.5, 1, 2, 5, 10)]
    first = next(step for step in steps if step >= shortest)
    for step in reversed(steps[: steps.index(first) + 1]):
        multiples = range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)
        if len(multiples) >= 2:
            break
    return {k * step: f"{k * step:.6g}" for k in multiples}


def staircase(x: ArrayLike, y: ArrayLike, end: float) -> tuple[Array, Array]:
    """The corners of the step function that is y[i] from x[i] on, up to `end`."""
    return np.append(np.repeat(x, 2)[1:], end), np.repeat(y, 2)


def segments(x0: ArrayLike, y0: ArrayLike, x1: ArrayLike, y1: ArrayLike) -> tuple[Array, Array]:
    """Separate straight lines, as one broken line."""
    x0, y0, x1, y1, gap = np.broadcast_arrays(x0, y0, x1, y1, np.nan)
    return np.stack([x0, x1, gap], axis=-1).ravel(), np.stack([y0, y1, gap], axis=-1).ravel()


def under(x: ArrayLike, y: ArrayLike) -> tuple[Array, Array]:
    """The outline of the area between a line and zero."""
    x = np.asarray(x, dtype=float)
    return np.append(x, [x[-1], x[0]]), np.append(y, [0, 0])


def thinned(values: ArrayLike) -> Array:
    """At most 500 of the values, evenly spaced and with both ends: a screen shows no more."""
    array = np.asarray(values)
    return array[np.linspace(0, len(array) - 1, min(len(array), 500)).round().astype(int)]


def step_curve(
    curve: Curve, color: int = BLUE, label: str = "", *, dashed: bool = False, upto: float = np.inf
) -> list[Mark]:
    """An estimate of S, with a tick at each censoring."""
    end = min(upto, curve.last_time)
    times = thinned(curve.times[curve.times <= end])
    censored = thinned(np.unique(curve.data.time[~curve.data.event & (curve.data.time <= end)]))
    height = curve.survival(censored).value
    corners = staircase(times, curve.survival(times).value, end)
    return [
        Mark("dashed" if dashed else "line", *corners, color, label),
        Mark("thin", *segments(censored, height - 0.025, censored, height + 0.025), color),
    ]
