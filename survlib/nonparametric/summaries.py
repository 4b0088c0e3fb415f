"""Quantiles and areas of a step curve, given as the times and heights of its steps."""

from __future__ import annotations

import numpy as np

from survlib.core.arguments import ROUNDING, Array
from survlib.core.errors import warn
from survlib.core.estimate import Estimate, plain_limits

_NEVER = "não atingido (a curva não desce até 1 − p)"


def quantile(left: Array, right: Array, band: Estimate, p: Array) -> Estimate:
    """Where S and its limits reach 1 − p. Each step falls somewhere from `left` to `right`."""
    value, high = (first_crossing(right, curve, p) for curve in (band.value, band.high))
    low = first_crossing(left, np.fmin(band.low, band.value), p)
    name = "Quantil {}"
    return Estimate(value, np.nan * p, low, high, band.level, name, p, "p", _NEVER, "não atingido")


def first_crossing(time: Array, curve: Array, p: Array) -> Array:
    """inf{t : curve(t) ≤ 1 − p}, or NaN where the curve stays above that."""
    lowest_yet = np.fmin.accumulate(np.nan_to_num(curve, nan=np.inf))
    step = np.searchsorted(-lowest_yet, -(1 - p) * (1 + ROUNDING))
    return np.asarray(np.append(time, np.nan)[step])


def interpolated_quantile(time: Array, band: Estimate, last_time: float, p: Array) -> Estimate:
    """The quantile on the line through (0, 1), the steps and (last_time, 0).

    On the segment u with S(u + 1) < 1 − p ≤ S(u), the variance is Var(S(u))/slope².
    """
    x = np.concatenate([[0.0], time, [last_time]])
    y = np.concatenate([[1.0], band.value, [0.0]])
    u = np.searchsorted(-y, -(1 - p) * (1 - ROUNDING), side="right") - 1
    run_per_drop = (x[u + 1] - x[u]) / (y[u] - y[u + 1])
    if np.isnan(first_crossing(time, band.value, p)).any():
        warn(
            "A curva não desce até 1 − p. O quantil interpolado supõe que ela vá a zero no maior "
            "tempo observado, e por isso tende a ficar abaixo do verdadeiro."
        )
    elif (y[u] == 1).any():
        warn(
            "O quantil interpolado fica antes do primeiro evento, onde a variância estimada é "
            "zero: ignore o intervalo, ou use interpolate=False."
        )
    value = x[u] + run_per_drop * np.maximum(y[u] - (1 - p), 0)
    stretch = np.where(run_per_drop > 0, run_per_drop, np.nan)  # a vertical segment has no slope
    with np.errstate(over="ignore"):
        variance = (np.append(0.0, band.se)[u] * stretch) ** 2
    low, high = plain_limits(value, variance, band.level)
    return Estimate(value, variance, low, high, band.level, "Quantil {}", p, "p", _NEVER)


def rectangles(time: Array, survival: Array, end: float) -> tuple[Array, Array]:
    """The area under each step, cut at `end`, and the area from each step to `end`."""
    area = np.diff(np.minimum(time, end), append=end) * survival
    return area, np.cumsum(area[::-1])[::-1]
