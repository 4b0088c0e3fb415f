"""How each kind of curve is put on axes that are already set up."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes

from survlib.core.arguments import Array
from survlib.inference.bootstrap import Bootstrap
from survlib.nonparametric.curves import Curve
from survlib.nonparametric.profile_limits import distinct_ends
from survlib.nonparametric.turnbull import IntervalCurve
from survlib.parametric.delta_method import EstimatedLaw
from survlib.plot.series import Series

_BAND_STEPS = 40


def draw_law(
    ax: Axes, quantity: str, series: Series, upto: float, band: bool, options: Mapping[str, object]
) -> None:
    law = series.law
    assert law is not None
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
        return
    if quantity in ("survival", "cumulative_hazard"):
        ax.hlines(values, t, np.append(t[1:], t[-1] + 1), color=series.pen["color"])
    else:
        ax.vlines(t, 0, values, color=series.pen["color"], alpha=0.35)
    ax.plot(t, values, series.marker, markersize=4, label=series.label, color=series.pen["color"])


def draw_steps(
    ax: Axes, quantity: str, curve: Curve, series: Series, band: bool, options: Mapping[str, object]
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


def draw_stretches(ax: Axes, quantity: str, curve: IntervalCurve, series: Series) -> None:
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
    color = series.pen["color"]  # the edge keeps a very narrow box in sight
    ax.bar(curve.left[boxed], *sizes, align="edge", color=color, edgecolor=color, alpha=0.4)


def shade_stretches(
    ax: Axes, quantity: str, curve: IntervalCurve, series: Series, options: Mapping[str, object]
) -> None:
    """Turnbull's band, in a few steps since its limits are slow. None is narrower than they are."""
    t = _band_times(curve)
    if len(t) < 2:
        return
    is_exact = np.isin(t[1:], curve.data.left[curve.data.left == curve.data.right])
    before_next = np.where(is_exact, t[1:] * (1 - 1e-7), t[1:])
    ask = getattr(curve, quantity)
    at_start, at_end = ask(t[:-1], **options), ask(before_next, **options)
    if quantity == "survival":
        low, high = at_end.low, at_start.high
    else:
        low, high = at_start.low, at_end.high
    top = np.max(high, initial=0, where=np.isfinite(high))
    high = np.minimum(high, 1e3 * (1 + top))  # an infinite limit runs off the top of the axes
    scaled_to = ax.dataLim.frozen()
    _shade(ax, np.repeat(t, 2)[1:-1], np.repeat(low, 2), np.repeat(high, 2), series, steps=False)
    ax.dataLim.set(scaled_to)
    ax.update_datalim([(t[-1], top)])


def _band_times(curve: IntervalCurve) -> Array:
    """The rows' ends or, if they are many, some that are evenly spread along the curve."""
    ends = distinct_ends(curve)
    if len(ends) <= _BAND_STEPS:
        return ends
    along = ends / ends[-1] + 1 - curve._levels[curve._step(ends)]
    spread = ends[np.searchsorted(along, np.linspace(0, along[-1], _BAND_STEPS + 1))]
    # The limits can turn back where S leaves 1 and where it reaches 0, since their cut changes.
    return np.union1d(spread, np.intersect1d(ends, [curve.left[0], curve.right[-1]]))


def _shade(ax: Axes, t: Array, low: Array, high: Array, series: Series, *, steps: bool) -> None:
    color = series.pen["color"]
    ax.fill_between(t, low, high, step="post" if steps else None, color=color, alpha=0.16, lw=0)


def _held(steps: Array) -> Array:
    """Where S drops to 0, H and the limits cease to exist: draw the step before to its end."""
    return np.where(np.isfinite(steps), steps, np.append(np.nan, steps[:-1]))


def draw_residual_life(ax: Axes, curve: Curve, series: Series) -> None:
    """ν falls with slope −1 between events and jumps just after each: both ends draw it exactly."""
    events = curve.times[curve.times < curve.last_time]
    events = events[:: 1 + len(events) // 500]
    t = np.sort(np.concatenate([events, events + 1e-6 * curve.last_time, [curve.last_time]]))
    ax.plot(t, curve.residual_life(t).value, label=series.label, **series.pen)
