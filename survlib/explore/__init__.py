"""Figures with sliders: ipywidgets in Jupyter, precomputed frames on the site."""

from survlib.explore.curves import intervals, kaplan_meier_steps, reading_curves, two_estimators
from survlib.explore.foundations import censoring, discretization, hazard_shapes
from survlib.explore.goodness import ks, ks_null
from survlib.explore.inspection import inspections
from survlib.explore.likelihoods import exponential_likelihood, likelihood
from survlib.explore.priors import prior
from survlib.explore.recurrences import intensity
from survlib.explore.regression import late_entry, partial_likelihood, voltage
from survlib.explore.summaries import quantile_and_mean, weights
from survlib.explore.total_time import ttt
from survlib.explore.two_risks import bathtub, spike, two_modes

__all__ = [
    "bathtub",
    "censoring",
    "discretization",
    "exponential_likelihood",
    "hazard_shapes",
    "inspections",
    "intensity",
    "intervals",
    "kaplan_meier_steps",
    "ks",
    "ks_null",
    "late_entry",
    "likelihood",
    "partial_likelihood",
    "prior",
    "quantile_and_mean",
    "reading_curves",
    "spike",
    "ttt",
    "two_estimators",
    "two_modes",
    "voltage",
    "weights",
]
