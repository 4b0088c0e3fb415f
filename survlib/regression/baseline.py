"""The step curve that a Cox model gives to one subject (Breslow, 1974)."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from survlib.core.arguments import Array
from survlib.core.errors import DataError
from survlib.data.lifetimes import Lifetimes
from survlib.nonparametric import summaries
from survlib.nonparametric.curves import Curve
from survlib.nonparametric.estimators import _warn_of_empty_sets
from survlib.nonparametric.risk_sets import risk_sets

FARTHEST = np.log(1e150)
"""Of the logarithm of a step of H, whose square must not overflow."""


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class CoxCurve(Curve):
    """A curva que um `sl.Cox` prevê para um indivíduo (Breslow, 1974).

    Nela, S = exp(−H). A variância de H é a soma dos quadrados dos degraus, mais
    a parte que vem de β: qᵀVq, com q = ∂H/∂β e a matriz de covariâncias V. O
    método `residual_life` não está disponível.

    Veja: capítulo 18.

    Exemplo:
        >>> pulmao = sl.load("veteran")
        >>> modelo = sl.cox(pulmao, "karno")
        >>> curva = modelo.at(karno=80)
        >>> curva.survival(100)
        S(100) = 0.6283
        Erro padrão: 0.0498
        IC de 95%: [0.5224; 0.7170]
    """

    _slope_steps: Array
    """What each step adds to q, in coordinates where V is the identity."""

    @property
    def _H_variance(self) -> Array:
        with np.errstate(over="ignore"):  # only where S is 0
            return super()._H_variance + np.sum(np.cumsum(self._slope_steps, axis=1) ** 2, axis=0)

    def _mean(self, end: float, corrected: bool) -> tuple[float, float]:
        value, variance = super()._mean(end, corrected)
        _, right = summaries.rectangles(self._sets.time, self._survival, end)
        return value, variance + float(np.sum((self._slope_steps @ right) ** 2))


def curve_at(
    title: str, data: Lifetimes, log_steps: Array, gaps: Array, covariance: Array
) -> CoxCurve:
    """From each event's step of H and x − x̄, in order of time, to a step per event time."""
    if data.entry is not None:
        _warn_of_empty_sets(data.entry, data)
    sets = risk_sets(data._outcome, from_zero=True)
    row = np.repeat(np.arange(len(sets.time)), sets.events)

    def per_time(of_events: Array) -> Array:
        return np.bincount(row, of_events, len(sets.time))

    is_endless = log_steps > FARTHEST  # only an outlier of next to no risk is left in Rᵢ
    steps = np.exp(np.where(is_endless, -np.inf, log_steps))  # exp(x·β) / Σ exp(xₖ·β) over Rᵢ
    H = np.cumsum(per_time(np.where(is_endless, np.inf, steps)))
    whitened = np.linalg.cholesky(covariance).T @ (steps * gaps)  # the steps of ∂H/∂β
    return CoxCurve(
        title=title,
        data=data,
        _estimator=_no_refit,
        _sets=sets,
        _survival=np.exp(-H),
        _H=H,
        _variance_steps=per_time(steps**2),
        _slope_steps=np.reshape([*map(per_time, whitened)], (-1, len(sets.time))),
    )


def _no_refit(_: Lifetimes) -> Curve:
    raise DataError("A vida residual não está disponível em um modelo de Cox. Use sl.aft.")
