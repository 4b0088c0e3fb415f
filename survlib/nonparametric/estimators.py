"""Kaplan–Meier and Nelson–Aalen, in the notation of the book: d events among n at risk."""

from __future__ import annotations

import numpy as np

from survlib.core.arguments import ROUNDING, Array
from survlib.core.errors import warn
from survlib.data.lifetimes import Lifetimes, check_one_sample
from survlib.nonparametric.curves import Curve
from survlib.nonparametric.risk_sets import RiskSets, risk_sets


def kaplan_meier(data: Lifetimes) -> Curve:
    """S = Π(1 − d/n) and H = −log S (Kaplan and Meier, 1958), with Greenwood's variance."""
    sets, d, n = _counts(data)
    with np.errstate(divide="ignore"):
        survival = np.cumprod((n - d) / n)
        hazard = 0.0 - np.log(survival)
        greenwood = d / (n * (n - d))  # their sum is V(t), and Var(S) = S²·V(t)
    return Curve(
        title="Kaplan–Meier",
        data=data,
        _estimator=kaplan_meier,
        _sets=sets,
        _survival=survival,
        _hazard=hazard,
        _variance_steps=greenwood,
    )


def nelson_aalen(data: Lifetimes) -> Curve:
    """H = Σ d/n and S = exp(−H) (Nelson, 1972; Aalen, 1978), with Var(H) = Σ d/n²."""
    sets, d, n = _counts(data)
    hazard = np.cumsum(d / n)
    return Curve(
        title="Nelson–Aalen",
        data=data,
        _estimator=nelson_aalen,
        _sets=sets,
        _survival=np.exp(-hazard),
        _hazard=hazard,
        _variance_steps=d / n**2,
    )


def _counts(data: Lifetimes) -> tuple[RiskSets, Array, Array]:
    check_one_sample(data, entry=True)
    if data.entry is not None:
        _warn_of_empty_sets(data.entry, data)
    sets = risk_sets(data._outcome, from_zero=True)
    at_risk = np.maximum(sets.at_risk, 1.0)  # late entry leaves none at time 0
    return sets, sets.events, at_risk


def _warn_of_empty_sets(entry: Array, data: Lifetimes) -> None:
    """The set empties where the first k to leave are gone before the next one enters."""
    leaving, entering = np.sort(data.time)[:-1], np.sort(entry)[1:]
    wiped_out = np.isin(leaving, data.time[~data.event], invert=True)
    empty = entering >= leaving * np.where(wiped_out, 1 - ROUNDING, 1 + ROUNDING)
    if empty.any():
        last = np.flatnonzero(empty)[-1]
        warn(
            f"O conjunto de risco se esvazia em t = {leaving[last]:g}, com {len(leaving) - last} "
            "ainda por entrar. A curva não é confiável daí em diante, e pode cair a zero. "
            f"Condicione à sobrevivência até mais tarde: data.after(t), com t ≥ {entering[last]:g}."
        )
