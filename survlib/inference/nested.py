"""The likelihood-ratio test of a model against a larger one that contains it."""

from typing import Any

import numpy as np
from scipy.special import chdtrc

from survlib.arguments import Array, Seed, check_option
from survlib.distributions.continuous import Exponential, LogLogistic, Lomax, Weibull
from survlib.distributions.poly_hazard import BiLogLogistic, BiWeibull
from survlib.errors import DataError, FitError, warn
from survlib.inference.resampling import monte_carlo_pvalue, parametric_resamples
from survlib.inference.result import ModelTest, usable
from survlib.models.batch import fit_batch
from survlib.models.fitting import fit, tied_at_the_top
from survlib.models.ranking import check_comparable
from survlib.models.regression.model import Regression
from survlib.models.result import Fit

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
    law, title, remark = getattr(full_fit, "law", full_fit), getattr(full_fit, "title", ""), ""
    if isinstance(full_fit, type):
        full_fit, remark = _fit_or_limit(null_fit, law)
    check_comparable(null_fit, full_fit)
    at_the_edge = isinstance(null_fit, Fit) and law in LIMITS
    at_the_edge = at_the_edge and not full_fit.fixed and _lies_in(null_fit, LIMITS[law], {})
    if not (at_the_edge or _is_nested(null_fit, full_fit)):
        limit = None if null_fit.fixed else LIMITS.get(getattr(null_fit, "law", None))
        swapped = _is_nested(full_fit, null_fit) or (limit and _lies_in(full_fit, limit, {}))
        hint = "Passe primeiro o modelo menor." if swapped else "Use sl.aic_table."
        raise DataError(f"{null_fit.title} não é um caso particular de {title}. {hint}")
    statistic = max(2 * (full_fit.loglik - null_fit.loglik), 0.0)
    title = f"Teste da razão de verossimilhanças ({null_fit.title} contra {title})"

    if method == "chi2" or (method == "auto" and not at_the_edge):
        df = len(full_fit.free) - len(null_fit.free)
        if at_the_edge:
            warn('A qui-quadrado não vale: o modelo menor é só um limite do maior. Use "auto".')
            df = len(law.names()) - len(null_fit.free)
        return ModelTest(title, statistic, float(chdtrc(df, statistic)), df, remark=remark)

    if not (isinstance(null_fit, Fit) and isinstance(full_fit, Fit)):
        raise DataError('O bootstrap só vale para sl.fit de tempos de vida. Use method="chi2".')
    small, large = (null_fit.law, null_fit.fixed), (law, full_fit.fixed)
    batches = parametric_resamples(null_fit, resamples, seed)
    null, failed = usable(np.concatenate([ratios(small, large, **rows) for rows in batches]))
    pvalue, critical = monte_carlo_pvalue(statistic, null), np.quantile(null, 0.95, method="higher")
    return ModelTest(
        title, statistic, pvalue, critical=float(critical), null=null, failed=failed, remark=remark
    )


def ratios(
    small: tuple[Any, dict[str, float]],
    large: tuple[Any, dict[str, float]],
    time: Array,
    event: Array,
) -> Array:
    """w for each row, between two models given as (law, fixed); NaN where it does not exist."""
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


def _is_nested(small: Any, large: Any) -> bool:
    if len(small.free) >= len(large.free):
        return False
    if isinstance(small, Regression):
        if not (isinstance(large, Regression) and large._contains(small)):
            return False
    elif not isinstance(large, Regression):
        return _lies_in(small, large.law, large.fixed)
    laws = [getattr(model, "law", None) for model in (small, large)]
    return laws[0] is laws[1] or laws == [Exponential, Weibull]


def _lies_in(small: Any, law: Any, fixed: dict[str, float]) -> bool:
    """The same law, with at least those parameters held; an exponential is a Weibull of shape 1."""
    (small_law, small_held), (large_law, large_held) = (
        (Weibull, held | {"shape": 1.0}) if kind is Exponential else (kind, held)
        for kind, held in ((small.law, small.fixed), (law, fixed))
    )
    return small_law is large_law and large_held.items() <= small_held.items()
