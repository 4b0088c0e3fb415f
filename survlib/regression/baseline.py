"""The step curve that a Cox model gives to one subject (Breslow, 1974)."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from survlib.core.arguments import Array
from survlib.core.errors import DataError
from survlib.data.lifetimes import Lifetimes
from survlib.nonparametric import summaries
from survlib.nonparametric.curves import Curve
from survlib.nonparametric.risk_sets import risk_sets


@dataclass(frozen=True, repr=False, eq=False)
class CoxCurve(Curve):
    """S = exp(−H). Var(H) is the sum of the squared steps, plus qᵀVq for q = ∂H/∂β."""

    _slope_steps: Array
    """What each step adds to q, in coordinates where V is the identity."""

    @property
    def _hazard_variance(self) -> Array:
        return super()._hazard_variance + np.sum(np.cumsum(self._slope_steps, axis=1) ** 2, axis=0)

    def _mean(self, end: float, corrected: bool) -> tuple[float, float]:
        value, variance = super()._mean(end, corrected)
        _, right = summaries.rectangles(self._sets.time, self._survival, end)
        return value, variance + float(np.sum((self._slope_steps @ right) ** 2))


def curve_at(
    title: str, data: Lifetimes, steps: Array, slopes: Array, covariance: Array
) -> CoxCurve:
    """From each event's step of H and of ∂H/∂β, in order of time, to a step per event time."""
    sets = risk_sets(data)
    row = np.repeat(np.arange(len(sets.time)), sets.events)
    rows = [steps, steps**2, *(np.linalg.cholesky(covariance).T @ slopes)]
    totals = np.array([np.bincount(row, values, len(sets.time)) for values in rows])
    hazard = np.cumsum(totals[0])
    return CoxCurve(title, _no_refit, data, sets, np.exp(-hazard), hazard, totals[1], totals[2:])


def _no_refit(_: Lifetimes) -> Curve:
    raise DataError("A vida residual não está disponível em um modelo de Cox. Use sl.aft.")
