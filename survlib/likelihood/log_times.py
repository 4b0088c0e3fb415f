"""Log times centred and scaled, so that a location-scale fit starts near its top in any unit."""

from __future__ import annotations

import math

import numpy as np
from scipy.special import logsumexp

from survlib.core.arguments import ROUNDING, Array
from survlib.data.rows import Rows

_EXTREME_VALUE_SCALE = math.sqrt(6) / math.pi
"""σ over the standard deviation of log T, in a Weibull."""
_LOG_OF_ZERO = -1e30
"""Far enough for S to be 1, and finite, so that a product with 0 is 0."""


class LogTimes:
    """y = (log t − centre)/spread, at the `time`, `right` end and `entry` of each row of a batch.

    A fixed μ is the centre, and a fixed σ the spread.
    """

    def __init__(self, rows: Rows, mu: float | None, sigma: float | None) -> None:
        self.rows, self.is_scaled, log_time = rows, sigma is None, np.log(rows.time)
        latest = (
            log_time if rows.right is None else np.where(rows.inside, np.log(rows.right), log_time)
        )
        self.centre, self.spread = _centre_and_spread(latest, rows, mu, sigma)
        self.time = self._scaled(log_time, rows.exact)
        self.right = None if rows.right is None else self._scaled(latest, rows.exact)
        self.entry = None if rows.entry is None else self._scaled(np.log(rows.entry), False)

    def _scaled(self, log_time: Array, exact: Array | bool) -> Array:
        y = (log_time - self.centre[:, None]) / self.spread[:, None]
        if log_time.min() > -np.inf:
            return y
        # An event at 0, which only the exponential admits, adds log h: its y cancels against
        # −log t, provided that it is small enough to keep the other digits.
        return np.where(log_time > -np.inf, y, np.where(exact, -700.0, _LOG_OF_ZERO))

    def first_location(self) -> Array:
        """The Weibull's λ^α = Σ t^α/d, on the scale of y and for α = 1/spread.

        For the exponential it is the estimate itself: λ̂ = W/d, the time on test over the events.
        """
        log_events = np.log(self.rows.event.sum(axis=1))
        if self.right is not None and not self.is_scaled:  # a far right end would be out of reach
            return logsumexp(np.where(self.rows.time > 0, self.time, -np.inf), axis=1) - log_events
        exposure = np.exp(self.time if self.right is None else self.right).sum(axis=1)
        if self.entry is not None:
            exposure -= np.exp(self.entry).sum(axis=1)
        return np.log(exposure) - log_events


def _centre_and_spread(
    log_time: Array, rows: Rows, mu: float | None, sigma: float | None
) -> tuple[Array, Array]:
    ones, top = np.ones(len(log_time)), log_time.max(axis=1)
    if sigma is not None:
        return top if mu is None else mu * ones, sigma * ones
    finite, events = np.maximum(log_time, _LOG_OF_ZERO), rows.event.sum(axis=1)
    centre = np.vecdot(finite, rows.event) / events if mu is None else mu * ones
    distance = finite - centre[:, None]
    if mu is None and rows.right is None:
        # About σ, so that b starts near its estimate; and no z so large that it overflows.
        deviation = np.sqrt(np.vecdot(distance**2, rows.event) / events)
        spread = np.maximum(_EXTREME_VALUE_SCALE * deviation, (top - centre) / 5)
    else:
        spread = np.max(np.abs(distance), axis=1, where=log_time > -np.inf, initial=0)
    return centre, np.where(spread > ROUNDING, spread, np.nan if rows.right is None else 1.0)
