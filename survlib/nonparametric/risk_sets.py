"""Who is at risk, and who has the event, at each event time. Every curve and test starts here.

At risk at t are those whose time is t or more, so a censoring tied with an event counts.
With late entry, they must also have entered before t.
This is the one place where times that differ by rounding error alone become one time.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from survlib.core.arguments import ROUNDING, Array
from survlib.data.lifetimes import Lifetimes


@dataclass(frozen=True, eq=False)
class RiskSets:
    """Counts at increasing times. By group, `at_risk` and `events` have a row per group."""

    time: Array
    at_risk: Array
    events: Array
    waiting: Array | int = 0
    """How many have yet to enter."""

    @property
    def censored(self) -> Array:
        """How many leave without the event between each time, inclusive, and the next."""
        return -np.diff(self.at_risk + self.waiting, append=0) - self.events


def risk_sets(data: Lifetimes) -> RiskSets:
    """One row for time 0, then one for each later event time."""
    time, event = in_order(data.time, data.event)
    times, start, events = _event_rows(time, event)
    if len(times) == 0 or times[0] > 0:
        times, start, events = (np.append(0, column) for column in (times, start, events))
    waiting = 0 if data.entry is None else count_from(np.sort(data.entry), times)
    return RiskSets(times, len(time) - waiting - start, events, waiting)


def risk_sets_by_group(data: Lifetimes) -> RiskSets:
    """One column for each event time of the pooled sample, one row for each group."""
    assert data.group is not None
    members, groups = data.group.codes, len(data.groups)
    time, event, owner = _merged(_keys(data.time, data.event), members, groups)
    times, start, _ = _event_rows(time, event)
    at_risk, events = np.empty((2, groups, len(times)), dtype=int)
    for code in range(groups):
        member = owner == code
        at_risk[code], to_come = (_from_row(rows, start) for rows in (member, member & event))
        events[code] = to_come
        events[code, :-1] -= to_come[1:]
        if data.entry is not None:
            at_risk[code] -= count_from(np.sort(data.entry[members == code]), times)
    return RiskSets(times, at_risk, events)


def distinct(ordered: Array) -> Array:
    """The first of each run of ties among sorted times."""
    return ordered[_opens_a_tie(ordered)]


def count_from(ordered: Array, t: Array) -> Array:
    """How many of the sorted times are t or later."""
    return len(ordered) - np.searchsorted(ordered, t * (1 - ROUNDING))


def count_upto(ordered: Array, t: Array | float) -> Array:
    """How many of the sorted times are t or earlier."""
    return np.asarray(np.searchsorted(ordered, t * (1 + ROUNDING), side="right"))


def in_order(time: Array, event: Array) -> tuple[Array, Array]:
    """Sort the last axis by time, with events before the censorings tied with them."""
    keys = _keys(time, event)
    keys.sort()
    return _unpacked(keys)


def _merged(keys: Array, members: Array, groups: int) -> tuple[Array, Array, Array]:
    """Time, event and group, in order. Sorting each group apart is quicker than an argsort."""
    runs = [keys.compress(members == code) for code in range(groups)]
    for run in runs:
        run.sort()
    owner = np.repeat(np.arange(groups, dtype=members.dtype), [len(run) for run in runs])
    np.concatenate(runs, out=keys)
    order = np.argsort(keys, kind="stable")  # it only has to merge the runs
    return *_unpacked(keys[order]), owner[order]


def _from_row(marked: Array, start: Array) -> Array:
    """How many rows are marked from each start to the end."""
    return np.cumsum(marked[::-1], dtype=np.int32)[::-1][start]


def _keys(time: Array, event: Array) -> Array:
    """The bits of a float that is not negative sort as it does, and leave room for one more."""
    keys = time.view(np.uint64) << np.uint64(1)
    keys |= ~event
    return keys


def _unpacked(keys: Array) -> tuple[Array, Array]:
    """Time and event. The time takes the keys' memory."""
    event = keys.astype(np.uint8) & 1 == 0
    keys >>= np.uint64(1)
    return keys.view(np.float64), event


def _opens_a_tie(ordered: Array) -> Array:
    is_new = np.ones(len(ordered), dtype=bool)
    is_new[1:] = ordered[1:] * (1 - ROUNDING) > ordered[:-1]
    return is_new


def _event_rows(time: Array, event: Array) -> tuple[Array, Array, Array]:
    """From sorted rows: each event time, the row where its risk set starts, and its events."""
    rows = np.flatnonzero(event)
    observed = time[rows]
    first = np.flatnonzero(_opens_a_tie(observed))
    start, times = rows[first], observed[first]
    least = times * (1 - ROUNDING)
    near = np.flatnonzero(time[start - 1] >= least)  # a censoring earlier by rounding error alone
    start[near] = np.searchsorted(time, least[near])
    return times, start, np.diff(first, append=len(rows))
