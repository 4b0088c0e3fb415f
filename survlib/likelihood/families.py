"""Which likelihood a family gets, and its fit to many samples in one array computation."""

from __future__ import annotations

import numpy as np

from survlib.data.rows import Rows
from survlib.distributions.continuous import Lomax
from survlib.distributions.continuous_law import ContinuousFamily
from survlib.distributions.discrete import Geometric
from survlib.distributions.parameters import Parametric
from survlib.distributions.poly_hazard import TwoRisks
from survlib.likelihood.any_law import AnyLaw
from survlib.likelihood.base import Likelihood, Solution, solve
from survlib.likelihood.geometric import GeometricLikelihood
from survlib.likelihood.hybrid import HybridLikelihood
from survlib.likelihood.location_scale import STANDARD_LAWS, LocationScale
from survlib.likelihood.lomax import LomaxLikelihood
from survlib.likelihood.two_risks import TwoRiskLikelihood


def likelihood_of(family: type[Parametric], rows: Rows, fixed: dict[str, float]) -> Likelihood:
    """A new continuous family needs no line here."""
    if not issubclass(family, ContinuousFamily):
        return (GeometricLikelihood if family is Geometric else HybridLikelihood)(rows, fixed)
    if family in STANDARD_LAWS:
        return LocationScale(family, rows, fixed)
    if issubclass(family, TwoRisks):
        return TwoRiskLikelihood(family, rows)
    return (LomaxLikelihood if family is Lomax else AnyLaw)(family, rows, fixed)


def fit_batch(family: type[Parametric], rows: Rows, fixed: dict[str, float]) -> Solution:
    """`rows` is a batch of samples that are valid for the family."""
    with np.errstate(all="ignore"):
        return solve(likelihood_of(family, rows, fixed), fixed)
