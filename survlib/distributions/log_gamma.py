"""h and H of the generalised gamma, accurate in both tails and smooth through q = 0.

With z = (log t − μ)/σ and k = 1/q², u = k·e^(qz) has a gamma law of shape k (Prentice, 1974).
SciPy's incomplete gamma gives its tails, except where they underflow or k is huge. There, a tail
is the density times Mills' ratio, which is integrated.
"""

from __future__ import annotations

import math
from abc import abstractmethod

import numpy as np
from numpy.polynomial.polynomial import polyval
from scipy import special

from survlib.core.arguments import Array, Values
from survlib.core.chunks import chunks
from survlib.distributions.continuous_law import ContinuousFamily

_SMALLEST_Q = 0.01
_TINY = 1e-250
# The trapezoidal rule on (0, ∞) after v = exp(x − e^(−x)), which suits an exponential decay.
_X = np.arange(-30, 36) / 8
_NODES = np.exp(_X - np.exp(-_X))
_WEIGHTS = _NODES * (1 + np.exp(-_X)) / 8


class GammaFamily(ContinuousFamily):
    """A law that can be written as a generalised gamma."""

    @property
    @abstractmethod
    def _mu_sigma_q(self) -> tuple[Values, Values, Values]: ...

    def _hazard(self, t: Array) -> Array:
        return np.exp(self._log_h_and_H(t)[0])

    def _cumulative_hazard(self, t: Array) -> Array:
        return self._log_h_and_H(t)[1]

    def _log_h_and_H(self, t: Array) -> tuple[Array, Array]:
        mu, sigma, q = self._mu_sigma_q
        z = (np.log(t) - mu) / sigma
        log_tail, mills = _tail(z, q)
        H = np.where(z > 0, -log_tail, -np.log1p(-np.exp(log_tail)))
        log_survival_over_tail = np.where(z > 0, 0, -H - log_tail)
        log_h = -np.log(mills * sigma * t) - log_survival_over_tail
        if np.isinf(z).any():
            log_h = np.where(np.isinf(z), np.log(_hazard_at_the_ends(t, mu, sigma, q)), log_h)
        return log_h, H


def _hazard_at_the_ends(t: Array, mu: Values, sigma: Values, q: Values) -> Array:
    """Where q > 0, h tends to c·t^(a − 1) at 0 and at ∞, each with its own a and c."""
    q = np.asarray(q)
    k = q**-2.0
    a = np.where(t == 0, 1 / (q * sigma), q / sigma)
    log_c = np.where(t == 0, k * np.log(k) - special.gammaln(k + 1), np.log(k)) - mu
    return np.where(q > 0, np.where(a == 1, np.exp(log_c), t ** (a - 1)), 0.0)


def _tail(z: Array, q: Values) -> tuple[Array, Array]:
    """The log of the probability beyond z, on the side away from 0, and its ratio to f(z).

    The left tail is the right one of the mirrored law, with −z and −q.
    """
    log_density = _log_density(z, q)
    z, q = np.abs(z), np.where(z > 0, q, -q)
    k = q**-2.0
    u = k * np.exp(q * z)
    is_plain = (np.abs(q) > _SMALLEST_Q) & (u > _TINY)
    tail = np.zeros(u.shape)
    for function, side in [(special.gammaincc, q > 0), (special.gammainc, q < 0)]:
        own = is_plain & side
        tail[own] = function(k[own], u[own])
    mills = np.asarray(tail / np.exp(log_density))
    is_hard = (tail < _TINY) & np.isfinite(z)
    if is_hard.any():
        z, q = np.broadcast_to(z, u.shape)[is_hard], q[is_hard]
        parts = chunks(len(z), len(_NODES))
        mills[is_hard] = np.concatenate([_mills_ratio(z[part], q[part]) for part in parts])
    return np.where(is_hard, log_density + np.log(mills), np.log(tail)), mills


def _mills_ratio(z: Array, q: Array) -> Array:
    """∫ f(z + w)/f(z) dw over w > 0, for z ≥ 0, in units of the distance in which f falls."""
    slope, curvature = z * special.exprel(q * z), np.exp(q * z)  # of −log f
    unit = 1 / (slope + np.sqrt(curvature))
    w = _NODES[:, None] * unit
    total = _WEIGHTS @ np.exp(-slope * w - curvature * _drop(w, q))
    return np.where(unit > 0, unit * total, 0.0)


def _log_density(z: Array, q: Values) -> Array:
    """log f(z) = log|q| + k·log u − u − log Γ(k), with the large terms cancelled by hand."""
    k = np.power(q, -2.0)
    stirling = (k - 0.5) * np.log(k) - k + math.log(2 * math.pi) / 2
    series = polyval(np.power(q, 4), [1 / 12, -1 / 360, 1 / 1260, -1 / 1680]) / k
    beyond_stirling = np.where(k > 25, series, special.gammaln(k) - stirling)
    return -math.log(2 * math.pi) / 2 - beyond_stirling - _drop(z, q)


def _drop(z: Array, q: Values) -> Array:
    """log f(0) − log f(z) = (e^(qz) − 1 − qz)/q², which tends to the normal's z²/2."""
    x = q * z
    series = z**2 * polyval(x, [1 / math.factorial(j + 2) for j in range(7)])
    return np.where(np.abs(x) < 0.05, series, (np.expm1(x) - x) / np.square(q))
