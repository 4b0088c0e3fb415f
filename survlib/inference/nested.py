"""The likelihood-ratio test of a model against a larger one that contains it."""

import numpy as np
from scipy.special import chdtrc

from survlib.arguments import Array, Seed, check_option
from survlib.distributions.continuous import Exponential, Lomax, Weibull
from survlib.errors import DataError, warn
from survlib.inference.resampling import monte_carlo_pvalue, parametric_resamples
from survlib.inference.result import ModelTest, usable
from survlib.models.batch import fit_batch
from survlib.models.ranking import check_comparable
from survlib.models.result import Fit


def likelihood_ratio_test(
    null_fit: Fit, full_fit: Fit, method: str = "auto", resamples: int = 999, seed: Seed = None
) -> ModelTest:
    """Test w = 2(ℓ_full − ℓ_null), by "chi2" or by a parametric "bootstrap" of the null model.

    "auto" bootstraps where chi-squared does not hold: the exponential is only a limit of the Lomax.
    """
    check_comparable(null_fit, full_fit)
    check_option("method", method, ("auto", "chi2", "bootstrap"))
    at_the_edge = null_fit.law is Exponential and full_fit.law is Lomax
    at_the_edge = at_the_edge and not (null_fit.fixed or full_fit.fixed)
    if not (at_the_edge or _is_nested(null_fit, full_fit)):
        hint = (
            "Passe primeiro o modelo menor."
            if _is_nested(full_fit, null_fit)
            else "Use sl.aic_table."
        )
        raise DataError(f"{null_fit.title} não é um caso particular de {full_fit.title}. {hint}")
    statistic = max(2 * (full_fit.loglik - null_fit.loglik), 0.0)
    title = f"Teste da razão de verossimilhanças ({null_fit.title} contra {full_fit.title})"

    if method == "chi2" or (method == "auto" and not at_the_edge):
        if at_the_edge:
            warn('A qui-quadrado não vale: a exponencial é só um limite da Lomax. Use "auto".')
        df = len(full_fit.free) - len(null_fit.free)
        return ModelTest(title, statistic, float(chdtrc(df, statistic)), df)

    def ratio(time: Array, event: Array) -> Array:
        small, large = (fit_batch(f.law, time, event, f.fixed).loglik for f in (null_fit, full_fit))
        if at_the_edge:  # with no maximum of its own, the Lomax is the exponential: w = 0
            large = np.fmax(large, small)
        return np.maximum(2 * (large - small), 0)

    batches = parametric_resamples(null_fit, resamples, seed)
    null, failed = usable(np.concatenate([ratio(*batch) for batch in batches]))
    return ModelTest(
        title, statistic, monte_carlo_pvalue(statistic, null), null=null, failed=failed
    )


def _is_nested(small: Fit, large: Fit) -> bool:
    """The same law, with more parameters held; an exponential is a Weibull of shape 1."""
    (small_law, small_held), (large_law, large_held) = (
        (Weibull, fit.fixed | {"shape": 1.0}) if fit.law is Exponential else (fit.law, fit.fixed)
        for fit in (small, large)
    )
    return small_law is large_law and large_held.items() < small_held.items()
