"""The likelihood of the geometric law, for times counted in whole periods from 0."""

from __future__ import annotations

import numpy as np
from scipy.special import expit, log_expit, logit

from survlib.core.arguments import Array
from survlib.likelihood.base import Likelihood, vector
from survlib.likelihood.newton import Derivatives, Rows


class GeometricLikelihood(Likelihood):
    """ℓ = d·log p + s·log(1 − p), for d events and s periods survived, in θ = logit p."""

    why_not = "todos os eventos ocorrem em t = 0, o que levaria a p = 1."

    def __init__(self, time: Array, event: Array, fixed: dict[str, float]) -> None:
        self.events = event.sum(axis=1)
        self.survived = np.sum(time + ~event, axis=1)  # censored at t means T > t
        p = fixed.get("p", self.events / (self.events + self.survived))
        self.start = vector(logit(p) + np.zeros(len(time)))
        self.free = np.array(["p" not in fixed])

    def __call__(self, theta: Array, rows: Rows) -> Derivatives:
        x, d, s = theta[:, 0], self.events[rows], self.survived[rows]
        p, q = expit(x), expit(-x)
        value = d * log_expit(x) + s * log_expit(-x)
        return value, vector(d * q - s * p), (-(d + s) * p * q)[:, None, None]

    def parameters(self, theta: Array) -> dict[str, tuple[Array, Array]]:
        return {"p": (expit(theta[:, 0]), expit(theta) * expit(-theta))}
