"""Pictures of data and results. Each function takes `ax=` and returns the Axes."""

from survlib.plot.curves import cumulative_hazard, density, hazard, residual_life, survival
from survlib.plot.diagnostics import empirical_vs_fitted, linearized, ttt
from survlib.plot.recurrences import mean_cumulative
from survlib.plot.regression import cox_snell, forest, schoenfeld
from survlib.plot.resamples import histogram, qq
from survlib.plot.style import legend, use_style
from survlib.plot.timeline import timeline

__all__ = [
    "cox_snell",
    "cumulative_hazard",
    "density",
    "empirical_vs_fitted",
    "forest",
    "hazard",
    "histogram",
    "legend",
    "linearized",
    "mean_cumulative",
    "qq",
    "residual_life",
    "schoenfeld",
    "survival",
    "timeline",
    "ttt",
    "use_style",
]
