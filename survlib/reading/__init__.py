"""`sl.read`: from a student's file to `Lifetimes`, with no row dropped and no guess unsaid.

It goes one way: `files` (bytes) → `cells` → `columns` (which is what) → `values` → `reader` (data).
A step imports no later one. All may use the `request`, and what `words` and `numerals` know.
"""

from survlib.reading.reader import read

__all__ = ["read"]
