"""The partial likelihood where the risks are too far apart for one scale, as beside an outlier.

Cumulative sums then underflow, and E(x²) − x̄² is all rounding error. Here rows are pooled into
blocks of 1, 2, 4... consecutive risk sets, and blocks into each event's set. Every pool has its own
scale and mean, and a variance is that within the blocks plus that between them. It costs log n
times as much.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from survlib.core.arguments import Array
from survlib.likelihood.newton import ALL, Derivatives, Maximum, Problems, maximize
from survlib.likelihood.partial import PartialLikelihood, Sums


@dataclass(frozen=True, eq=False)
class _Links:
    """Each puts a `fraction` of a `part` into a `pool`."""

    part: Array
    pool: Array
    pools: int
    fraction: Array | float = 1.0


class _Pools:
    """From the log risk and the mean of x in each part, to those in each pool."""

    def __init__(self, links: _Links, log_risk: Array, x: Array) -> None:
        self.links, self.parts = links, len(log_risk)
        own, largest = log_risk[links.part], np.full(links.pools, -np.inf)
        np.maximum.at(largest, links.pool, own)
        risk = links.fraction * np.exp(own - largest[links.pool])
        total = self._sum(risk)
        self.log_total, self.share = largest + np.log(total), risk / total[links.pool]
        x = x[:, links.part]
        self.mean = np.reshape([*map(self._sum, self.share * x)], (len(x), links.pools))
        self.deviation = x - self.mean[:, links.pool]

    def _sum(self, of_links: Array) -> Array:
        return np.bincount(self.links.pool, of_links, self.links.pools)

    def shared_out(self, of_pools: Array) -> Array:
        """What each part gets when every pool's value is divided in proportion to risk."""
        return np.bincount(self.links.part, self.share * of_pools[self.links.pool], self.parts)

    def variance(self, weight: Array) -> Array:
        """Σ over the pools of the variance between their parts, times a weight."""
        return self.deviation * (self.share * weight[self.links.pool]) @ self.deviation.T


class _PooledSums:
    def __init__(self, partial: WidePartialLikelihood, beta: Array) -> None:
        into_blocks, into_sets = partial.links
        linear = beta @ partial.x
        self.blocks = _Pools(into_blocks, linear, partial.x)
        self.sets = _Pools(into_sets, self.blocks.log_total, self.blocks.mean)
        self.log_total, self.mean = self.sets.log_total, self.sets.mean
        self.loglik = np.sum(linear[partial.events] - self.log_total)

    def expected(self, weight: Array | float = 1) -> Array:
        of_events = np.broadcast_to(weight, self.log_total.shape)
        return self.blocks.shared_out(self.sets.shared_out(of_events))

    def information(self, weight: Array | float = 1) -> Array:
        of_events = np.broadcast_to(weight, self.log_total.shape)
        return self.sets.variance(of_events) + self.blocks.variance(self.sets.shared_out(of_events))


class WidePartialLikelihood(PartialLikelihood):
    def __call__(self, theta: Array, samples: Problems = ALL) -> Derivatives:
        here = super().__call__(theta)
        return here.stopped(here.loglik > -1e-9)  # L is 1: the terms foresee every failure

    def maximum(self) -> Maximum:
        return maximize(self, self.start, self.free, watched=self.x)

    def sums(self, beta: Array) -> Sums:
        return _PooledSums(self, beta)

    @cached_property
    def links(self) -> tuple[_Links, _Links]:
        """From rows to blocks, and from blocks to the risk set of each event.

        Blocks are numbered as the nodes of a binary tree: set j is the leaf m + j, of m sets, and
        the parent of b is b // 2. Those who fail in set j form one more block, 2m + j, of which
        Efron's method takes a fraction.
        """
        runs = self.sets.runs
        m, failing = runs.sets, 2 * runs.sets + self.set_of_event

        rows, blocks = [self.events], [failing]
        low, high = m + runs.first, m + runs.stop - self.sets.rows.event
        while (unfinished := low < high).any():
            left = np.flatnonzero(unfinished & (low % 2 == 1))
            right = np.flatnonzero(unfinished & (high % 2 == 1))
            rows += [left, right]
            blocks += [low[left], high[right] - 1]
            low, high = (low + 1) // 2, high // 2
        used, block = np.unique(np.concatenate(blocks), return_inverse=True)

        ancestors = (m + self.set_of_event) >> np.arange((2 * m).bit_length())[:, None]
        holding = np.vstack([failing, ancestors])
        fraction = np.ones(holding.shape)
        fraction[0, self.ties.places] -= self.ties.discount
        is_used = np.isin(holding, used)
        part, event = np.searchsorted(used, holding[is_used]), np.nonzero(is_used)[1]
        return (
            _Links(np.concatenate(rows), block, len(used)),
            _Links(part, event, len(self.events), fraction[is_used]),
        )
