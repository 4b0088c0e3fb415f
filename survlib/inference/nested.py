"""The likelihood-ratio test of a model against a larger one that contains it."""

from __future__ import annotations

from typing import Any, TypeAlias

import numpy as np
from scipy.special import chdtrc

from survlib.core.arguments import Array, Seed, check_option
from survlib.core.errors import DataError, FitError, warn
from survlib.distributions.continuous import Exponential, LogLogistic, Lomax, Weibull
from survlib.distributions.poly_hazard import BiLogLogistic, BiWeibull
from survlib.inference.model_test import ModelTest, against_resamples
from survlib.inference.resampling import parametric_resamples
from survlib.likelihood.batch import fit_batch
from survlib.parametric.aic import check_comparable
from survlib.parametric.lifetime_fit import Fit
from survlib.parametric.maximum_likelihood import fit, tied_at_the_top
from survlib.regression.model import Regression

Family: TypeAlias = tuple[Any, dict[str, float]]
"""A law, and the parameters that are held fixed."""
LIMITS: dict[Any, Any] = {Lomax: Exponential, BiWeibull: Weibull, BiLogLogistic: LogLogistic}
"""What a law tends to at the edge of its parameters, and is where it has no maximum of its own."""


def likelihood_ratio_test(
    null_fit: Any, full_fit: Any, method: str = "auto", resamples: int = 999, seed: Seed = None
) -> ModelTest:
    """Test w = 2(ℓ_full − ℓ_null), by "chi2" or by a parametric "bootstrap" of the null model.

    "auto" bootstraps where chi-squared does not hold: for one risk against two, and for the
    exponential against the Lomax. There the larger model may have no estimate; pass its law, as in
    `likelihood_ratio_test(weibull, sl.BiWeibull)`, and the test then takes w = 0.
    """
    check_comparable(null_fit)
    check_option("method", method, ("auto", "chi2", "bootstrap"))
    law, name, remark = getattr(full_fit, "law", full_fit), getattr(full_fit, "title", ""), ""
    if isinstance(full_fit, type):
        full_fit, remark = _fit_or_limit(null_fit, law)
    check_comparable(null_fit, full_fit)
    at_the_edge = _is_limit(null_fit, law, full_fit.fixed)
    if not (at_the_edge or _is_nested(null_fit, full_fit)):
        null_law = getattr(null_fit, "law", None)
        swapped = _is_nested(full_fit, null_fit) or _is_limit(full_fit, null_law, null_fit.fixed)
        hint = "Passe primeiro o modelo menor." if swapped else "Use sl.aic_table."
        raise DataError(f"{null_fit.title} não é um caso particular de {name}. {hint}")
    statistic = max(2 * (full_fit.loglik - null_fit.loglik), 0.0)
    title = f"Teste da razão de verossimilhanças ({null_fit.title} contra {name})"

    if method == "bootstrap" or (method == "auto" and at_the_edge):
        if not (isinstance(null_fit, Fit) and isinstance(full_fit, Fit)):
            raise DataError('O bootstrap só vale para sl.fit de tempos de vida. Use method="chi2".')
        small, large = (null_fit.law, null_fit.fixed), (law, full_fit.fixed)
        batches = parametric_resamples(null_fit, resamples, seed)
        null = np.concatenate([ratios(small, large, **rows) for rows in batches])
        return against_resamples(title, statistic, null, remark=remark)

    if at_the_edge:
        warn('A qui-quadrado não vale: o modelo menor é só um limite do maior. Use "auto".')
    df = len(law.names() if at_the_edge else full_fit.free) - len(null_fit.free)
    return ModelTest(title, statistic, float(chdtrc(df, statistic)), df, remark=remark)


def ratios(small: Family, large: Family, time: Array, event: Array) -> Array:
    """w for each row; NaN where it does not exist."""
    low, high = (fit_batch(law, time, event, fixed).loglik for law, fixed in (small, large))
    if large[0] in LIMITS and not large[1]:
        limit = LIMITS[large[0]]
        edge = low if small == (limit, {}) else fit_batch(limit, time, event, {}).loglik
        high = np.fmax(high, edge)
    return np.maximum(2 * (high - low), 0)


def _fit_or_limit(null_fit: Any, law: Any) -> tuple[Any, str]:
    try:
        return fit(null_fit.data, law), ""
    except FitError:
        if law not in LIMITS:
            raise
    if law is not Lomax and (caution := tied_at_the_top(null_fit.data)):
        warn(caution)
    limit = fit(null_fit.data, LIMITS[law])
    return limit, f"O modelo maior não tem estimativa nestes dados, e vale como {limit.title}."


def _is_limit(small: Any, law: Any, fixed: dict[str, float]) -> bool:
    """Whether the fit is of the law to which the given one tends."""
    if not isinstance(small, Fit) or law not in LIMITS or fixed:
        return False
    return _lies_in(_family(small), (LIMITS[law], {}))


def _is_nested(small: Any, large: Any) -> bool:
    if len(small.free) >= len(large.free):
        return False
    has_terms = isinstance(small, Regression) and small.terms
    if has_terms and not (isinstance(large, Regression) and large._contains(small)):
        return False
    return _lies_in(_family(small), _family(large))


def _family(model: Any) -> Family:
    """A regression holds none of its law's parameters, and Cox's has no law."""
    return getattr(model, "law", None), {} if isinstance(model, Regression) else model.fixed


def _lies_in(small: Family, large: Family) -> bool:
    """The same law, with at least those parameters held; an exponential is a Weibull of shape 1."""
    (small_law, small_held), (large_law, large_held) = (
        (Weibull, held | {"shape": 1.0}) if law is Exponential else (law, held)
        for law, held in (small, large)
    )
    return small_law is large_law and large_held.items() <= small_held.items()
