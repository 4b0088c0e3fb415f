"""Long arrays a piece at a time, so that what is computed from them stays in the cache."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from survlib.core.arguments import Array

_LENGTH = 2**14


def chunks(length: int) -> Iterator[slice]:
    """Consecutive slices that cover the length; there is always at least one."""
    return (slice(start, start + _LENGTH) for start in range(0, max(length, 1), _LENGTH))


def weighted_square(x: Array, weight: Array | float) -> Array:
    """Σ weight·xxᵀ over the columns of x."""
    weights = np.broadcast_to(weight, x.shape[1])
    return np.sum([x[:, c] * weights[c] @ x[:, c].T for c in chunks(x.shape[1])], axis=0)
