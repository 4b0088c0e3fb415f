"""The strata of a model: each combination of some covariates has a baseline hazard of its own."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from survlib.core.arguments import Array
from survlib.core.errors import DataError, FitError
from survlib.data.lifetimes import Lifetimes
from survlib.nonparametric.risk_sets import RiskSets
from survlib.regression.covariates import columns, level_of
from survlib.regression.design import Design
from survlib.regression.model import describe_subject
from survlib.regression.outliers import taming_weights
from survlib.regression.whitening import whiten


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


def check_within_risk_sets(design: Design, sets: RiskSets) -> None:
    """Risk sets that share no row are strata too: a term must vary inside them to be estimated."""
    runs = sets.runs
    is_at_risk = runs.first < runs.stop
    entering = np.bincount(runs.first[is_at_risk], minlength=runs.sets)
    is_apart = runs.sum_in_each_set(np.ones(len(is_at_risk))) == entering  # none stays from before
    chain = np.cumsum(is_apart)[np.where(is_at_risk, runs.first, 0)] - 1
    weight = np.zeros(len(is_at_risk))
    weight[is_at_risk] = taming_weights(design.matrix[is_at_risk])
    try:
        whiten(design, chain, weight, unit="conjunto de risco")
    except DataError as fault:
        raise FitError(
            f"O modelo de Cox só compara quem está em risco no mesmo tempo de evento. {fault}"
        ) from None
