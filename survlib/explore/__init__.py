"""Figures with sliders: ipywidgets in Jupyter, precomputed frames on the site."""

from survlib.explore.curves import intervals, kaplan_meier_steps, reading_curves, two_estimators
from survlib.explore.foundations import censoring, discretization, hazard_shapes
from survlib.explore.goodness import ks, ks_null
from survlib.explore.likelihoods import exponential_likelihood, likelihood
from survlib.explore.summaries import quantile_and_mean, weights
from survlib.explore.total_time import ttt

__all__ = [
    "censoring",
    "discretization",
    "exponential_likelihood",
    "hazard_shapes",
    "intervals",
    "kaplan_meier_steps",
    "ks",
    "ks_null",
    "likelihood",
    "quantile_and_mean",
    "reading_curves",
    "ttt",
    "two_estimators",
    "weights",
]
