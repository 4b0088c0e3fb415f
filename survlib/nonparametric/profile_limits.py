"""Likelihood-ratio limits for Turnbull's curve and its quantiles, computed only when read."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from survlib.core.arguments import ROUNDING, Array, Values, plain
from survlib.core.errors import warn
from survlib.core.estimate import Estimate, normal_quantile
from survlib.nonparametric.profile import profile_at
from survlib.nonparametric.risk_sets import count_upto, opens_a_tie

if TYPE_CHECKING:
    from survlib.nonparametric.turnbull import IntervalCurve

LOW, HIGH = 0, 1
"""The two limits, each named by the value of S towards which it lies."""

_LONG_JOB = 10**6
"""Rows times limits."""


class LazyEstimate(Estimate):
    """An estimate whose limits take long, and so wait until they are read."""

    _limit: Callable[[int], Values]

    def __init__(self, estimate: Estimate, limit: Callable[[int], Values]) -> None:
        others = {name: own for name, own in vars(estimate).items() if name not in ("low", "high")}
        vars(self).update(others, _limit=limit)

    @cached_property
    def low(self) -> Values:
        return plain(self._limit(LOW))

    @cached_property
    def high(self) -> Values:
        return plain(self._limit(HIGH))


def distinct_ends(curve: IntervalCurve) -> Array:
    """Time 0 and the rows' finite ends: the limits change only at these."""
    ends = np.unique(np.concatenate([[0], curve.data.left, curve.data.right]))
    ends = ends[np.isfinite(ends)]
    return ends[opens_a_tie(ends)]


def cuts(curve: IntervalCurve, level: float, t: Array, side: int) -> Array:
    """The deviance at which one limit lies, at each time: z², or more from an estimate of 0 or 1.

    There z² leaves a binomial's 95% limits a coverage of 85%; −2·log(α/2) gives Clopper–Pearson's.
    """
    at_the_far_edge = curve._survival(t) == (1 if side == LOW else 0)
    wide, usual = -2 * np.log((1 - level) / 2), normal_quantile(level) ** 2
    return np.where(at_the_far_edge & curve._like_a_binomial, wide, usual)


def of_survival(curve: IntervalCurve, level: float, t: Array, side: int) -> Array:
    """One limit of S at each time. The times between the same two ends share theirs."""
    ends = distinct_ends(curve)
    last = count_upto(ends, t) - 1
    on_an_end = t * (1 - ROUNDING) <= ends[last]
    alike = np.where(on_an_end, ends[last], _gaps(ends)[last])
    times, position = np.unique(alike, return_inverse=True)
    if len(times) > 20 and len(times) * len(curve.data) > _LONG_JOB:
        warn(
            f"Os limites em {len(times)} tempos vão demorar, pois cada um pede várias "
            "maximizações. Peça menos tempos, ou só as estimativas, com .value."
        )
    starts_at_one = curve.data.right.min() > 0
    limits = [
        1.0 if time == 0 and starts_at_one else profile_at(curve, time).limit(z, side)
        for time, z in zip(times, np.sqrt(cuts(curve, level, times, side)), strict=True)
    ]
    return np.array(limits)[position].reshape(t.shape)


def of_cumulative_hazard(curve: IntervalCurve, level: float, t: Array, side: int) -> Array:
    return minus_log(of_survival(curve, level, t, HIGH if side == LOW else LOW))


def of_quantile(curve: IntervalCurve, level: float, p: Array, side: int) -> Array:
    """The first end after which one limit of S is 1 − p or less; NaN if there is none.

    Under one cut the limits only fall with time, so a bisection for each cut finds it.
    """
    ends = distinct_ends(curve)
    times = _gaps(ends)
    cut = cuts(curve, level, times, side)
    spans = np.split(np.arange(len(times)), np.flatnonzero(np.diff(cut)) + 1)

    def crossing(s: float) -> float:
        def has_crossed(gap: int) -> bool:
            profile = profile_at(curve, times[gap])
            if profile.best <= s * (1 + ROUNDING):
                return side == LOW or profile.deviance(s)[0] > cut[gap]
            return side == LOW and profile.deviance(s)[0] <= cut[gap]

        for span in spans:
            place = bisect_left(span, True, key=has_crossed)
            if place < len(span):
                return float(ends[span[place]])
        return np.nan

    # Nearer to 0 or 1, a row's chance is lost in rounding.
    survival = np.clip(1 - p, 1e-8, 1 - 1e-8)
    return np.reshape([crossing(s) for s in np.ravel(survival)], p.shape)


def minus_log(s: Array) -> Array:
    with np.errstate(divide="ignore"):
        return 0.0 - np.log(s)  # a bare minus would show −0


def _gaps(ends: Array) -> Array:
    """A time after each end and before the next."""
    return np.append((ends[:-1] + ends[1:]) / 2, 2 * ends[-1] or 1)
