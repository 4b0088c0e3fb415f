"""`sl.read`: from a student's file to `Lifetimes`, without dropping or guessing a row.

`files` gives bytes; `delimited` and `workbook` make a `sheet` of them, whose columns `header`
picks; `numbers`, `dates`, `events` and `groups` convert one column each; `reader` joins them.
"""

from survlib.data.reading.reader import read

__all__ = ["read"]
