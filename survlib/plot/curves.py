"""S, H, h, f and ν against time, for data, estimated curves, laws and fits alike."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from survlib.arguments import Array, as_number
from survlib.data.lifetimes import Lifetimes
from survlib.distributions.law import Law
from survlib.inference.bootstrap import Bootstrap
from survlib.labels import time_axis
from survlib.models.questions import EstimatedLaw
from survlib.nonparametric.curves import Curve
from survlib.nonparametric.risk_sets import count_from
from survlib.nonparametric.turnbull import IntervalCurve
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
        _numbers_at_risk(ax, samples)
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
            _draw_stretches(ax, quantity, one.source, one)
        elif not isinstance(one.source, Curve):
            _draw_law(ax, quantity, one, upto, one in banded, options)
        elif quantity == "residual_life":
            _draw_residual_life(ax, one.source, one)
        else:
            _draw_steps(ax, quantity, one.source, one, one in banded, options)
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


def _draw_law(
    ax: Axes, quantity: str, series: Series, upto: float, band: bool, options: dict[str, Any]
) -> None:
    law = series.law
    t = np.linspace(0, upto, 401)
    if law.discrete:
        t = np.unique(np.floor(t))  # every whole time, unless there are too many to see
    if quantity in ("hazard", "density") and np.isinf(law.hazard(0)):
        t = t[4:]  # or the spike at zero would flatten the rest
    values = getattr(law, quantity)(t)
    if isinstance(series.source, Bootstrap) and "level" in options:
        estimate = getattr(series.source, quantity)(t, level=options["level"])
        _shade(ax, t, estimate.low, estimate.high, series, steps=law.discrete)
    elif band and isinstance(series.source, EstimatedLaw):
        estimate = getattr(series.source, quantity)(t, **options)
        _shade(ax, t, estimate.low, estimate.high, series, steps=law.discrete)
    if not law.discrete:
        ax.plot(t, values, label=series.label, **series.pen)
    elif quantity in ("survival", "cumulative_hazard"):
        ax.hlines(values, t, np.append(t[1:], t[-1] + 1), color=series.pen["color"])
        ax.plot(t, values, "o", markersize=4, label=series.label, color=series.pen["color"])
    else:
        ax.vlines(t, 0, values, color=series.pen["color"], alpha=0.35)
        ax.plot(t, values, "o", markersize=4, label=series.label, color=series.pen["color"])


def _draw_steps(
    ax: Axes, quantity: str, curve: Curve, series: Series, band: bool, options: dict[str, Any]
) -> None:
    ask, color = getattr(curve, quantity), series.pen["color"]
    t = np.append(curve.times, curve.last_time)
    estimate = ask(t, **options) if band else ask(t)
    ax.step(t, _held(estimate.value), where="post", label=series.label, **series.pen)
    if band:
        _shade(ax, t, _held(estimate.low), _held(estimate.high), series, steps=True)
    if type(curve) is not Curve:  # a regression's curve is nobody's in particular
        return
    censored = np.unique(curve.data.time[~curve.data.event])
    ax.plot(censored, ask(censored).value, "|", color=color, markersize=9, markeredgewidth=1.5)


def _draw_stretches(ax: Axes, quantity: str, curve: IntervalCurve, series: Series) -> None:
    """Lines where Turnbull's curve is known, and a box for each stretch where it is not."""
    after = curve.table["survival"].to_numpy()
    heights = np.array([np.append(1, after[:-1]), after])
    if quantity == "cumulative_hazard":
        heights = -np.log(np.where(heights > 0, heights, np.nan))
    closed, (before, after) = np.isfinite(curve.right), heights
    gap = np.where(curve.left == curve.right, after, np.nan)  # an exact time is a vertical step
    x = np.column_stack([np.append(0, curve.right[:-1]), curve.left, curve.left])
    y = np.column_stack([before, before, gap])
    ax.plot(x.ravel(), y.ravel(), label=series.label, **series.pen)
    boxed = closed & (curve.left < curve.right) & np.isfinite(after)
    sizes = (after - before)[boxed], (curve.right - curve.left)[boxed], before[boxed]
    ax.bar(curve.left[boxed], *sizes, align="edge", color=series.pen["color"], alpha=0.4)


def _last_time(data: Lifetimes) -> float:
    return float(np.where(data.event, data.right, data.time).max())


def _shade(ax: Axes, t: Array, low: Array, high: Array, series: Series, *, steps: bool) -> None:
    color = series.pen["color"]
    ax.fill_between(t, low, high, step="post" if steps else None, color=color, alpha=0.16, lw=0)


def _held(steps: Array) -> Array:
    """Where S drops to 0, H and the limits cease to exist: draw the step before to its end."""
    return np.where(np.isfinite(steps), steps, np.append(np.nan, steps[:-1]))


def _draw_residual_life(ax: Axes, curve: Curve, series: Series) -> None:
    """ν falls with slope −1 between events and jumps just after each: both ends draw it exactly."""
    events = curve.times[curve.times < curve.last_time]
    events = events[:: 1 + len(events) // 500]
    t = np.sort(np.concatenate([events, events + 1e-6 * curve.last_time, [curve.last_time]]))
    ax.plot(t, curve.residual_life(t).value, label=series.label, **series.pen)


def _numbers_at_risk(ax: Axes, samples: list[tuple[Series, Lifetimes]]) -> None:
    left, right = ax.get_xlim()
    ticks = np.array([t for t in ax.get_xticks() if max(left, 0) <= t <= right])
    size = 0.92 * float(ax.xaxis.label.get_fontsize())

    def write(text: str, t: float, row: int, **style: Any) -> None:
        place: Any = {"xycoords": ("data", "axes fraction"), "textcoords": "offset points"}
        offset = (-1.5 * size if style["ha"] == "right" else 0, -size * (4.4 + 1.3 * row))
        ax.annotate(text, (t, 0), offset, fontsize=size, va="top", **place, **style)

    write("Em risco", max(left, 0), 0, ha="right", weight="bold")
    for row, (series, data) in enumerate(samples, start=1):
        write(series.label, max(left, 0), row, ha="right", color=series.pen["color"])
        counts = count_from(np.sort(data.time), ticks)
        if data.entry is not None:
            counts -= count_from(np.sort(data.entry), ticks)
        for t, count in zip(ticks, counts, strict=True):
            write(str(count), t, row, ha="center", color=series.pen["color"])
