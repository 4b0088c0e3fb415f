"""What each observation adds to a location-scale log-likelihood, as a function of z = b·y − a."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from scipy import special

from survlib.core.arguments import Array

Terms: TypeAlias = Callable[[Array, Array], tuple[Array, Array, Array]]
"""From z and δ: each observation's δ·log f_W + (1 − δ)·log S_W, and two derivatives in z."""


def extreme_value(z: Array, event: Array) -> tuple[Array, Array, Array]:
    """S_W = exp(−e^z)."""
    minus_h = -np.exp(z)
    return event * z + minus_h, event + minus_h, minus_h


def logistic(z: Array, event: Array) -> tuple[Array, Array, Array]:
    """S_W = 1/(1 + e^z)."""
    times, failed = 1 + event, special.expit(z)
    value = event * z + times * special.log_expit(-z)
    return value, event - times * failed, -times * failed * (1 - failed)


def normal(z: Array, event: Array) -> tuple[Array, Array, Array]:
    """S_W = Φ(−z)."""
    value, slope, curvature = -(z**2 + math.log(2 * math.pi)) / 2, -z, np.full_like(z, -1)
    tail = z[~event]
    hazard = math.sqrt(2 / math.pi) / special.erfcx(tail / math.sqrt(2))
    value[~event] = special.log_ndtr(-tail)
    slope[~event] = -hazard
    curvature[~event] = hazard * (tail - hazard)
    return value, slope, curvature


def in_a_and_b(each: Array, slope: Array, curvature: Array, y: Array) -> list[Array]:
    """From a function of z: its sum and that sum's two derivatives in b, then each observation's
    derivatives in −a, in −a and b, and twice in a."""
    cross = curvature * y
    return [each.sum(axis=1), np.vecdot(slope, y), np.vecdot(cross, y), slope, cross, curvature]


def closing(
    left: tuple[Array, ...],
    y_left: Array,
    right: tuple[Array, ...],
    y_right: Array,
    inside: Array,
    b: Array,
) -> list[Array]:
    """What the right end adds to a censoring at the left one, in the form of `in_a_and_b`.

    It is log(1 − e^(−D)), with D = log S(left) − log S(right).
    """
    # Over a narrow interval the difference is mostly rounding error, so the slope is integrated.
    width = b * (y_right - y_left)
    narrow = -width * ((left[1] + right[1]) / 2 + width * (left[2] - right[2]) / 12)
    depth = np.where(inside, np.where(width < 1e-3, narrow, left[0] - right[0]), np.inf)
    first = 1 / np.expm1(depth)
    second = -first * (1 + first)
    # Where S(right) is lost in rounding, its derivatives may have overflowed, and do not matter.
    slope_l, bend_l, slope_r, bend_r = (np.where(first > 0, d, 0) for d in (*left[1:], *right[1:]))
    in_z, in_b = slope_l - slope_r, slope_l * y_left - slope_r * y_right
    in_bb = first * (bend_l * y_left**2 - bend_r * y_right**2) + second * in_b**2
    return [
        np.log(-np.expm1(-depth)).sum(axis=1),
        np.vecdot(first, in_b),
        in_bb.sum(axis=1),
        first * in_z,
        first * (bend_l * y_left - bend_r * y_right) + second * in_z * in_b,
        first * (bend_l - bend_r) + second * in_z**2,
    ]
