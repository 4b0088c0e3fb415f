"""The name that a misspelt one was meant to be."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable
from difflib import get_close_matches


def simplified(name: str) -> str:
    """Without capitals, accents, or the underscore that ends a fitted attribute elsewhere."""
    unaccented = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    return unaccented.lower().rstrip("_")


def nearest(name: str, names: Iterable[str]) -> str | None:
    """Of two names that differ only in capitals, the one whose first letter is as typed."""
    ordered = sorted(names, key=lambda other: other[:1].isupper() == name[:1].isupper())
    by_spelling = {simplified(other): other for other in ordered}
    close = get_close_matches(simplified(name), by_spelling, n=1, cutoff=0.75)
    return by_spelling[close[0]] if close else None
