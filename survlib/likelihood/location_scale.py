"""One likelihood for the laws with log T = μ + σW: exponential, Weibull, log-normal, log-logistic.

With y the centred and scaled log t, z = b·y − a is a draw of W. An event adds log f_W(z) + log b
and a censoring adds log S_W(z). An interval adds log(S_W(z_left) − S_W(z_right)), and all this is
concave in θ = (a, b). A late entry takes away log S_W(z_entry), which can spoil the concavity.
"""

from __future__ import annotations

import math
from dataclasses import replace
from functools import cached_property

import numpy as np
from scipy import special

from survlib.core.arguments import ROUNDING, Array
from survlib.likelihood.base import Likelihood, symmetric, vector, well_determined
from survlib.likelihood.newton import Derivatives, Maximum, Rows
from survlib.likelihood.terms import Terms, closing, extreme_value, in_a_and_b

_FLATTEST = 1e-5
"""The solver cannot tell a smaller b from zero."""
_NO_MAXIMUM_FOR_INTERVALS = (
    "os intervalos não determinam a distribuição. Isso acontece quando um mesmo tempo serve para "
    "todos eles, ou quando a proporção de eventos não cresce com o tempo de inspeção."
)
_NO_MAXIMUM_WITH_ENTRY = (
    "nos trechos observados, a verossimilhança só cresce rumo a um valor extremo dos parâmetros. "
    "Use um modelo mais simples, ou fixe um parâmetro com fixed=."
)


class LocationScale(Likelihood):
    """`names` are the law's own parameters: mu and sigma, or scale = e^μ and shape = 1/σ."""

    why_not = (
        "todos os eventos ocorrem no mesmo tempo e ninguém passa dele, de modo que a "
        "verossimilhança cresce sem limite quando a dispersão tende a zero. Use sl.Exponential, "
        "ou fixe um parâmetro com fixed=."
    )

    def __init__(
        self,
        terms: Terms,
        names: list[str],
        time: Array,
        event: Array,
        fixed: dict[str, float],
        right: Array | None = None,
        entry: Array | None = None,
    ) -> None:
        self.terms, self.names = terms, names
        mu = math.log(fixed["scale"]) if "scale" in fixed else fixed.get("mu")
        sigma = 1 / fixed["shape"] if "shape" in fixed else fixed.get("sigma")
        if len(names) == 1:
            sigma = 1.0
            self.why_not = "todos os tempos são zero."
        self.free = np.array([mu is None, sigma is None])

        self.exact = event if right is None else event & (right == time)
        self.exact_count, self.inside = self.exact.sum(axis=1), event & ~self.exact
        events = self.exact_count if right is None else event.sum(axis=1)
        latest = time if right is None else np.where(event, right, time)
        log_time = np.log(latest)
        self.centre, self.spread = _standard(log_time, event, mu, sigma, right is not None)
        self.y = y_latest = self._scaled(log_time, self.exact)
        self.y_right = self.y_entry = None
        if right is not None:
            self.y, self.y_right = self._scaled(np.log(time), self.exact), y_latest
            self.why_not = _NO_MAXIMUM_FOR_INTERVALS
            self.one_sided = ~np.any(event & (time > 0), axis=1)
        self.constant = -self.exact_count * (self.centre + np.log(self.spread))
        self.exact_sum = np.vecdot(self.y, self.exact)
        self.constant -= self.spread * self.exact_sum

        # With b = 1, this a is the Weibull's maximum, and near enough for the others.
        exposure = np.exp(y_latest).sum(axis=1)
        if entry is not None:
            self.y_entry, self.why_not = self._scaled(np.log(entry), False), _NO_MAXIMUM_WITH_ENTRY
            exposure -= np.exp(self.y_entry).sum(axis=1)
        a = np.log(exposure / events) if mu is None else 0.0
        if right is not None and sigma is not None and mu is None:
            # Here y is not scaled, and one far right end would put the start out of reach.
            a = special.logsumexp(np.where(time > 0, self.y, -np.inf), axis=1)
            a -= np.log(events)
        self.start = vector(a, np.ones(len(time)))

    def _scaled(self, log_time: Array, exact: Array | bool) -> Array:
        y = log_time - self.centre[:, None]
        y /= self.spread[:, None]
        if log_time.min() > -np.inf:
            return y
        # Stand-ins for log 0: a censoring adds nothing, and an event (which only the exponential
        # admits) adds log h, since its y cancels against the constant.
        return np.where(log_time > -np.inf, y, np.where(exact, -700.0, -1e30))

    def __call__(self, theta: Array, rows: Rows) -> Derivatives:
        a, b, d = self._location(theta), theta[:, -1:], self.exact_count[rows]
        y = self.y[rows]
        at_left = self.terms(b * y - a, self.exact[rows])
        parts = [in_a_and_b(*at_left, y)]
        if self.y_right is not None:
            y_right, inside = self.y_right[rows], self.inside[rows]
            at_right = self.terms(b * y_right - a, np.zeros_like(inside))
            parts.append(closing(at_left, y, at_right, y_right, inside, b))
        if self.y_entry is not None:
            y = self.y_entry[rows]
            at_entry = self.terms(b * y - a, np.zeros(y.shape, dtype=bool))
            parts.append([-part for part in in_a_and_b(*at_entry, y)])
        value, in_b, in_bb, *in_a = (sum(rest, first) for first, *rest in zip(*parts, strict=True))
        b = b[:, 0]
        value = value + d * np.log(b) + self.constant[rows]
        return value, *self._assemble(in_b + d / b, in_bb - d / b**2, *in_a)

    def _location(self, theta: Array) -> Array:
        """The a of each observation; a regression makes it differ among them."""
        return theta[:, :1]

    def _assemble(
        self, in_b: Array, in_bb: Array, slope: Array, cross: Array, curvature: Array
    ) -> tuple[Array, Array]:
        gradient = vector(-slope.sum(axis=1), in_b)
        return gradient, symmetric(curvature.sum(axis=1), -cross.sum(axis=1), in_bb)

    def maximum(self) -> Maximum:
        top = super().maximum()
        if self.y_right is not None:
            # With one-sided censoring alone, ℓ is finite at σ = ∞ and can level off just there.
            at_the_edge = self.one_sided & (top.theta[:, 1] < _FLATTEST)
            top = replace(top, converged=top.converged & ~at_the_edge)
        plain = self.y_right is None and self.y_entry is None
        return top if plain else well_determined(top, self.free)

    def parameters(self, theta: Array) -> dict[str, tuple[Array, Array]]:
        a, b = theta.T
        sigma = self.spread / b
        mu, mu_gradient = self.centre + a * sigma, vector(sigma, -a * sigma / b)
        every = {
            "mu": (mu, mu_gradient),
            "sigma": (sigma, vector(0, -sigma / b)),
            "scale": (np.exp(mu), np.exp(mu)[:, None] * mu_gradient),
            "shape": (1 / sigma, vector(0, 1 / self.spread)),
        }
        return {name: every[name] for name in self.names}


class RightCensoredWeibull(LocationScale):
    """Here the sum is d·log b + Σδz − Σe^z, which takes one new array in place of several."""

    @cached_property
    def ones(self) -> Array:
        """A dot product with these is a sum, at twice the speed where the rows are short."""
        return np.ones(self.y.shape[1])

    @cached_property
    def y_squared(self) -> Array:
        return self.y**2

    def __call__(self, theta: Array, rows: Rows) -> Derivatives:
        (a, b), y, d, seen = theta.T, self.y[rows], self.exact_count[rows], self.exact_sum[rows]
        h = b[:, None] * y
        np.exp(np.subtract(h, a[:, None], out=h), out=h)
        powers = self.ones, y, self.y_squared[rows]
        total, first, second = (np.vecdot(h, power) for power in powers)
        value = d * (np.log(b) - a) + b * seen - total + self.constant[rows]
        gradient = vector(total - d, d / b + seen - first)
        return value, gradient, symmetric(-total, first, -second - d / b**2)


def location_scale(
    terms: Terms,
    names: list[str],
    time: Array,
    event: Array,
    fixed: dict[str, float],
    **others: Array,
) -> LocationScale:
    """The likelihood, in its quick form where that applies. `others` are `right` or `entry`."""
    kind = RightCensoredWeibull if terms is extreme_value and not others else LocationScale
    return kind(terms, names, time, event, fixed, **others)


def _standard(
    log_time: Array, event: Array, mu: float | None, sigma: float | None, intervals: bool
) -> tuple[Array, Array]:
    """The centre and spread of log t. A fixed μ or σ is taken, which makes it a = 0 or b = 1."""
    ones, top = np.ones(len(log_time)), log_time.max(axis=1)
    if sigma is not None:
        return top if mu is None else mu * ones, sigma * ones
    if mu is None:
        finite = np.maximum(log_time, -1e30)  # a censoring at 0 must count as 0, and not as NaN
        centre = np.vecdot(finite, event) / event.sum(axis=1)
    else:
        centre = mu * ones
    reach = (top - centre) / 2  # about σ, so that b starts near its estimate
    if mu is not None or intervals:
        distance = np.abs(log_time - centre[:, None])
        reach = np.max(distance, axis=1, where=log_time > -np.inf, initial=0)
    return centre, np.where(reach > ROUNDING, reach, 1.0 if intervals else np.nan)
