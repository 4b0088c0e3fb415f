"""Several fits of the same data, side by side."""

from __future__ import annotations

import numpy as np

from survlib.core.arguments import check_type
from survlib.core.errors import DataError
from survlib.core.table import Table
from survlib.parametric.lifetime_fit import Fit
from survlib.parametric.model import Model


def aic_table(*fits: Model) -> Table:
    """Ordena modelos pelo AIC, do melhor ao pior.

    Com k parâmetros estimados e a log-verossimilhança máxima ℓ:

        AIC = 2k − 2ℓ

    Parâmetros:
        *fits: ajustes ou regressões, todos dos mesmos dados.

    Devolve: uma tabela com `model`, `parameters`, `loglik`, `aic` e
        `delta_aic`, a distância ao melhor.
    Veja: capítulo 11.

    Exemplo:
        >>> filme = sl.load("film_7kva")
        >>> a = sl.fit(filme, sl.Exponential)
        >>> b = sl.fit(filme, sl.Weibull)
        >>> sl.aic_table(a, b)[["model", "aic"]]
             Modelo      AIC
            Weibull 139.1805
        Exponencial 171.6930
    """
    check_comparable(*fits)
    rows = [(fit.title, len(fit.free), fit.loglik, fit.aic) for fit in fits]
    table = Table(rows, columns=["model", "parameters", "loglik", "aic"])
    table = table.sort_values("aic", kind="stable", ignore_index=True)
    return table.assign(delta_aic=table["aic"] - table["aic"].min())


def check_fit(fit: object) -> None:
    check_type(fit, Fit, "um ajuste de tempos de vida, como sl.fit(dados, sl.Weibull)")


def check_comparable(*fits: Model) -> None:
    """Likelihoods compare only on the same data, and densities never with probabilities."""
    if not fits:
        raise DataError("Passe os ajustes a comparar, separados por vírgulas.")
    for fit in fits:
        if not isinstance(fit, Model):
            check_fit(fit)
    rows = (np.array([*fit.data._outcome.columns.values()]) for fit in fits)
    first, *others = (columns[:, np.lexsort(columns)] for columns in rows)
    if not all(np.array_equal(first, other) for other in others):
        raise DataError("Os ajustes usam dados diferentes, e as verossimilhanças não se comparam.")
    kinds = {fit._kind_of_likelihood for fit in fits}
    if len(kinds) > 1 and kinds != {"discreto", "contínuo"}:
        raise DataError(
            "A verossimilhança parcial de um modelo de Cox só se compara com a de outro modelo de "
            "Cox, com os mesmos ties= e strata=."
        )
    if len(kinds) > 1:
        raise DataError(
            "Um modelo discreto não se compara com um contínuo: uma verossimilhança é feita de "
            "probabilidades, e a outra, de densidades."
        )
