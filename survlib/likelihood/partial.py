"""Cox's partial likelihood. Sums over risk sets are cumulative sums, so a pass is linear in n.

The distinct event times of all strata, in order, are the slots. A subject is at risk in the slots
from `first` up to, but not including, `stop`. Efron's method takes the k-th of d tied events, from
k = 0, against the risk set less k/d of all the d; Breslow's takes each against the whole set.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from survlib.core.arguments import Array
from survlib.core.chunks import weighted_square
from survlib.data.lifetimes import Lifetimes
from survlib.likelihood.newton import Derivatives, Rows
from survlib.nonparametric.risk_sets import count_upto, distinct

_WIDEST_SPREAD = 12.0
"""With strata or late entry, a sum over a risk set is a difference of two cumulative sums. Where
β·x spans more than this, rounding error would swamp the small ones, so blocks are added."""


class Slots:
    """Subjects are numbered by stratum and time, which suits the cache: `order` has their rows."""

    def __init__(self, data: Lifetimes, stratum: Array, efron: bool) -> None:
        self.order = np.argsort(data.time)
        time, event = data.time[self.order], data.event[self.order]
        times = distinct(time[event])
        leaves, enters = count_upto(times, time), np.zeros(len(time), dtype=int)
        if data.entry is not None:
            enters = count_upto(times, data.entry[self.order])
        if stratum.any():
            moved = np.argsort(stratum[self.order], kind="stable")
            self.order, event = self.order[moved], event[moved]
            offset = stratum[self.order].astype(np.int64) * (len(times) + 1)
            leaves, enters = offset + leaves[moved], offset + enters[moved]
        self.events = np.flatnonzero(event)
        """The subjects that had the event."""
        is_new = np.diff(leaves[self.events], prepend=-1) > 0
        self.starts, self.slot = np.flatnonzero(is_new), np.cumsum(is_new) - 1
        keys, tied = leaves[self.events[self.starts]], np.diff(self.starts, append=len(self.events))
        self.stratum, self.time = keys // (len(times) + 1), times[keys % (len(times) + 1) - 1]
        self.first, self.stop = enters, leaves  # with one stratum, the slots are the event times
        if stratum.any():
            self.first, self.stop = np.searchsorted(keys, [enters, leaves], side="right")
        self.tied = np.flatnonzero(efron & (tied > 1)[self.slot])
        """The events that Efron's method corrects, each by its `fraction` k/d."""
        own = self.slot[self.tied]
        self.fraction = (self.tied - self.starts[own]) / tied[own]
        self._tie = np.unique(own, return_inverse=True)[1]
        self.all_from_start = not self.first.any()
        self._others = len(time) - 1 - np.cumsum(np.bincount(self.stop))[self.slot]
        """Where all are at risk from the start, how many are so beside each event's subject."""

    def totals(self, values: Array, by_blocks: bool) -> Array:
        """For each event, the sum of a value per subject over its risk set."""
        size = len(self.time) + 1
        if by_blocks:
            total = np.zeros(len(self.slot))
            for rows, blocks, own in self._blocks():
                total += np.bincount(blocks, values[rows], size)[own]
        elif self.all_from_start:
            total = np.cumsum(values[::-1])[self._others]
        else:
            steps = np.bincount(self.stop, values, size) - np.bincount(self.first, values, size)
            total = np.cumsum(steps[:0:-1])[::-1][self.slot]
        total[self.tied] -= self.fraction * self._among_tied(values[self.events[self.tied]])
        return total

    def exposure(self, steps: Array, by_blocks: bool) -> Array:
        """For each subject, the sum of a value per event over the risk sets that it is in."""
        if by_blocks:
            total: Array = np.zeros(len(self.stop))
            for rows, blocks, own in self._blocks():
                total += np.bincount(rows, np.bincount(own, steps)[blocks], len(total))
        else:
            reached = np.cumsum(np.bincount(self.slot + 1, steps))
            total = reached[self.stop]
            if not self.all_from_start:
                total -= reached[self.first]
        total[self.events[self.tied]] -= self._among_tied(self.fraction * steps[self.tied])
        return total

    def _among_tied(self, values: Array) -> Array:
        return np.bincount(self._tie, values)[self._tie]

    def _blocks(self) -> Iterator[tuple[Array, Array, Array]]:
        """Cut each subject's slots into aligned blocks of 1, 2, 4... slots, at most two of a size.

        For each size: the subjects that have such a block, which one, and the block of each event.
        """
        low, high = self.first, self.stop
        for level in range(len(self.time).bit_length()):
            left, right = (np.flatnonzero((end & 1 == 1) & (low < high)) for end in (low, high))
            yield np.append(left, right), np.append(low[left], high[right] - 1), self.slot >> level
            low, high = (low + 1) >> 1, high >> 1


@dataclass(frozen=True, eq=False)
class Sums:
    """The partial likelihood at one β. `x` and `mean` have a row per term.

    Subjects are in the order of the slots.
    """

    slots: Slots
    x: Array
    shift: float
    risk: Array
    """exp(β·x − shift), per subject."""
    step: Array
    """Per event, 1 over the total risk of its set: the step of the baseline H."""
    mean: Array
    """Per event, the mean of x in its set, weighted by risk."""
    by_blocks: bool

    @classmethod
    def at(cls, slots: Slots, x: Array, beta: Array) -> Sums:
        linear = beta @ x
        shift = linear.max()
        by_blocks = not slots.all_from_start and shift - linear.min() > _WIDEST_SPREAD
        risk = np.exp(np.subtract(linear, shift, out=linear), out=linear)
        step = 1 / slots.totals(risk, by_blocks)
        mean = np.empty((len(x), len(step)))
        for term, row in zip(x, mean, strict=True):
            np.multiply(slots.totals(term * risk, by_blocks), step, out=row)
        return cls(slots, x, shift, risk, step, mean, by_blocks)

    def expected(self, weight: Array | float = 1) -> Array:
        """The events expected of each subject, each event time with its weight."""
        return self.risk * self.slots.exposure(weight * self.step, self.by_blocks)

    def information(self, weight: Array | float = 1) -> Array:
        """Σ weight·Var(x) over the risk sets, as two matrix products."""
        return weighted_square(self.x, self.expected(weight)) - weighted_square(self.mean, weight)


class PartialLikelihood:
    """ℓ = Σ [β·x − log Σ exp(β·x)] over the events and their risk sets, for the solver."""

    def __init__(self, slots: Slots, x: Array) -> None:
        self.slots, self.x = slots, x.take(slots.order, axis=1)
        self.observed = self.x.take(slots.events, axis=1).sum(axis=1)

    def __call__(self, theta: Array, _: Rows = slice(None)) -> Derivatives:
        sums = Sums.at(self.slots, self.x, theta[0])
        value = theta @ self.observed + np.sum(np.log(sums.step) - sums.shift)
        return value, (self.observed - sums.mean.sum(axis=1))[None], -sums.information()[None]
