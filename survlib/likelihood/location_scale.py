"""The quick case of the laws with log T = μ + σε: exponential, Weibull, log-normal, log-logistic.

With y the centred and scaled log t, z = (log t − μ)/σ is b·y − a, or θ·v for θ = (a, b) and
v = (−1, y), so that a fixed μ is a = 0, and a fixed σ is b = 1.
A row's term is a function of z, so its score is slope·v and its information bend·vvᵀ.
ℓ is concave in θ, except with late entry. A regression only makes θ and v longer.
"""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from survlib.core.arguments import Array, Values
from survlib.core.chunks import chunks
from survlib.data.rows import Rows
from survlib.distributions.continuous import Exponential, LogLogistic, LogNormal, Weibull
from survlib.distributions.continuous_law import ContinuousFamily
from survlib.likelihood.base import Named, well_determined
from survlib.likelihood.censored import CensoredLikelihood
from survlib.likelihood.log_times import LogTimes
from survlib.likelihood.newton import ALL, Derivatives, Maximum, Problems
from survlib.likelihood.standard_laws import StandardLaw, Term, extreme_value, logistic, normal

STANDARD_LAWS: dict[type[ContinuousFamily], StandardLaw] = {
    Exponential: extreme_value,
    Weibull: extreme_value,
    LogNormal: normal,
    LogLogistic: logistic,
}
A, B = -2, -1
"""Where a and b are in θ, and −1 and y in v."""
_FLATTEST = 1e-5
"""The solver cannot tell a smaller b from zero."""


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
        x = np.empty((0, rows.time.shape[1])) if x is None else x
        mu, sigma = _held(family, fixed)
        y = LogTimes(rows, mu, sigma)
        self.standard_law, self.centre, self.spread = STANDARD_LAWS[family], y.centre, y.spread
        self.v = _vectors(x, y.time)
        self.v_right = None if y.right is None else _vectors(x, y.right)
        self.v_entry = None if y.entry is None else _vectors(x, y.entry)

        self.inside = rows.inside
        self.delta, self.d = rows.exact.astype(float), rows.exact.sum(axis=1)
        sum_of_log_times = self.d * y.centre + y.spread * np.vecdot(y.time, self.delta)
        self.constant = -sum_of_log_times - self.d * np.log(y.spread)

        self.free = np.array([True] * len(x) + [mu is None, sigma is None])
        self.start = np.zeros((len(rows.time), len(self.free)))
        self.start[:, A] = y.first_location() if mu is None else 0
        self.start[:, B] = 1

    def __call__(self, theta: Array, samples: Problems = ALL) -> Derivatives:
        """ℓ = Σ [δ·log h(z) − H(z)] − Σ δ·log(σt), for the h and H of ε in `standard_laws`."""
        total = self._change_of_variable(theta, samples)
        for part in chunks(self.v.shape[-1]):
            v = self.v[samples, :, part]
            at_time = self._term(theta, v, self.delta[samples, part])
            total += _summed(at_time, v)
            if self.v_right is not None:
                v_right, inside = self.v_right[samples, :, part], self.inside[samples, part]
                at_right = self._term(theta, v_right)
                total += _Inside(theta, at_time, v, at_right, v_right, inside).summed()
            if self.v_entry is not None:  # dividing by S(entry)
                v_entry = self.v_entry[samples, :, part]
                total -= _summed(self._term(theta, v_entry), v_entry)
        return total

    def scores(self, theta: Array) -> Array:
        at_time = self._term(theta, self.v, self.delta)
        scores = at_time.slope[:, None] * self.v
        scores[:, B] += self.delta / theta[:, [B]]
        if self.v_right is not None:
            at_right = self._term(theta, self.v_right)
            inside = _Inside(theta, at_time, self.v, at_right, self.v_right, self.inside)
            scores += inside.odds[:, None] * inside.gradient
        if self.v_entry is not None:
            scores -= self._term(theta, self.v_entry).slope[:, None] * self.v_entry
        return scores[0].T

    def _term(self, theta: Array, v: Array, event: Array | float = 0.0) -> Term:
        z = np.einsum("mk,mkn->mn", theta, v)
        return self.standard_law(z, event)

    def _change_of_variable(self, theta: Array, samples: Problems) -> Derivatives:
        """−Σ δ·log(σt), which is d·log b and a constant."""
        b, d = theta[:, B], self.d[samples]
        score, information = np.zeros(theta.shape), np.zeros((*theta.shape, theta.shape[1]))
        score[:, B], information[:, B, B] = d / b, d / b**2
        return Derivatives(d * np.log(b) + self.constant[samples], score, information)

    def location_and_scale(self, theta: Array, samples: Problems = ALL) -> tuple[Array, Array]:
        """μ, where any covariates are zero, and σ."""
        sigma = self.spread[samples] / theta[:, B]
        return self.centre[samples] + theta[:, A] * sigma, sigma

    def parameters(self, theta: Array, samples: Problems = ALL) -> Named:
        return own_parameters(self.family, *self.location_and_scale(theta, samples))

    def maximum(self) -> Maximum:
        top = super().maximum()
        if self.rows.right is None and self.rows.entry is None:
            return top
        if self.rows.right is not None:
            # With one-sided censoring alone, ℓ is finite at σ = ∞ and can level off just there.
            one_sided = ~np.any(self.rows.event & (self.rows.time > 0), axis=1)
            at_the_edge = one_sided & (top.theta[:, B] < _FLATTEST)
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


def _vectors(x: Array, y: Array) -> Array:
    """v = (−x, −1, y), as an array (m, k, n)."""
    v = np.empty((len(y), len(x) + 2, y.shape[1]))
    v[:, :A], v[:, A], v[:, B] = -x, -1, y
    return v


def _summed(term: Term, v: Array) -> Derivatives:
    """The chain rule, from z = θ·v to θ."""
    score = np.vecdot(v, term.slope[:, None])
    return Derivatives(term.value.sum(axis=1), score, _weighted_square(v, term.bend))


def _weighted_square(v: Array, weight: Array) -> Array:
    """Σ weight·vvᵀ."""
    return np.vecdot((v * weight[:, None])[:, None], v[:, :, None])


class _Inside:
    """What log[S(L) − S(R)] adds to log S(L): log(1 − e^(−D)), with the rise D = H(R) − H(L)."""

    def __init__(
        self, theta: Array, left: Term, v_left: Array, right: Term, v_right: Array, inside: Array
    ) -> None:
        # Over a narrow interval, D is mostly rounding error, so the slope is integrated.
        width = theta[:, [B]] * (v_right[:, B] - v_left[:, B])
        integral = -width * ((left.slope + right.slope) / 2 + width * (right.bend - left.bend) / 12)
        rise = np.where(width < 1e-3, integral, left.value - right.value)
        self.rise = np.where(inside, rise, np.inf)
        self.odds = 1 / np.expm1(self.rise)  # the derivative of log(1 − e^(−D))

        # Where S(R) is lost in rounding, its derivatives may have overflowed, and do not matter.
        left, right = (Term(*np.where(self.odds > 0, term, 0)) for term in (left, right))
        self.gradient = left.slope[:, None] * v_left - right.slope[:, None] * v_right  # of D
        self.left, self.v_left, self.right, self.v_right = left, v_left, right, v_right

    def summed(self) -> Derivatives:
        odds = self.odds
        information = (
            _weighted_square(self.v_left, odds * self.left.bend)
            - _weighted_square(self.v_right, odds * self.right.bend)
            + _weighted_square(self.gradient, odds * (1 + odds))
        )
        loglik = np.log(-np.expm1(-self.rise)).sum(axis=1)
        return Derivatives(loglik, np.vecdot(self.gradient, odds[:, None]), information)


def _held(
    family: type[ContinuousFamily], fixed: dict[str, float]
) -> tuple[float | None, float | None]:
    """μ and σ, or None for one that is to be estimated."""
    mu = math.log(fixed["scale"]) if "scale" in fixed else fixed.get("mu")
    sigma = 1 / fixed["shape"] if "shape" in fixed else fixed.get("sigma")
    return mu, 1.0 if family is Exponential else sigma
