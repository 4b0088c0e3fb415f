"""Kaplan–Meier and Nelson–Aalen, in the notation of the book: d events among n at risk."""

import numpy as np

from survlib.data.lifetimes import Lifetimes, check_one_sample
from survlib.nonparametric.curves import Curve
from survlib.nonparametric.risk_sets import risk_sets


def kaplan_meier(data: Lifetimes) -> Curve:
    """S = Π(1 − d/n) and H = −log S (Kaplan and Meier, 1958), with Greenwood's variance."""
    check_one_sample(data)
    sets = risk_sets(data)
    d, n = sets.events, sets.at_risk.astype(float)
    with np.errstate(divide="ignore"):
        survival = np.cumprod((n - d) / n)
        hazard = 0.0 - np.log(survival)
        variance_steps = d / (n * (n - d))
    return Curve("Kaplan–Meier", kaplan_meier, data, sets, survival, hazard, variance_steps)


def nelson_aalen(data: Lifetimes) -> Curve:
    """H = Σ d/n and S = exp(−H) (Nelson, 1972; Aalen, 1978), with Var(H) = Σ d/n²."""
    check_one_sample(data)
    sets = risk_sets(data)
    d, n = sets.events, sets.at_risk.astype(float)
    hazard = np.cumsum(d / n)
    return Curve("Nelson–Aalen", nelson_aalen, data, sets, np.exp(-hazard), hazard, d / n**2)
