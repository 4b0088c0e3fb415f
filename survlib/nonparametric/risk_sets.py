"""Who is at risk, and who has the event, at each event time. Every curve and test starts here.

At risk at t are those whose time is t or more, so a censoring tied with an event counts.
With late entry, they must also have entered before t.
This is the one place where times that differ by rounding error alone become one time.
"""

from dataclasses import dataclass

import numpy as np

from survlib.arguments import ROUNDING, Array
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
    observed = np.sort(data.time.compress(data.event))
    censored = np.sort(data.time.compress(~data.event))
    first = _first_of_each_tie(np.concatenate([[0.0], observed]))
    earlier = np.maximum(first - 1, 0)  # events before each time; the 0 above is not one
    time = np.concatenate([[0.0], observed[earlier[1:]]])
    at_risk = len(observed) - earlier + count_from(censored, time)
    waiting = 0 if data.entry is None else count_from(np.sort(data.entry), time)
    return RiskSets(time, at_risk - waiting, np.diff(earlier, append=len(observed)), waiting)


def risk_sets_by_group(data: Lifetimes) -> RiskSets:
    """One column for each event time of the pooled sample, one row for each group."""
    assert data.group is not None
    time, at_risk, events = event_times(data), [], []
    for code in range(len(data.groups)):
        member = data.group.codes == code
        own_events = np.sort(data.time.compress(member & data.event))
        own_censored = np.sort(data.time.compress(member & ~data.event))
        events_left = len(own_events) - np.searchsorted(own_events, time)
        waiting = 0 if data.entry is None else count_from(np.sort(data.entry[member]), time)
        at_risk.append(events_left + count_from(own_censored, time) - waiting)
        events.append(-np.diff(events_left, append=0))
    return RiskSets(time, np.array(at_risk), np.array(events))


def event_times(data: Lifetimes) -> Array:
    observed = np.sort(data.time.compress(data.event))
    return observed[_first_of_each_tie(observed)]


def count_from(ordered: Array, t: Array) -> Array:
    """How many of the sorted times are t or later."""
    return len(ordered) - np.searchsorted(ordered, t * (1 - ROUNDING))


def _first_of_each_tie(ordered: Array) -> Array:
    is_new = np.ones(len(ordered), dtype=bool)
    is_new[1:] = ordered[1:] * (1 - ROUNDING) > ordered[:-1]
    return np.flatnonzero(is_new)
