"""Cox's partial likelihood: L(β) = Π exp(xᵢ·β) / Σ exp(xₖ·β), over the events i and k in Rᵢ.

Efron's method takes the r-th of d tied events, from r = 0, against the risk set less r/d of all
the d. Breslow's takes each against the whole set.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from survlib.core.arguments import Array
from survlib.likelihood.base import Likelihood, Named
from survlib.likelihood.newton import ALL, Derivatives, Problems
from survlib.nonparametric.risk_sets import RiskSets
from survlib.nonparametric.runs import Runs, RunsInBlocks

_WIDEST_SPREAD = 12.0
"""Where rows enter late and x·β spans more than this, plain cumulative sums lose too much."""


@dataclass(frozen=True, eq=False)
class Sums:
    """What a β gives in the risk sets. Risks are relative to the largest, exp(`shift`)."""

    runs: Runs
    shift: float
    risk: Array
    """exp(xₖ·β), for each row."""
    total: Array
    """Σ exp(xₖ·β) over Rᵢ, for each event."""
    mean: Array
    """x̄(tᵢ), the mean of x over Rᵢ weighted by risk: a row per term, a column per event."""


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
        """log L = Σ [xᵢ·β − log Σ exp(xₖ·β)], the score U = Σ [xᵢ − x̄(tᵢ)], and the information."""
        sums = self.sums(theta[0])
        loglik = np.sum(theta @ self.x_of_events - sums.shift - np.log(sums.total), axis=1)
        score = np.sum(self.x_of_events - sums.mean, axis=1)
        return Derivatives(loglik, score[None], self.information(sums)[None])

    def sums(self, beta: Array) -> Sums:
        linear, runs = beta @ self.x, self.sets.runs
        shift = linear.max()
        if shift - linear.min() > _WIDEST_SPREAD and runs.first.any():
            runs = RunsInBlocks(runs.first, runs.stop, runs.sets)
        risk = np.exp(linear - shift)
        total = self._sum_over_risk_set(risk, runs)
        mean = np.empty_like(self.x_of_events)
        for term, x in enumerate(self.x):
            mean[term] = self._sum_over_risk_set(x * risk, runs) / total
        return Sums(runs, shift, risk, total, mean)

    def expected(self, sums: Sums, weight: Array | float = 1) -> Array:
        """H₀(tₖ)·exp(xₖ·β), the events expected of each row. H₀ rises by weight/total at each."""
        return sums.risk * self._sum_while_at_risk(weight / sums.total, sums.runs)

    def information(self, sums: Sums, weight: Array | float = 1) -> Array:
        """The sum over the events of the variance of x in Rᵢ, E(xxᵀ) − x̄x̄ᵀ, times a weight."""
        mean_square = self.x * self.expected(sums, weight) @ self.x.T
        return mean_square - sums.mean * weight @ sums.mean.T

    def schoenfeld(self, sums: Sums) -> Array:
        """xᵢ − x̄(tᵢ), with x̄ averaged over tied events."""
        means, tied = sums.mean.copy(), self.ties.places
        for mean in means:
            mean[tied] = self.ties.sum(mean[tied]) / self.ties.d
        return self.x_of_events - means

    def scores(self, theta: Array) -> Array:
        """A row's own event, if any, less xₖ − x̄ for each event that was expected of it."""
        sums = self.sums(theta[0])
        scores = -self.x * self.expected(sums)
        for term, mean in enumerate(sums.mean):
            scores[term] += self.expected(sums, mean)
        scores[:, self.events] += self.schoenfeld(sums)
        return scores.T

    def _sum_over_risk_set(self, of_rows: Array, runs: Runs) -> Array:
        """For each event, Σ over k in Rᵢ."""
        total, tied = runs.sum_in_each_set(of_rows)[self.set_of_event], self.ties.places
        total[tied] -= self.ties.discount * self.ties.sum(of_rows[self.events[tied]])
        return total

    def _sum_while_at_risk(self, of_events: Array, runs: Runs) -> Array:
        """For each row k, Σ over the events i with k in Rᵢ."""
        total = runs.sum_for_each_row(np.bincount(self.set_of_event, of_events))
        tied = self.ties.places
        total[self.events[tied]] -= self.ties.sum(self.ties.discount * of_events[tied])
        return total

    def parameters(self, theta: Array, samples: Problems = ALL) -> Named:
        return self.named(theta)
