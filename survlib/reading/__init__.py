"""`sl.read`: from a student's file to `Lifetimes`, without dropping or guessing a row.

`reader` takes three steps. `options` says which columns are wanted. `sources` makes a `sheet` of
them, through `files`, `delimited` and `regular` or `workbook`, and `header`. Then `numbers` (with
`decimals`), `dates`, `intervals`, `entries`, `events`, `groups` and `covariates` convert the
columns of one role each, and `summaries` looks for totals.
"""

from survlib.reading.reader import read

__all__ = ["read"]
