"""The likelihood of censored times under any continuous law, from its h and H alone."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from survlib.core.arguments import Array
from survlib.data.rows import Rows
from survlib.distributions.continuous_law import ContinuousFamily, ContinuousLaw
from survlib.likelihood import differences
from survlib.likelihood.base import Likelihood
from survlib.likelihood.newton import ALL, Derivatives, Problems

_NARROW = 1e-3
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(3)


def loglik_by_row(law: ContinuousLaw, rows: Rows) -> Array:
    """δ·log h(t) − H(t) + H(entry); for an event in (L, R], log[S(L) − S(R)]."""
    log_h, H = law._log_h_and_H(rows.time)
    loglik = np.where(rows.exact, log_h, 0) - H
    if rows.right is not None:  # S(L) − S(R) = S(L)·(1 − exp(−[H(R) − H(L)]))
        right = np.where(rows.inside, rows.right, np.inf)
        rise = _mended_if_narrow(law._cumulative_hazard(right) - H, law, rows.time, right)
        loglik += np.where(rows.inside, np.log(-np.expm1(-rise)), 0)
    if rows.entry is not None:
        loglik += law._cumulative_hazard(rows.entry)
    return loglik


def _mended_if_narrow(rise: Array, law: ContinuousLaw, left: Array, right: Array) -> Array:
    """Over a narrow interval, H(right) − H(left) is mostly rounding error, so h is integrated."""
    is_narrow = right - left < _NARROW * left
    if not is_narrow.any():
        return rise
    middle, half = (left + right) / 2, (right - left) / 2
    heights = (w * law._hazard(middle + x * half) for x, w in zip(_NODES, _WEIGHTS, strict=True))
    return np.where(is_narrow, half * sum(heights), rise)


class CensoredLikelihood(Likelihood):
    """The sum of `loglik_by_row`, differentiated numerically. A subclass says what θ means.

    A quick case overrides `__call__` with derivatives of its own, which the tests check by these.
    """

    def __init__(self, family: type[ContinuousFamily], rows: Rows) -> None:
        self.family, self.rows = family, rows

    def law_at(self, theta: Array, samples: Problems = ALL) -> ContinuousLaw:
        """The law of each sample (m, 1) or, in a regression, of each row (m, n)."""
        params = self.parameters(theta, samples)
        return self.family._many(**{name: value[:, None] for name, value in params.items()})

    def __call__(self, theta: Array, samples: Problems = ALL) -> Derivatives:
        return differences.derivatives(self._by_row(samples), theta, self.free)

    def scores(self, theta: Array) -> Array:
        return differences.scores(self._by_row(ALL), theta, self.free)[0]

    def _by_row(self, samples: Problems) -> Callable[[Array], Array]:
        rows = self.rows.take(samples)
        return lambda theta: loglik_by_row(self.law_at(theta, samples), rows)
