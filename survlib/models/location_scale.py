"""One likelihood for the laws with log T = μ + σW: exponential, Weibull, log-normal, log-logistic.

With y the centred and scaled log t, z = b·y − a is a draw of W. An event adds log f_W(z) + log b
and a censoring adds log S_W(z), which is concave in θ = (a, b).
"""

import math
from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from scipy import special

from survlib.arguments import ROUNDING, Array
from survlib.models.likelihood import Likelihood, symmetric, vector
from survlib.models.newton import Derivatives, Rows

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


class LocationScale(Likelihood):
    """`names` are the law's own parameters: mu and sigma, or scale = e^μ and shape = 1/σ."""

    why_not = (
        "todos os eventos ocorrem no mesmo tempo e ninguém passa dele, de modo que a "
        "verossimilhança cresce sem limite quando a dispersão tende a zero. Use sl.Exponential, "
        "ou fixe um parâmetro com fixed=."
    )

    def __init__(
        self, terms: Terms, names: list[str], time: Array, event: Array, fixed: dict[str, float]
    ) -> None:
        self.terms, self.names, self.event, self.events = terms, names, event, event.sum(axis=1)
        mu = math.log(fixed["scale"]) if "scale" in fixed else fixed.get("mu")
        sigma = 1 / fixed["shape"] if "shape" in fixed else fixed.get("sigma")
        if len(names) == 1:
            sigma = 1.0
            self.why_not = "todos os tempos são zero."
        self.free = np.array([mu is None, sigma is None])

        # Centring on a fixed μ and scaling by a fixed σ turn them into a = 0 and b = 1.
        log_time, ones = np.log(time), np.ones(len(time))
        top = log_time.max(axis=1)
        if mu is not None:
            self.centre = mu * ones
            reach = np.max(np.abs(log_time - mu), axis=1, where=time > 0, initial=0)
        elif sigma is not None:
            self.centre = reach = top
        else:
            self.centre = np.sum(log_time, axis=1, where=event) / self.events
            reach = top - self.centre
        self.spread = sigma * ones if sigma else np.where(reach > ROUNDING, reach, np.nan)
        self.y = (log_time - self.centre[:, None]) / self.spread[:, None]
        if not time.all():
            # Stand-ins for log 0: the censoring adds nothing, and an event (which only the
            # exponential admits) adds log h, since its y cancels against the constant below.
            self.y = np.where(time > 0, self.y, np.where(event, -700.0, -1e30))
        self.constant = -self.events * (self.centre + np.log(self.spread))
        self.constant -= self.spread * np.vecdot(self.y, event)

        # With b = 1, this a is the Weibull's maximum, and near enough for the others.
        a = np.log(np.exp(self.y).sum(axis=1) / self.events) if mu is None else 0.0
        self.start = vector(a, ones)

    def __call__(self, theta: Array, rows: Rows) -> Derivatives:
        a, b, y, d = theta[:, 0], theta[:, 1], self.y[rows], self.events[rows]
        each, slope, curvature = self.terms(b[:, None] * y - a[:, None], self.event[rows])
        value = each.sum(axis=1) + d * np.log(b) + self.constant[rows]
        gradient = vector(-slope.sum(axis=1), np.vecdot(slope, y) + d / b)
        cross = curvature * y
        second = np.vecdot(cross, y) - d / b**2
        return value, gradient, symmetric(curvature.sum(axis=1), -cross.sum(axis=1), second)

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
