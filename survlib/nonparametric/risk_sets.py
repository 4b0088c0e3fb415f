"""Who is at risk at each event time. Every curve, rank test and Cox model starts here.

The risk set Rⱼ holds the rows with entry < tⱼ ≤ time, so a censoring tied with an event counts.
This is the one place where times that differ by rounding error alone become one time.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from survlib.core.arguments import ROUNDING, Array
from survlib.data.rows import Rows
from survlib.nonparametric.runs import Runs


@dataclass(frozen=True, eq=False)
class RiskSets:
    """The risk sets of the `rows` at each `time` tⱼ, at which there are dⱼ `events`."""

    rows: Rows
    time: Array
    events: Array

    @cached_property
    def censored(self) -> Array:
        """How many are censored from each tⱼ, inclusive, to the next."""
        return _tally(self.time, self.rows.time.compress(~self.rows.event))

    @cached_property
    def entries(self) -> Array | int:
        """How many enter from each tⱼ, inclusive, to the next."""
        return 0 if self.rows.entry is None else _tally(self.time, self.rows.entry)

    @cached_property
    def at_risk(self) -> Array:
        """nⱼ: those who leave from tⱼ on, less those who have yet to enter."""
        net_leaving = self.events + self.censored - self.entries
        return np.cumsum(net_leaving[::-1], dtype=np.int64)[::-1]  # counts get multiplied

    @cached_property
    def runs(self) -> Runs:
        """The consecutive sets that each row is in, for sums over Rⱼ."""
        stop, entry = self._sets_until(self.rows.time), self.rows.entry
        first = np.zeros_like(stop) if entry is None else self._sets_until(entry)
        return Runs(first, stop, len(self.time))

    def _sets_until(self, t: Array) -> Array:
        """`count_upto`, searching in order, which is several times quicker in a long sample."""
        order, sets = np.argsort(t), np.empty(len(t), dtype=int)
        sets[order] = count_upto(self.time, t[order])
        return sets


def risk_sets(rows: Rows, *, from_zero: bool = False) -> RiskSets:
    """A set for each distinct event time and, if asked, for time 0, where a curve starts."""
    event_times = np.sort(rows.time.compress(rows.event))
    first_of_tie = np.flatnonzero(opens_a_tie(event_times))
    time, events = event_times[first_of_tie], np.diff(first_of_tie, append=len(event_times))
    if from_zero and (len(time) == 0 or time[0] > 0):
        time, events = np.append(0, time), np.append(0, events)
    return RiskSets(rows, time, events)


def risk_sets_at(rows: Rows, time: Array) -> RiskSets:
    """At given times: for one group, those of the pooled sets."""
    return RiskSets(rows, time, _tally(time, rows.time.compress(rows.event)))


def stratified_risk_sets(rows: Rows, stratum: Array) -> RiskSets:
    """Sets that never mix strata. Their `time` only orders them.

    The strata are laid end to end on one axis, and a row enters where its own begins.
    """
    pooled = risk_sets(rows)
    if not stratum.any():
        return pooled
    beginning = stratum.astype(np.int64) * (len(pooled.time) + 1)
    places = np.append(beginning + pooled.runs.first, beginning + pooled.runs.stop)
    entry, time = np.split(np.unique(places, return_inverse=True)[1], 2)
    return risk_sets(Rows(time, rows.event, entry=entry))


def _tally(time: Array, t: Array) -> Array:
    """How many of the t fall from each of the sorted times, inclusive, to the next."""
    return np.bincount(count_upto(time, np.sort(t)), minlength=len(time) + 1)[1:]


def count_from(ordered: Array, t: Array) -> Array:
    """How many of the sorted times are t or later. Like `at_risk`, it has 64 bits everywhere."""
    return len(ordered) - np.searchsorted(ordered, t * (1 - ROUNDING)).astype(np.int64)


def count_upto(ordered: Array, t: Array | float) -> Array:
    """How many of the sorted times are t or earlier."""
    return np.asarray(np.searchsorted(ordered, t * (1 + ROUNDING), side="right"))


def opens_a_tie(ordered: Array) -> Array:
    """Which of the sorted times differ from the one before."""
    is_new = np.ones(len(ordered), dtype=bool)
    is_new[1:] = ordered[1:] * (1 - ROUNDING) > ordered[:-1]
    return is_new
