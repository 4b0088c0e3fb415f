"""Figures with sliders: ipywidgets in Jupyter, precomputed frames on the site."""

from survlib.explore.curves import intervals, kaplan_meier_steps, reading_curves, two_estimators
from survlib.explore.foundations import censoring, discretization, hazard_shapes
from survlib.explore.summaries import quantile_and_mean, weights

__all__ = [
    "censoring",
    "discretization",
    "hazard_shapes",
    "intervals",
    "kaplan_meier_steps",
    "quantile_and_mean",
    "reading_curves",
    "two_estimators",
    "weights",
]
