"""The one store of columns. Whatever picks rows goes through `take`, and so forgets none."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TypeAlias

import numpy as np
import pandas as pd

from survlib.core.arguments import Array

Column: TypeAlias = Array | pd.Categorical | pd.DataFrame


@dataclass(frozen=True, eq=False)
class Rows:
    """Validated columns of one length. In a batch, each has a first axis of samples."""

    time: Array
    event: Array
    right: Array | None = None
    """Where the interval that starts at `time` ends."""
    entry: Array | None = None
    previous: Array | None = None
    """In recurrences, how many events the system had had before."""
    group: pd.Categorical | None = None
    covariates: pd.DataFrame | None = None
    line: Array | None = None
    """Where the user would look for the row, if not at its position: in a file, say."""

    @classmethod
    def censored(cls, life: Array, censoring: Array) -> Rows:
        """What is seen of each life: t = min(T, C), and whether T came first."""
        return cls(np.minimum(life, censoring), life <= censoring)

    @property
    def columns(self) -> dict[str, Column]:
        return {name: column for name, column in vars(self).items() if column is not None}

    def take(self, rows: Array | slice) -> Rows:
        """The rows picked by a mask or by positions. A matrix of positions gives a batch."""
        return Rows(**{name: _take(column, rows) for name, column in self.columns.items()})

    def as_batch(self) -> Rows:
        """A batch of one sample."""
        return Rows(**{name: column[None] for name, column in self.columns.items()})

    @property
    def inside(self) -> Array:
        """Whose event is known only to lie in an interval."""
        if self.right is None:
            return np.zeros_like(self.event)
        return self.event & (self.right > self.time)

    @property
    def exact(self) -> Array:
        """Whose event was seen at its time."""
        return self.event if self.right is None else self.event & ~self.inside

    @property
    def has_event_at_zero(self) -> Array:
        """For each sample of a batch."""
        return np.any(self.exact & (self.time == 0), axis=-1)

    def outcome(self) -> Rows:
        """What was observed, with no group or covariates, and right ends only if they matter."""
        right = self.right if self.inside.any() else None
        return replace(self, right=right, group=None, covariates=None, line=None)


def _take(column: Column, rows: Array | slice) -> Column:
    if isinstance(column, pd.DataFrame):
        return column.iloc[rows].reset_index(drop=True)
    if isinstance(column, pd.Categorical):
        return column[rows].remove_unused_categories()
    return column[rows]
