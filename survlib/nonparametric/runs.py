"""Sums over sets in which each row belongs to a run of consecutive ones.

Such are the risk sets of a subject, and the stretches that Turnbull's estimator finds in an
interval. Both sums below are cumulative sums, so that they are linear in the number of rows.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from survlib.core.arguments import Array


@dataclass(frozen=True, eq=False)
class Runs:
    """Row i is in the sets from first[i] up to, but not including, stop[i]."""

    first: Array
    stop: Array
    sets: int

    def sum_in_each_set(self, of_rows: Array) -> Array:
        """Going back from the last set, add a row at its `stop` and take it away at its `first`."""
        changes = np.bincount(self.stop, of_rows, self.sets + 1)
        if self.first.any():
            changes -= np.bincount(self.first, of_rows, self.sets + 1)
        return np.cumsum(changes[:0:-1])[::-1]

    def sum_for_each_row(self, of_sets: Array) -> Array:
        reached = np.append(0, np.cumsum(of_sets))
        return reached[self.stop] - reached[self.first]


class RunsInBlocks(Runs):
    """The same sums with no subtraction, at log n times the cost.

    Taking a huge value away from a running total leaves the small ones as rounding error. Here
    each run is cut into aligned blocks of 1, 2, 4... sets, at most two of a size, which are added.
    """

    def sum_in_each_set(self, of_rows: Array) -> Array:
        total = np.zeros(self.sets)
        for rows, blocks, block_of_set in self._blocks():
            total += np.bincount(blocks, of_rows[rows], self.sets)[block_of_set]
        return total

    def sum_for_each_row(self, of_sets: Array) -> Array:
        total = np.zeros(len(self.stop))
        for rows, blocks, block_of_set in self._blocks():
            total += np.bincount(rows, np.bincount(block_of_set, of_sets)[blocks], len(total))
        return total

    def _blocks(self) -> Iterator[tuple[Array, Array, Array]]:
        """For each size: the rows that have such a block, which block, and each set's block."""
        low, high, block_of_set = self.first, self.stop, np.arange(self.sets)
        while (unfinished := low < high).any():
            left = np.flatnonzero(unfinished & (low % 2 == 1))
            right = np.flatnonzero(unfinished & (high % 2 == 1))
            yield np.append(left, right), np.append(low[left], high[right] - 1), block_of_set
            low, high, block_of_set = (low + 1) // 2, high // 2, block_of_set // 2
