"""The score test of θ = 0 in β(t) = β + θ·g(t) (Grambsch and Therneau, 1994)."""

from __future__ import annotations

import numpy as np

from survlib.core.arguments import ROUNDING, Array
from survlib.core.errors import FitError, warn
from survlib.core.labels import brief
from survlib.data.lifetimes import Lifetimes
from survlib.likelihood.partial import PartialLikelihood, Sums
from survlib.nonparametric.estimators import survival_before
from survlib.nonparametric.risk_sets import risk_sets


def trend_statistics(
    data: Lifetimes, partial: PartialLikelihood, sums: Sums, covariance: Array, terms: list[str]
) -> list[float]:
    """One for each term, and then one for them all."""
    time = data.time[partial.events]
    order = np.searchsorted(risk_sets(data._outcome).time, time * (1 - ROUNDING))
    if not order.any():
        raise FitError("Há poucos tempos de evento para ver se algum efeito muda com o tempo.")
    g = _standardised(failed_before(data, time))
    variance = _variance(sums, covariance, g)
    if without_trend := _without_trend(variance, covariance, terms):
        in_order = _variance(sums, covariance, _standardised(order))
        if (cause := curve_hits_zero(data)) and not _without_trend(in_order, covariance, terms):
            raise FitError(f"Não há como fazer o teste. {cause}")
        raise FitError(_varies_once(without_trend))
    if cause := curve_hits_zero(data):
        warn(cause)
    score = (partial.x_of_events - sums.mean) @ g
    return [*(score**2 / np.diag(variance)), score @ np.linalg.solve(variance, score)]


def failed_before(data: Lifetimes, t: Array) -> Array:
    """g(t): 1 − Kaplan–Meier of the whole sample, just before each time."""
    sets = risk_sets(data._outcome)
    before = survival_before(sets.at_risk, sets.events)
    return 1 - before[np.searchsorted(sets.time, t * (1 - ROUNDING))]


def curve_hits_zero(data: Lifetimes) -> str | None:
    """What to say if g is 1 at several event times, which takes late entry."""
    sets = risk_sets(data._outcome)
    wiped_out = sets.time[:-2][(sets.at_risk == sets.events)[:-2]]
    if len(wiped_out) == 0:
        return None
    return (
        "O tempo é medido pela curva de Kaplan–Meier de toda a amostra, que, com a entrada "
        f"tardia, chega a zero em t = {brief(wiped_out[0])} e não distingue os eventos seguintes. "
        f"Ajuste o modelo a data.after({brief(wiped_out[-1])})."
    )


def _standardised(g: Array) -> Array:
    return (g - g.mean()) / g.std()


def _variance(sums: Sums, covariance: Array, g: Array) -> Array:
    """Of the score for θ, given that β was estimated."""
    cross = sums.information(g)
    return sums.information(g**2) - cross @ covariance @ cross


def _without_trend(variance: Array, covariance: Array, terms: list[str]) -> list[str]:
    """The terms of any combination about whose trend the data say nothing."""
    root = np.linalg.cholesky(covariance)  # to coordinates in which β has unit information
    values, axes = np.linalg.eigh(root.T @ variance @ root)
    moves = np.linalg.norm(root @ axes[:, values < 1e-10], axis=1) / np.sqrt(np.diag(covariance))
    return [term for term, own in zip(terms, moves, strict=True) if own > 1e-3]


def _varies_once(terms: list[str]) -> str:
    subject = f"O termo {terms[0]}" if len(terms) == 1 else f"Uma combinação de {', '.join(terms)}"
    return (
        f"{subject} só varia, entre os que estão em risco, em um único tempo de evento, ou tem "
        "nele um valor tão extremo que os outros tempos não contam. Não há como ver se o seu "
        "efeito muda com o tempo."
    )
