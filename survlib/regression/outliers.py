"""A second try for a fit that an outlier has defeated.

One value of 999999 sets its column's scale, and the other rows then look constant. Yet the estimate
may well exist: the outlier is in no risk set, say, or its fate is certain.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from survlib.core.arguments import ROUNDING, Array
from survlib.core.errors import DataError
from survlib.likelihood.base import Solution
from survlib.likelihood.partial import PartialLikelihood
from survlib.regression.design import Design
from survlib.regression.whitening import Whitened, is_peak, whiten

_FENCE = 100
"""In a column's usual distances from its median. In a normal one, some 30 standard deviations."""
_WIDEST_SPAN = 600
"""Of x·β. The exponential underflows a little further on."""


def solve_for_terms(
    design: Design, solve_for: Callable[[Whitened], Solution], events: int, stratum: Array | None
) -> tuple[Whitened, Solution]:
    """On the second try the terms have a `weight`, and `solve_for` must take the careful way."""
    try:
        terms = whiten(design, stratum)
    except DataError:
        pass  # raised again below, unless an outlier in two columns made them look collinear
    else:
        solution = solve_for(terms)
        if is_peak(solution, events):
            return terms, solution
        if taming_weights(design.matrix).min() == 1 and not _underflows(solution):
            return terms, solution
    terms = whiten(design, stratum, taming_weights(design.matrix))
    return terms, solve_for(terms)


def _underflows(solution: Solution) -> bool:
    """Whether Cox's climb ended with an event whose risk is lost beside the largest."""
    likelihood = solution.likelihood
    if not isinstance(likelihood, PartialLikelihood):
        return False
    linear = solution.top.theta[0] @ likelihood.x
    return bool(linear.max() - linear[likelihood.events].min() > _WIDEST_SPAN)


def taming_weights(matrix: Array) -> Array:
    """1 for a row inside every column's fence; for another, what would bring it to the fence."""
    weight = np.ones(len(matrix))
    for column in matrix.T:
        median = np.quantile(column, 0.5, method="lower")
        distance = np.abs(column - median)
        distinct = np.unique(distance[distance > ROUNDING * abs(median)])
        if len(distinct):  # an indicator has one, and so no outlier
            fence = _FENCE * np.quantile(distinct, 0.25, method="lower")
            weight = np.minimum(weight, fence / np.maximum(distance, fence))
    return weight
