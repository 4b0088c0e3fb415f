"""The likelihood of the geometric law, for times counted in whole periods from 0."""

from __future__ import annotations

import numpy as np
from scipy.special import log_expit

from survlib.core.arguments import Array
from survlib.data.rows import Rows
from survlib.distributions.parameters import PROBABILITY
from survlib.likelihood.base import Likelihood, Named
from survlib.likelihood.newton import ALL, Derivatives, Maximum, Problems


class GeometricLikelihood(Likelihood):
    """ℓ = d·log p + s·log(1 − p), for d events and s periods survived, in θ = logit p."""

    def __init__(self, rows: Rows, fixed: dict[str, float]) -> None:
        self.events = rows.event.sum(axis=1)
        self.survived = np.sum(rows.time + ~rows.event, axis=1)  # censored at t means T > t
        p = fixed.get("p", self.events / (self.events + self.survived))
        self.start = np.full(len(rows.time), PROBABILITY.link(p))[:, None]
        self.free = np.array(["p" not in fixed])

    def __call__(self, theta: Array, samples: Problems = ALL) -> Derivatives:
        d, s = self.events[samples], self.survived[samples]
        p, q = PROBABILITY.inverse(theta[:, 0]), PROBABILITY.inverse(-theta[:, 0])
        loglik = d * log_expit(theta[:, 0]) + s * log_expit(-theta[:, 0])
        return Derivatives(loglik, (d * q - s * p)[:, None], ((d + s) * p * q)[:, None, None])

    def parameters(self, theta: Array, samples: Problems = ALL) -> Named:
        return {"p": PROBABILITY.inverse(theta[:, 0])}

    def why_not(self, end: Maximum) -> str:
        return "todos os eventos ocorrem em t = 0, o que levaria a p = 1."
