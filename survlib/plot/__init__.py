"""Pictures of data and results. Each function takes `ax=` and returns the Axes."""

from survlib.plot.curves import cumulative_hazard, density, hazard, residual_life, survival
from survlib.plot.style import legend, use_style
from survlib.plot.timeline import timeline

__all__ = [
    "cumulative_hazard",
    "density",
    "hazard",
    "legend",
    "residual_life",
    "survival",
    "timeline",
    "use_style",
]
