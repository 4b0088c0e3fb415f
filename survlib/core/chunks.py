"""Long arrays a piece at a time: what is computed from a piece stays in the processor's cache."""

from __future__ import annotations

from collections.abc import Iterator

_NUMBERS = 2**14


def chunks(length: int, width: int = 1, numbers: int = _NUMBERS) -> Iterator[slice]:
    """Slices that cover `length` items of `width` numbers each; there is always at least one."""
    size = max(numbers // width, 1)
    return (slice(start, min(start + size, length)) for start in range(0, max(length, 1), size))
