"""The notation of textbooks, "23 47 70+", read and written."""

from __future__ import annotations

import re

import numpy as np

from survlib.core.arguments import Array
from survlib.core.errors import DataError

_TOKEN = re.compile(r"(-?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)([+*⁺]?)")


def parse(text: str) -> tuple[list[float], list[bool]]:
    """The times, and whether each is an event: + or * marks a censoring."""
    if not isinstance(text, str):
        raise DataError('parse espera um texto, como "23 47 70+". Para listas, use Lifetimes.')
    time, event = [], []
    tokens = filter(None, re.split(r",?\s+|;|,$", text))
    for position, token in enumerate(tokens, start=1):
        match = _TOKEN.fullmatch(token)
        if match is None:
            raise DataError(
                f"Não entendi {token!r}, na posição {position}. Separe os tempos por espaços, "
                'use ponto decimal e cole o + ao tempo censurado, como em "2.5 4 7+".'
            )
        time.append(float(match[1]))
        event.append(not match[2])
    return time, event


def write(left: Array, right: Array, entry: Array | None) -> str:
    """The earliest times, in order. An interval is (2; 5], and a late entry is 3→7."""

    def one(row: int) -> str:
        if right[row] == np.inf:
            time = f"{left[row]:.10g}+"
        elif right[row] == left[row]:
            time = f"{left[row]:.10g}"
        else:
            time = f"({left[row]:.10g}; {right[row]:.10g}]"
        return time if entry is None else f"{entry[row]:.10g}→{time}"

    shown = np.lexsort((right, left))[: 40 if entry is None else 10]
    return " ".join(map(one, shown)) + (" …" if len(shown) < len(left) else "")
