"""Cox's partial likelihood: L(β) = Π exp(xᵢ·β) / Σ exp(xₖ·β), over the events i and k in Rᵢ.

Efron's method takes the r-th of d tied events, from r = 0, against the risk set less r/d of all
the d. Breslow's takes each against the whole set.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Protocol

import numpy as np

from survlib.core.arguments import Array
from survlib.core.chunks import chunks
from survlib.likelihood.base import Likelihood, Named
from survlib.likelihood.newton import ALL, Derivatives, Problems
from survlib.nonparametric.risk_sets import RiskSets
from survlib.nonparametric.runs import RunsInBlocks

_WIDEST_SPREAD = 12.0
"""Where rows enter late and x·β spans more than this, plain cumulative sums lose too much."""


class Sums(Protocol):
    """What a β gives in the risk sets."""

    loglik: float
    """log L = Σ [xᵢ·β − log Σ exp(xₖ·β)]."""
    mean: Array
    """x̄(tᵢ), the mean of x over Rᵢ weighted by risk: a row per term, a column per event."""

    @property
    def log_total(self) -> Array:
        """log Σ exp(xₖ·β) over Rᵢ, for each event."""

    def expected(self, weight: Array | float = 1) -> Array:
        """H₀(tₖ)·exp(xₖ·β), the events expected of each row. H₀ rises by weight/total at each."""

    def information(self, weight: Array | float = 1) -> Array:
        """The sum over the events of the variance of x in Rᵢ, times a weight."""


class _Ties:
    """The events that share their time with another: their `places` among all the events."""

    def __init__(self, events_in_set: Array, efron: bool) -> None:
        self.places = np.flatnonzero(np.repeat(events_in_set > 1, events_in_set))
        sizes = events_in_set[events_in_set > 1]
        self.tie, self.d = np.repeat(np.arange(len(sizes)), sizes), np.repeat(sizes, sizes)
        r = np.arange(len(self.places)) - np.repeat(np.cumsum(sizes) - sizes, sizes)
        self.discount = efron * r / self.d

    def sum(self, of_tied: Array) -> Array:
        """For each of them, Σ over the d events of its time."""
        return np.bincount(self.tie, of_tied)[self.tie]


class PartialLikelihood(Likelihood):
    """`x` has a row per term, and `named` takes its coefficients to the student's parameters.

    An array with a value per event follows `events`, which has their rows in the order of the sets.
    """

    def __init__(
        self, sets: RiskSets, x: Array, efron: bool, named: Callable[[Array], Named]
    ) -> None:
        self.sets, self.x, self.named = sets, x, named
        self.start, self.free = np.zeros((1, len(x))), np.ones(len(x), dtype=bool)
        failed, d = np.flatnonzero(sets.rows.event), sets.events
        self.events = failed[np.argsort(sets.runs.stop[failed])]
        self.set_of_event, self.ties = np.repeat(np.arange(len(d)), d), _Ties(d, efron)
        self.x_of_events = x.take(self.events, axis=1)

    def __call__(self, theta: Array, samples: Problems = ALL) -> Derivatives:
        """log L, the score U = Σ [xᵢ − x̄(tᵢ)], and the information."""
        sums = self.sums(theta[0])
        score = np.sum(self.x_of_events - sums.mean, axis=1)
        return Derivatives(np.array([sums.loglik]), score[None], sums.information()[None])

    def sums(self, beta: Array) -> Sums:
        return _CumulativeSums(self, beta)

    def schoenfeld(self, sums: Sums) -> Array:
        """xᵢ − x̄(tᵢ), with x̄ averaged over tied events."""
        means, tied = sums.mean.copy(), self.ties.places
        for mean in means:
            mean[tied] = self.ties.sum(mean[tied]) / self.ties.d
        return self.x_of_events - means

    def scores(self, theta: Array) -> Array:
        """A row's own event, if any, less xₖ − x̄ for each event that was expected of it."""
        sums = self.sums(theta[0])
        scores = -self.x * sums.expected()
        for term, mean in enumerate(sums.mean):
            scores[term] += sums.expected(mean)
        scores[:, self.events] += self.schoenfeld(sums)
        return scores.T

    def parameters(self, theta: Array, samples: Problems = ALL) -> Named:
        return self.named(theta)


class _CumulativeSums:
    """`Sums` in linear time. Each `risk` is exp(xₖ·β) relative to the largest."""

    def __init__(self, partial: PartialLikelihood, beta: Array) -> None:
        self.partial, self.runs, linear = partial, partial.sets.runs, beta @ partial.x
        self.largest = linear.max()
        if self.largest - linear.min() > _WIDEST_SPREAD and self.runs.first.any():
            self.runs = RunsInBlocks(self.runs.first, self.runs.stop, self.runs.sets)
        self.risk = np.exp(linear - self.largest)
        self.total = self._sum_over_risk_set(self.risk)
        self.loglik = np.sum(linear[partial.events] - self.log_total)
        self.mean = np.empty_like(partial.x_of_events)
        for term, x in enumerate(partial.x):
            self.mean[term] = self._sum_over_risk_set(x * self.risk) / self.total

    @property
    def log_total(self) -> Array:
        return self.largest + np.log(self.total)

    def expected(self, weight: Array | float = 1) -> Array:
        return self.risk * self._sum_while_at_risk(weight / self.total)

    def information(self, weight: Array | float = 1) -> Array:
        """Each variance is E(xxᵀ) − x̄x̄ᵀ."""
        return _squares(self.partial.x, self.expected(weight)) - _squares(self.mean, weight)

    def _sum_over_risk_set(self, of_rows: Array) -> Array:
        """For each event, Σ over k in Rᵢ."""
        ties, events = self.partial.ties, self.partial.events
        total = self.runs.sum_in_each_set(of_rows)[self.partial.set_of_event]
        total[ties.places] -= ties.discount * ties.sum(of_rows[events[ties.places]])
        return total

    def _sum_while_at_risk(self, of_events: Array) -> Array:
        """For each row k, Σ over the events i with k in Rᵢ."""
        ties, events = self.partial.ties, self.partial.events
        total = self.runs.sum_for_each_row(np.bincount(self.partial.set_of_event, of_events))
        total[events[ties.places]] -= ties.sum(ties.discount * of_events[ties.places])
        return total


def _squares(x: Array, weight: Array | float) -> Array:
    """Σ w·xxᵀ over the columns of x, a chunk at a time so that time stays proportional to n."""
    w = np.broadcast_to(weight, x.shape[1])
    return np.sum([x[:, part] * w[part] @ x[:, part].T for part in chunks(len(w))], axis=0)
