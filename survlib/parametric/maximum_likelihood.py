"""`fit`: check the request, maximise the likelihood, and say why where that is impossible."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, overload

import numpy as np

from survlib.core.arguments import ROUNDING
from survlib.core.errors import DataError, FitError
from survlib.data.lifetimes import Lifetimes, check_one_sample
from survlib.data.recurrences import Recurrences, check_recurrences
from survlib.distributions.continuous import LogLogistic, LogNormal, Weibull
from survlib.distributions.hybrid import HybridIntensity
from survlib.distributions.poly_hazard import TwoRisks
from survlib.likelihood.batch import LIKELIHOODS, LOCATION_SCALE, fit_one
from survlib.likelihood.two_risks import FEWEST_EVENTS
from survlib.parametric.lifetime_fit import Fit
from survlib.parametric.process_fit import ProcessFit

Fixed = Mapping[str, float] | None


@overload
def fit(data: Lifetimes, law: Any, fixed: Fixed = None) -> Fit: ...
@overload
def fit(data: Recurrences, law: Any, fixed: Fixed = None) -> ProcessFit: ...
def fit(data: Any, law: Any, fixed: Fixed = None) -> Fit | ProcessFit:
    """Fit a law, given as its class (`sl.Weibull`), by maximum likelihood.

    `fixed={"shape": 2}` holds parameters at known values. No starting values are needed.
    Interval and late-entry data take the exponential, Weibull, log-normal or log-logistic.
    """
    if not (isinstance(law, type) and law in LIKELIHOODS):
        offered = ", ".join(f"sl.{known.__name__}" for known in LIKELIHOODS)
        raise DataError(f"Não sei ajustar {law!r}. Passe, sem parênteses, uma destas: {offered}.")
    if law is HybridIntensity:
        check_recurrences(data)
    else:
        check_one_sample(data, intervals=law in LOCATION_SCALE, entry=law in LOCATION_SCALE)
        check_times(data, law)
    return _fit(data, law, _checked_fixed(law, {} if fixed is None else fixed))


def _fit(data: Any, law: Any, held: dict[str, float]) -> Fit | ProcessFit:
    free = [name for name in law.names() if name not in held]
    batch = fit_one(law, data, held)
    if not batch.found[0]:
        why = batch.likelihood.why_not
        if not free:
            raise FitError("Com esses valores fixos, a verossimilhança dos dados é zero.")
        if law is HybridIntensity and not data.event.any():
            why = "nenhum sistema teve eventos."
        elif not data.event.any():
            why = "todos os tempos são censurados, e a verossimilhança só cresce com a vida média."
        elif issubclass(law, TwoRisks):
            why += f" Use sl.{law.family.__name__}. {tied_at_the_top(data)}".rstrip()
        raise FitError(f"Não existe estimativa de máxima verossimilhança ({law.title}): {why}")
    params = {name: float(values[0]) for name, values in batch.params.items()}
    if not np.isfinite(list(params.values())).all():
        raise FitError(f"As estimativas ({law.title}) são grandes demais para o computador.")
    result = ProcessFit if law is HybridIntensity else Fit
    return result(data, held, float(batch.loglik[0]), batch.covariance(0, free), law(**params))


def tied_at_the_top(data: Lifetimes) -> str:
    """A caution for data whose second risk would be a spike on the largest time; else nothing."""
    tied = int(np.sum(data.event & (data.time >= data.time.max() * (1 - ROUNDING))))
    if tied < FEWEST_EVENTS:
        return ""
    return (
        f"Atenção: há {tied} eventos empatados no maior tempo. Um segundo risco concentrado ali "
        "não tem estimativa finita, e um só componente pode se ajustar mal: confira o gráfico."
    )


def _checked_fixed(law: Any, fixed: Mapping[str, float]) -> dict[str, float]:
    if not isinstance(fixed, Mapping) or not fixed.keys() <= set(law.names()):
        raise DataError(
            f"fixed deve ser um dicionário com parâmetros de sl.{law.__name__}, que são "
            f"{', '.join(law.names())}; veio {fixed!r}."
        )
    if not fixed:
        return {}
    if issubclass(law, TwoRisks):
        raise DataError(
            f"sl.{law.__name__} não aceita fixed=: a regra que escolhe o máximo local e ordena os "
            "componentes supõe os quatro parâmetros livres."
        )
    example = law(**dict.fromkeys(law.names(), 0.5) | dict(fixed))  # the law checks the values
    return {name: value for name, value in example.params.items() if name in fixed}


def check_times(data: Lifetimes, law: Any) -> None:
    """Refuse the times to which the law gives no density."""
    if law.discrete:
        wrong = data.time != np.rint(data.time)
        advice = "A geométrica pede tempos inteiros; para tempos contínuos, use sl.Exponential."
    elif issubclass(law, Weibull | LogNormal | LogLogistic | TwoRisks) and not data.time.all():
        wrong = data.right == 0
        advice = (
            f"O modelo sl.{law.__name__} usa log t, e não admite evento no tempo zero. Se o zero "
            "é um arredondamento, passe o tempo real; senão, use sl.Exponential ou sl.Geometric."
        )
    else:
        return
    if wrong.any():
        row = int(np.argmax(wrong))
        raise DataError(f"time, linha {row + 1}: o tempo é {float(data.time[row])!r}. {advice}")
