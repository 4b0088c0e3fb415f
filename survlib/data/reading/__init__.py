"""`sl.read`: from a student's file to `Lifetimes`, without dropping or guessing a row.

`files` gives bytes; `delimited` and `workbook` make a `sheet` of them, whose columns `header`
picks; `numbers`, `dates`, `intervals`, `entries`, `events`, `groups` and `covariates` convert
the columns of one role each; `reader` joins them.
"""

from survlib.data.reading.reader import read

__all__ = ["read"]
