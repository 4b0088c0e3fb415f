"""S, H, h, f and ν against time, for data, estimated curves, laws and fits alike."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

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
    """Draw S(t). Data are drawn by Kaplan–Meier, a curve per group, with censorings marked.

    By default a lone estimate gets its confidence `band`, and several samples get their
    numbers `at_risk` below the axis. Where there are fits, `band=True` shades theirs alone.
    Interval data are drawn by Turnbull, with a box where the curve is undetermined.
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
    """Draw H(t), as `survival` draws S(t)."""
    options = {"interval": interval, "level": level}
    return _draw("cumulative_hazard", items, labels, upto, ax, band, **options)[0]


def hazard(
    *laws: Law | EstimatedLaw | Bootstrap,
    level: float = 0.95,
    labels: Labels = None,
    upto: float | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw h(t) for each law or fit. A bootstrap is drawn as its fit, with a percentile band."""
    return _draw("hazard", laws, labels, upto, ax, level=level)[0]


def density(
    *laws: Law | EstimatedLaw,
    labels: Labels = None,
    upto: float | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw f(t), or P(T = t), for each law or fit."""
    return _draw("density", laws, labels, upto, ax)[0]


def residual_life(
    *items: Drawable, labels: Labels = None, upto: float | None = None, ax: Axes | None = None
) -> Axes:
    """Draw the mean residual life ν(t)."""
    return _draw("residual_life", items, labels, upto, ax)[0]


def _draw(
    quantity: str,
    items: Sequence[Drawable],
    labels: Labels,
    upto: float | None,
    ax: Axes | None,
    band: bool | None = False,
    **options: Any,
) -> tuple[Axes, list[Series]]:
    drawn = 0 if ax is None else len(ax.get_legend_handles_labels()[1])
    series = as_series(quantity, items, labels, drawn)
    laws = [one.law for one in series if one.law is not None]
    samples = [one.source.data for one in series if not isinstance(one.source, Law)]
    if upto is None:
        ends = [_last_time(data) for data in samples] or [law.quantile(0.95) for law in laws]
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


def _last_time(data: Lifetimes) -> float:
    return float(np.where(data.event, data.right, data.time).max())
