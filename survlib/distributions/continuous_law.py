"""What follows, for any continuous law, from its hazard: S, f, moments and residual life."""

from __future__ import annotations

import math

import numpy as np

from survlib.core.arguments import Array
from survlib.core.errors import DataError
from survlib.distributions.law import Law

# Integrals of S are split where it has fallen by exp(-depth), which suits any scale and shape.
_DEPTHS = np.concatenate([np.geomspace(1e-12, 1e-2, 6), np.geomspace(0.03, 700, 24)])
_FAR = 1e300


class ContinuousLaw(Law):
    """A law with a density. A subclass gives h, H and the inverse of H."""

    @property
    def _tail_index(self) -> float:
        """The a of S(t) ~ t^(−a): moments of lower order exist. Infinite for a light tail."""
        return math.inf

    def _depth(self, t: Array) -> Array:
        return self._cumulative_hazard(t)

    def _density(self, t: Array) -> Array:
        depth = self._cumulative_hazard(t)
        return np.where(np.isinf(depth), 0.0, np.exp(np.log(self._hazard(t)) - depth))

    def _residual_life(self, t: Array) -> Array:
        return self._excess_moment(t, 1)

    def _mean(self) -> float:
        return float(self._excess_moment(np.array(0.0), 1))

    def _variance(self) -> float:
        second = float(self._excess_moment(np.array(0.0), 2))
        return second if math.isinf(second) else second - self._mean() ** 2

    def _excess_moment(self, t: Array, r: int) -> Array:
        """E[(T − t)^r | T ≥ t] = ∫ r·u^(r−1)·S(t + u)/S(t) du, integrated over log u."""
        from scipy.integrate import tanhsinh  # slow to import, and seldom needed

        if self._tail_index <= r:
            return np.full_like(t, np.inf)
        start = t[..., None]
        depth = self._cumulative_hazard(start)

        def integrand(log_u: Array, start: Array, depth: Array) -> Array:
            return r * np.exp(r * log_u + depth - self._cumulative_hazard(start + np.exp(log_u)))

        cuts = np.log(np.clip(self._time_at(depth + _DEPTHS) - start, 1 / _FAR, _FAR))
        edges = np.concatenate([cuts[..., :1] - 40, cuts], axis=-1)
        pieces = tanhsinh(
            integrand, edges[..., :-1], edges[..., 1:], args=(start, depth), maxlevel=6
        )
        beyond = integrand(edges[..., -1:], start, depth) / (self._tail_index - r)  # a power tail
        total = np.nansum(pieces.integral, axis=-1) + beyond[..., 0]
        # So deep in the tail H(t + u) − H(t) is rounding noise, but the hazard barely changes.
        return np.where(depth[..., 0] > 1e8, math.factorial(r) / self._hazard(t) ** r, total)


def check_continuous(law: object) -> None:
    if not isinstance(law, ContinuousLaw):
        raise DataError(
            f"É preciso uma distribuição contínua, como sl.Weibull(shape=2, scale=1); veio {law!r}."
        )
