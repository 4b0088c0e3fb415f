"""`fit`: check the request, maximise the likelihood, and say why where that is impossible."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from survlib.data.lifetimes import Lifetimes, check_one_sample
from survlib.distributions.continuous import LogLogistic, LogNormal, Weibull
from survlib.errors import DataError, FitError
from survlib.models.batch import LIKELIHOODS, fit_batch
from survlib.models.result import Fit


def fit(data: Lifetimes, law: Any, fixed: Mapping[str, float] | None = None) -> Fit:
    """Fit a law, given as its class (`sl.Weibull`), by maximum likelihood.

    `fixed={"shape": 2}` holds parameters at known values. No starting values are needed.
    """
    check_one_sample(data)
    if not (isinstance(law, type) and law in LIKELIHOODS):
        offered = ", ".join(f"sl.{known.__name__}" for known in LIKELIHOODS)
        raise DataError(f"Não sei ajustar {law!r}. Passe, sem parênteses, uma destas: {offered}.")
    held = _checked_fixed(law, {} if fixed is None else fixed)
    _check_times(data, law)
    free = [name for name in law.names() if name not in held]

    batch = fit_batch(law, data.time[None], data.event[None], held)
    if not batch.found[0]:
        why = batch.likelihood.why_not
        if not free:
            raise FitError("Com esses valores fixos, a verossimilhança dos dados é zero.")
        if not data.event.any():
            why = "todos os tempos são censurados, e a verossimilhança só cresce com a vida média."
        raise FitError(f"Não existe estimativa de máxima verossimilhança ({law.title}): {why}")
    params = {name: float(values[0]) for name, values in batch.params.items()}
    if not np.isfinite(list(params.values())).all():
        raise FitError(f"As estimativas ({law.title}) são grandes demais para o computador.")
    return Fit(data, law(**params), held, float(batch.loglik[0]), batch.covariance(0, free))


def _checked_fixed(law: Any, fixed: Mapping[str, float]) -> dict[str, float]:
    if not isinstance(fixed, Mapping) or not fixed.keys() <= set(law.names()):
        raise DataError(
            f"fixed deve ser um dicionário com parâmetros de sl.{law.__name__}, que são "
            f"{', '.join(law.names())}; veio {fixed!r}."
        )
    example = law(**dict.fromkeys(law.names(), 0.5) | dict(fixed))  # the law checks the values
    return {name: value for name, value in example.params.items() if name in fixed}


def _check_times(data: Lifetimes, law: Any) -> None:
    if law.discrete:
        wrong = data.time != np.rint(data.time)
        advice = "A geométrica pede tempos inteiros; para tempos contínuos, use sl.Exponential."
    elif law in (Weibull, LogNormal, LogLogistic):
        wrong = data.event & (data.time == 0)
        advice = (
            f"O modelo sl.{law.__name__} usa log t, e não admite evento no tempo zero. Se o zero "
            "é um arredondamento, passe o tempo real; senão, use sl.Exponential ou sl.Geometric."
        )
    else:
        return
    if wrong.any():
        row = int(np.argmax(wrong))
        raise DataError(f"time, linha {row + 1}: o tempo é {float(data.time[row])!r}. {advice}")
