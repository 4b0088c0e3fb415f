"""The Kolmogorov–Smirnov test of a fit: the course's form, and one that keeps its level."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from survlib.core.arguments import ROUNDING, Array, Seed, as_count, as_level, check_option
from survlib.core.errors import DataError, warn
from survlib.core.table import Table
from survlib.data.lifetimes import check_lifetimes
from survlib.data.rows import Rows
from survlib.distributions.law import Law, ParametricLaw
from survlib.inference.model_test import ModelTest, against_resamples
from survlib.inference.resampling import in_order, parametric_resamples, product_limit
from survlib.likelihood.families import fit_batch
from survlib.nonparametric.estimators import kaplan_meier
from survlib.parametric.aic import check_fit
from survlib.parametric.lifetime_fit import Fit

if TYPE_CHECKING:
    from scipy.stats._distn_infrastructure import rv_frozen


def ks_test(
    fit: Fit,
    method: str = "bootstrap",
    resamples: int = 999,
    seed: Seed = None,
    *,
    level: float = 0.95,
) -> ModelTest:
    """Test whether the data come from the fitted law, by its largest gap to Kaplan–Meier.

    "bootstrap" simulates from the fit, censors as the data were censored, and refits each sample.
    "table" is the course's: it skips the left limits of the curve, and enters Kolmogorov's table
    with the number of events. With estimated parameters it almost never rejects.
    """
    check_fit(fit)
    check_lifetimes(fit.data)
    check_option("method", method, ("bootstrap", "table"))
    level = as_level(level)
    if not fit.data.event.any():
        raise DataError("Todos os tempos são censurados: não há evento em que medir a distância.")
    rows = fit.data._outcome.as_batch()
    statistic = float(largest_gap(fit.distribution, rows, method == "bootstrap")[0])
    title = f"Teste de Kolmogorov–Smirnov ({fit.title})"

    if method == "table":
        law = _kolmogorov(int(rows.event.sum()))
        remark = "Com parâmetros estimados, esta versão quase nunca rejeita." if fit.free else ""
        pvalue, critical = float(law.sf(statistic)), float(law.ppf(level))
        return ModelTest(
            f"{title}, pela tabela", statistic, pvalue, None, critical, level, remark=remark
        )

    batches = parametric_resamples(fit, resamples, seed)
    gaps = [refitted_gap(fit.law, fit.fixed, batch, left_limits=True) for batch in batches]
    test = against_resamples(
        f"{title}, por bootstrap", statistic, np.concatenate(gaps), level=level
    )
    if test.critical is not None and statistic > test.critical and not fit.law.discrete:
        _warn_of_heavy_ties(fit, test.critical)
    return test


def ks_table(
    events: Sequence[int] = range(1, 41), levels: Sequence[float] = (0.8, 0.9, 0.95, 0.98, 0.99)
) -> Table:
    """Exact two-sided critical values: a row per number of events, a column per level."""
    counts = [as_count("events", n) for n in np.atleast_1d(events).tolist()]
    columns = [as_level(level) for level in np.atleast_1d(levels).tolist()]
    rows = [_kolmogorov(n).ppf(columns) for n in counts]
    return Table(rows, index=counts, columns=columns).rename_axis("events")


def largest_gap(law: Law, rows: Rows, left_limits: bool) -> Array:
    """For each row, max |Kaplan–Meier − S| at the event times, and optionally just before them."""
    time, event = in_order(rows)
    after = product_limit(event)
    tied = event[:, 1:] & (time[:, 1:] * (1 - ROUNDING) <= time[:, :-1])  # with the one before
    model = law.survival(time)
    last_of_tie = event & ~np.pad(tied, ((0, 0), (0, 1)))
    gap = np.max(np.abs(after - model) * last_of_tie, axis=1)
    if not left_limits:
        return gap
    before = np.pad(after[:, :-1], ((0, 0), (1, 0)), constant_values=1)
    model = law.survival(time - 1) if law.discrete else model
    first_of_tie = event & ~np.pad(tied, ((0, 0), (1, 0)))
    return np.maximum(gap, np.max(np.abs(before - model) * first_of_tie, axis=1))


def refitted_gap(
    law: type[ParametricLaw], fixed: dict[str, float], rows: Rows, *, left_limits: bool
) -> Array:
    """Each row's largest gap to its own fit; NaN where it has none."""
    params = fit_batch(law, rows, fixed).params
    fitted = law._many(**{name: values[:, None] for name, values in params.items()})
    return largest_gap(fitted, rows, left_limits)


def _kolmogorov(n: int) -> rv_frozen:
    from scipy.stats import kstwo  # slow to import

    return kstwo(n)


def _warn_of_heavy_ties(fit: Fit, critical: float) -> None:
    """A step of height s is at least s/2 from any continuous curve, and resamples have no ties."""
    table = kaplan_meier(fit.data).table
    steps = -np.diff(table["survival"], prepend=1)
    if np.any((table["events"] > 1) & (steps > critical / 2)):
        warn(
            "Há muitos eventos empatados, e um modelo contínuo não produz empates: o teste pode "
            "rejeitar só por causa do arredondamento dos tempos."
        )
