"""The quick case of the laws with log T = μ + σε: exponential, Weibull, log-normal, log-logistic.

With y the centred and scaled log t, z = (log t − μ)/σ is b·y − a, or θ·v for θ = (a, b) and
v = (−1, y). A row's term is a function of z, so its score is slope·v and its information bend·vvᵀ.
ℓ is concave in θ, except with late entry. A regression only makes θ and v longer.
"""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np
from scipy.special import logsumexp

from survlib.core.arguments import ROUNDING, Array, Values
from survlib.core.chunks import chunks
from survlib.data.rows import Rows
from survlib.distributions.continuous import Exponential, LogLogistic, LogNormal, Weibull
from survlib.distributions.continuous_law import ContinuousFamily
from survlib.likelihood.base import Named, well_determined
from survlib.likelihood.censored import CensoredLikelihood
from survlib.likelihood.newton import ALL, Derivatives, Maximum, Problems
from survlib.likelihood.standard_laws import StandardLaw, Term, extreme_value, logistic, normal

STANDARD_LAWS: dict[type[ContinuousFamily], StandardLaw] = {
    Exponential: extreme_value,
    Weibull: extreme_value,
    LogNormal: normal,
    LogLogistic: logistic,
}
_FLATTEST = 1e-5
"""The solver cannot tell a smaller b from zero."""
_EXTREME_VALUE_SCALE = math.sqrt(6) / math.pi
"""σ over the standard deviation of log T, in a Weibull."""
_LOG_OF_ZERO = -1e30
"""Far enough for S to be 1, and finite, so that a product with 0 is 0."""


def own_parameters(family: type[ContinuousFamily], mu: Values, sigma: Values) -> Named:
    """μ and σ as the family writes them."""
    every = {"mu": mu, "sigma": sigma, "scale": np.exp(mu), "shape": 1 / sigma}
    return {name: every[name] for name in family.names()}


class LocationScale(CensoredLikelihood):
    """`x` (p, n) has a regression's covariates; their coefficients come first in θ."""

    def __init__(
        self,
        family: type[ContinuousFamily],
        rows: Rows,
        fixed: dict[str, float],
        x: Array | None = None,
    ) -> None:
        super().__init__(family, rows)
        self.standard_law, self.exact = STANDARD_LAWS[family], rows.exact.astype(float)
        self.x = np.empty((0, rows.time.shape[1])) if x is None else x
        mu, sigma = _held(family, fixed)
        self.free = np.array([True] * len(self.x) + [mu is None, sigma is None])

        log_time = np.log(rows.time)
        latest = (
            log_time if rows.right is None else np.log(np.where(rows.inside, rows.right, rows.time))
        )
        self.centre, self.spread = _centre_and_spread(latest, rows, mu, sigma)
        self.v = self._vectors(log_time, self.exact)
        self.v_right = None if rows.right is None else self._vectors(latest, self.exact)
        self.v_entry = None if rows.entry is None else self._vectors(np.log(rows.entry), False)

        self.exact_count = self.exact.sum(axis=1)
        sum_of_log_times = self.exact_count * self.centre
        sum_of_log_times += self.spread * np.vecdot(self.v[:, -1], self.exact)
        self.constant = -sum_of_log_times - self.exact_count * np.log(self.spread)

        self.start = np.zeros((len(rows.time), len(self.free)))
        self.start[:, -2] = self._first_a(is_scaled=sigma is None) if mu is None else 0
        self.start[:, -1] = 1

    def __call__(self, theta: Array, samples: Problems = ALL) -> Derivatives:
        """ℓ = Σ [δ·log h(z) − H(z)] − Σ δ·log(σt), for the h and H of ε."""
        total = self._change_of_variable(theta, samples)
        for part in chunks(self.v.shape[-1]):
            v = self.v[samples, :, part]
            at_time = self._term(theta, v, self.exact[samples, part])
            total += _summed(at_time, v)
            if self.v_right is not None:
                v_right, inside = self.v_right[samples, :, part], self.rows.inside[samples, part]
                total += _intervals(theta, at_time, v, self._term(theta, v_right), v_right, inside)
            if self.v_entry is not None:  # dividing by S(entry)
                v_entry = self.v_entry[samples, :, part]
                total -= _summed(self._term(theta, v_entry), v_entry)
        return total

    def _term(self, theta: Array, v: Array, event: Array | float = 0.0) -> Term:
        z = np.einsum("mk,mkn->mn", theta, v)
        return self.standard_law(z, event)

    def _change_of_variable(self, theta: Array, samples: Problems) -> Derivatives:
        """−Σ δ·log(σt), which is d·log b and a constant."""
        b, d = theta[:, -1], self.exact_count[samples]
        score, information = np.zeros(theta.shape), np.zeros((*theta.shape, theta.shape[1]))
        score[:, -1], information[:, -1, -1] = d / b, d / b**2
        return Derivatives(d * np.log(b) + self.constant[samples], score, information)

    def location_and_scale(self, theta: Array, samples: Problems = ALL) -> tuple[Array, Array]:
        """μ, where any covariates are zero, and σ."""
        sigma = self.spread[samples] / theta[:, -1]
        return self.centre[samples] + theta[:, -2] * sigma, sigma

    def parameters(self, theta: Array, samples: Problems = ALL) -> Named:
        return own_parameters(self.family, *self.location_and_scale(theta, samples))

    def maximum(self) -> Maximum:
        top = super().maximum()
        if self.rows.right is None and self.rows.entry is None:
            return top
        if self.rows.right is not None:
            # With one-sided censoring alone, ℓ is finite at σ = ∞ and can level off just there.
            one_sided = ~np.any(self.rows.event & (self.rows.time > 0), axis=1)
            at_the_edge = one_sided & (top.theta[:, -1] < _FLATTEST)
            top = replace(top, converged=top.converged & ~at_the_edge)
        return well_determined(top, self.free)

    def why_not(self, end: Maximum) -> str:
        if self.rows.right is not None:
            return (
                "os intervalos não determinam a distribuição. Isso acontece quando um mesmo tempo "
                "serve para todos eles, ou quando a proporção de eventos não cresce com o tempo "
                "de inspeção."
            )
        if self.rows.entry is not None:
            return (
                "nos trechos observados, a verossimilhança só cresce rumo a um valor extremo dos "
                "parâmetros. Use um modelo mais simples, ou fixe um parâmetro com fixed=."
            )
        if self.family is Exponential:
            return "todos os tempos são zero."
        return (
            "todos os eventos ocorrem no mesmo tempo e ninguém passa dele, de modo que a "
            "verossimilhança cresce sem limite quando a dispersão tende a zero. Use "
            "sl.Exponential, ou fixe um parâmetro com fixed=."
        )

    def _vectors(self, log_time: Array, exact: Array | bool) -> Array:
        """v = (−x, −1, y), as an array (m, k, n)."""
        v = np.empty((len(log_time), len(self.free), log_time.shape[1]))
        v[:, :-2], v[:, -2] = -self.x, -1
        v[:, -1] = (log_time - self.centre[:, None]) / self.spread[:, None]
        if log_time.min() == -np.inf:
            # An event at 0, which only the exponential admits, adds log h: its y cancels against
            # the constant, provided that it is small enough to keep the other digits.
            stand_in = np.where(exact, -700.0, _LOG_OF_ZERO)
            v[:, -1] = np.where(log_time == -np.inf, stand_in, v[:, -1])
        return v

    def _first_a(self, is_scaled: bool) -> Array:
        """With b = 1, the Weibull's maximum: λ^α = Σ t^α/d. It is near enough for the others."""
        log_events = np.log(self.rows.event.sum(axis=1))
        if self.v_right is not None and not is_scaled:  # a far right end would be out of reach
            left_ends = np.where(self.rows.time > 0, self.v[:, -1], -np.inf)
            return logsumexp(left_ends, axis=1) - log_events
        latest = self.v if self.v_right is None else self.v_right
        exposure = np.exp(latest[:, -1]).sum(axis=1)
        if self.v_entry is not None:
            exposure -= np.exp(self.v_entry[:, -1]).sum(axis=1)
        return np.log(exposure) - log_events


def _summed(term: Term, v: Array) -> Derivatives:
    """The chain rule, from z = θ·v to θ."""
    score = np.vecdot(v, term.slope[:, None])
    return Derivatives(term.value.sum(axis=1), score, _weighted_square(v, term.bend))


def _weighted_square(v: Array, weight: Array) -> Array:
    """Σ weight·vvᵀ."""
    return np.vecdot((v * weight[:, None])[:, None], v[:, :, None])


def _intervals(
    theta: Array, left: Term, v_left: Array, right: Term, v_right: Array, inside: Array
) -> Derivatives:
    """What log[S(L) − S(R)] adds to log S(L): log(1 − e^(−D)), with D = H(R) − H(L)."""
    # Over a narrow interval the difference is mostly rounding error, so the slope is integrated.
    width = theta[:, -1:] * (v_right[:, -1] - v_left[:, -1])
    integral = -width * ((left.slope + right.slope) / 2 + width * (right.bend - left.bend) / 12)
    rise = np.where(width < 1e-3, integral, left.value - right.value)
    rise = np.where(inside, rise, np.inf)
    odds = 1 / np.expm1(rise)  # the derivative of log(1 − e^(−D))

    # Where S(R) is lost in rounding, its derivatives may have overflowed, and do not matter.
    left, right = (Term(*np.where(odds > 0, term, 0)) for term in (left, right))
    gradient = left.slope[:, None] * v_left - right.slope[:, None] * v_right  # of D
    information = (
        _weighted_square(v_left, odds * left.bend)
        - _weighted_square(v_right, odds * right.bend)
        + _weighted_square(gradient, odds * (1 + odds))
    )
    loglik = np.log(-np.expm1(-rise)).sum(axis=1)
    return Derivatives(loglik, np.vecdot(gradient, odds[:, None]), information)


def _held(
    family: type[ContinuousFamily], fixed: dict[str, float]
) -> tuple[float | None, float | None]:
    """μ and σ, or None for one that is to be estimated."""
    mu = math.log(fixed["scale"]) if "scale" in fixed else fixed.get("mu")
    sigma = 1 / fixed["shape"] if "shape" in fixed else fixed.get("sigma")
    return mu, 1.0 if family is Exponential else sigma


def _centre_and_spread(
    log_time: Array, rows: Rows, mu: float | None, sigma: float | None
) -> tuple[Array, Array]:
    """Those of log t. A fixed μ or σ is taken as it is, which makes it a = 0 or b = 1."""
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
