"""Several fits of the same data, side by side."""

import numpy as np

from survlib.errors import DataError
from survlib.models.result import Fit
from survlib.table import Table


def aic_table(*fits: Fit) -> Table:
    """Rank fits by AIC = 2k − 2ℓ, the best first; `delta_aic` is the distance to it."""
    check_comparable(*fits)
    rows = [(fit.title, len(fit.free), fit.loglik, fit.aic) for fit in fits]
    table = Table(rows, columns=["model", "parameters", "loglik", "aic"])
    table = table.sort_values("aic", kind="stable", ignore_index=True)
    return table.assign(delta_aic=table["aic"] - table["aic"].min())


def check_fit(fit: object) -> None:
    if not isinstance(fit, Fit):
        raise DataError(
            f"É preciso um ajuste, como sl.fit(dados, sl.Weibull); veio um {type(fit).__name__}."
        )


def check_comparable(*fits: Fit) -> None:
    """Likelihoods compare only on the same data, and densities never with probabilities."""
    if not fits:
        raise DataError("Passe os ajustes a comparar, separados por vírgulas.")
    for fit in fits:
        check_fit(fit)
    first, *others = (np.sort(fit.data.time + 1j * fit.data.event) for fit in fits)
    if not all(np.array_equal(first, other) for other in others):
        raise DataError("Os ajustes usam dados diferentes, e as verossimilhanças não se comparam.")
    if len({fit.law.discrete for fit in fits}) > 1:
        raise DataError(
            "Um modelo discreto não se compara com um contínuo: uma verossimilhança é feita de "
            "probabilidades, e a outra, de densidades."
        )
