"""The laws of ε in log T = μ + σε, by what a row adds to ℓ as a function of z = (log t − μ)/σ.

That is chapter 17's notation. Chapter 9 writes m, s and w for μ, σ and z.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple, TypeAlias

import numpy as np
from scipy import special

from survlib.core.arguments import Array


class Term(NamedTuple):
    """Each row's δ·log h(z) − H(z), its derivative in z, and minus its second derivative."""

    value: Array
    slope: Array
    bend: Array


StandardLaw: TypeAlias = Callable[[Array, Array | float], Term]
"""Takes z and δ."""


def extreme_value(z: Array, event: Array | float) -> Term:
    """The Weibull's and the exponential's: h = H = e^z = (t/λ)^α, with λ = e^μ and α = 1/σ.

    So ℓ = Σ δ·[log(α/t) + α·log(t/λ)] − Σ (t/λ)^α.
    """
    H = np.exp(z)
    return Term(event * z - H, event - H, H)


def logistic(z: Array, event: Array | float) -> Term:
    """The log-logistic's: H = log(1 + e^z), and h = e^z/(1 + e^z)."""
    H, h = -special.log_expit(-z), special.expit(z)
    return Term(event * z - (1 + event) * H, event - (1 + event) * h, (1 + event) * h * (1 - h))


def normal(z: Array, event: Array | float) -> Term:
    """The log-normal's: an event adds log φ(z), and a censoring log[1 − Φ(z)]."""
    value, slope, bend = -(z**2 + math.log(2 * math.pi)) / 2, -z, np.ones_like(z)
    is_censored = np.broadcast_to(event == 0, z.shape)
    censored = z[is_censored]
    h = math.sqrt(2 / math.pi) / special.erfcx(censored / math.sqrt(2))
    value[is_censored] = special.log_ndtr(-censored)
    slope[is_censored] = -h
    bend[is_censored] = h * (h - censored)
    return Term(value, slope, bend)
