"""The strata of a model: each combination of some covariates has a baseline hazard of its own."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from survlib.core.arguments import Array
from survlib.core.errors import DataError
from survlib.data.lifetimes import Lifetimes
from survlib.regression.design import columns, level_of
from survlib.regression.model import describe_subject


@dataclass(frozen=True, eq=False)
class Strata:
    frame: pd.DataFrame
    """The covariates that define them; none, where all rows are of one stratum."""
    of_row: Array
    """Each row's stratum, numbered from 0."""

    def members(self, subject: dict[str, object]) -> Array:
        """Which rows share the subject's stratum."""
        member = np.ones(len(self.of_row), dtype=bool)
        for name, column in self.frame.items():
            if name not in subject:
                raise DataError(f"Falta o valor de {name!r}: cada estrato tem a sua curva.")
            member &= (column == level_of(name, column, subject[name]).iloc[0]).to_numpy()
        if not member.any():
            raise DataError(f"Ninguém está no estrato de {describe_subject(subject)}.")
        return member

    def partition(self, time: Array) -> frozenset[bytes]:
        """Equal for strata that hold the same times, whatever their names and order."""
        return frozenset(np.sort(own).tobytes() for _, own in pd.Series(time).groupby(self.of_row))


def stratify(data: Lifetimes, strata: str | Sequence[str] | None) -> Strata:
    names = [] if strata is None else [strata] if isinstance(strata, str) else strata
    if not isinstance(names, Sequence) or not all(isinstance(name, str) for name in names):
        raise DataError(
            'strata deve ser o nome de uma coluna, como "group", ou uma lista de nomes.'
        )
    frame = columns(data, list(names))
    if not names:
        return Strata(frame, np.zeros(len(data), dtype=int))
    return Strata(frame, frame.groupby(list(frame), observed=True).ngroup().to_numpy())
