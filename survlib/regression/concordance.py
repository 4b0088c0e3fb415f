"""Harrell's concordance, by merge counting: it never lists the pairs."""

from __future__ import annotations

import numpy as np

from survlib.core.arguments import Array
from survlib.nonparametric.risk_sets import RiskSets


def concordance(sets: RiskSets, score: Array) -> float:
    """Among the pairs of an event and someone who outlived it, the share in which the event had
    the higher score. A tie in the score counts half; two events at one time are not a pair."""
    event, runs = sets.rows.event, sets.runs
    rank = np.unique(score, return_inverse=True)[1].astype(np.int64)
    own, own_set = rank[event], runs.stop[event] - 1
    bounds = np.array([own, own + 1, np.full_like(own, len(rank))])
    counts = _count_below(bounds, rank, runs.stop - event, own_set)  # who outlives the event's set
    if runs.first.any():
        counts -= _count_below(bounds, rank, runs.first, own_set)  # but has yet to enter it
    lower, not_higher, pairs = counts
    return float((lower + not_higher) / (2 * pairs)) if pairs else np.nan


def _count_below(bounds: Array, rank: Array, key: Array, cut: Array) -> Array:
    """For each row of bounds, Σ over its entries of #{key > cut and rank < bound}.

    In descending order of key those above a cut are a prefix, and each binary digit of its length
    is a block, which is sorted once for all the prefixes.
    """
    order = np.argsort(-key)
    length, size = np.searchsorted(-key[order], -cut).astype(np.int64), len(key) + 1
    position, rank = np.arange(len(key), dtype=np.int64), rank[order]
    total = np.zeros(len(bounds), dtype=np.int64)
    for level in range(len(key).bit_length()):
        has_block = (length >> level) & 1 == 1
        block = (length[has_block] >> level) - 1
        ordered = np.sort((position >> level) * size + rank)
        found = np.searchsorted(ordered, np.sort(block * size + bounds[:, has_block]))
        total += np.sum(found - (block << level), axis=1)
    return total
