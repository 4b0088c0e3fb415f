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
    """Testa se os dados vêm do modelo ajustado, por Kolmogorov–Smirnov.

    A estatística D é a maior distância entre o modelo e a curva de
    Kaplan–Meier. Há dois métodos:

    - `"bootstrap"` sorteia do modelo, censura como nos dados e refaz o ajuste
      em cada reamostra.
    - `"table"` não mede a distância logo antes de cada degrau, e entra na
      tabela de Kolmogorov com o número de eventos. Quase nunca rejeita se os
      parâmetros foram estimados.

    Parâmetros:
        fit: um `sl.Fit`, de dados sem intervalos nem entrada tardia.
        method: um dos dois métodos.
        resamples: o número de reamostras.
        seed: um inteiro, para que o sorteio se repita.
        level: o nível do valor crítico. Não afeta o valor-p.

    Devolve: o teste, um `sl.ModelTest`.
    Veja: capítulo 11.

    Exemplo:
        >>> filme = sl.load("film_7kva")
        >>> ajuste = sl.fit(filme, sl.Exponential)
        >>> teste = sl.ks_test(ajuste, seed=1)
        >>> teste.pvalue < 0.05
        True

        A exponencial não serve para esses filmes.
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
    """Calcula a tabela de Kolmogorov: os valores críticos exatos, bilaterais.

    Parâmetros:
        events: os números de eventos, um por linha.
        levels: os níveis, um por coluna.

    Devolve: a tabela.
    Veja: capítulo 11.

    Exemplo:
        >>> sl.ks_table([10, 25], [0.95])
        Eventos   0.95
             10 0.4092
             25 0.2640
    """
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
