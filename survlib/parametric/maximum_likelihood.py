"""`fit`: check the request, maximise the likelihood, and say why where that is impossible."""

from __future__ import annotations

from collections.abc import Mapping
from inspect import isabstract
from typing import overload

import numpy as np

from survlib.core.errors import DataError, FitError
from survlib.core.guidance.spelling import nearest
from survlib.data.lifetimes import Lifetimes, check_one_sample
from survlib.data.recurrences import Recurrences, check_recurrences
from survlib.distributions.hybrid import HybridIntensity
from survlib.distributions.law import ParametricLaw
from survlib.distributions.parameters import Parametric
from survlib.distributions.poly_hazard import TwoRisks
from survlib.likelihood.base import Solution
from survlib.likelihood.families import fit_batch
from survlib.parametric.lifetime_fit import Fit
from survlib.parametric.process_fit import ProcessFit

_OFFERED = (
    "sl.Exponential, sl.Weibull, sl.LogNormal, sl.LogLogistic, sl.Gamma, sl.GeneralizedGamma, "
    "sl.Gompertz, sl.Lomax, sl.Geometric, sl.BiWeibull, sl.BiLogLogistic, sl.HybridIntensity"
)


@overload
def fit(
    data: Lifetimes, law: type[Parametric], fixed: Mapping[str, float] | None = None
) -> Fit: ...
@overload
def fit(
    data: Recurrences, law: type[Parametric], fixed: Mapping[str, float] | None = None
) -> ProcessFit: ...
def fit(
    data: Lifetimes | Recurrences, law: type[Parametric], fixed: Mapping[str, float] | None = None
) -> Fit | ProcessFit:
    """Ajusta uma família de distribuições por máxima verossimilhança.

    Não pede valores iniciais. Se o máximo não existe, um `sl.FitError` diz por
    quê. As famílias dependem dos dados:

    - com qualquer censura, e com entrada tardia: `sl.Exponential`,
      `sl.Weibull`, `sl.LogNormal`, `sl.LogLogistic`, `sl.Gamma`,
      `sl.GeneralizedGamma`, `sl.Gompertz` e `sl.Lomax`;
    - só com censura à direita: `sl.Geometric` e as duplas, `sl.BiWeibull` e
      `sl.BiLogLogistic`, estimadas pela regra do capítulo 14;
    - com recorrências: `sl.HybridIntensity`.

    Parâmetros:
        data: uma amostra de um só grupo, ou recorrências.
        law: a família, sem parênteses.
        fixed: os parâmetros conhecidos, como `{"shape": 2}`. As duplas não o
            aceitam.

    Devolve: um `sl.Fit` ou, com recorrências, um `sl.ProcessFit`.
    Veja: capítulos 8 e 9.

    Exemplo:
        >>> filme = sl.load("film_7kva")
        >>> ajuste = sl.fit(filme, sl.Weibull)
        >>> print(f"{ajuste.params['shape']:.2f}")
        5.65

        A forma passa de 1: o risco cresce com o tempo.
    """
    if law is HybridIntensity:
        recurrences = check_recurrences(data)
        solution = _solve(recurrences, law, fixed)
        process = HybridIntensity(**solution.estimates)
        return ProcessFit(data=recurrences, distribution=process, _solution=solution)
    if not (isinstance(law, type) and issubclass(law, ParametricLaw)) or isabstract(law):
        close = nearest(f"sl.{law}", _OFFERED.split(", ")) if isinstance(law, str) else None
        guess = f" O nome vai sem aspas: sl.fit(dados, {close})." if close else ""
        raise DataError(
            f"Não sei ajustar {law!r}. Passe, sem parênteses, uma destas: {_OFFERED}.{guess}"
        )
    is_general = not (law.discrete or issubclass(law, TwoRisks))
    lifetimes = check_one_sample(data, intervals=is_general, entry=is_general)
    check_times(lifetimes, law)
    solution = _solve(lifetimes, law, fixed)
    return Fit(data=lifetimes, distribution=law(**solution.estimates), _solution=solution)


def _solve(
    data: Lifetimes | Recurrences, law: type[Parametric], fixed: Mapping[str, float] | None
) -> Solution:
    held = _checked_fixed(law, {} if fixed is None else fixed)
    solution = fit_batch(law, data._outcome.as_batch(), held)
    if solution.found[0]:
        if not np.isfinite([*solution.estimates.values()]).all():
            raise FitError(f"As estimativas ({law.title}) são grandes demais para o computador.")
        return solution
    if not solution.likelihood.free.any():
        raise FitError("Com esses valores fixos, a verossimilhança dos dados é zero.")
    if data.event.any():
        with np.errstate(all="ignore"):
            why = solution.likelihood.why_not(solution.top)
    elif isinstance(data, Recurrences):
        why = "nenhum sistema teve eventos."
    else:
        why = "todos os tempos são censurados, e a verossimilhança só cresce com a vida média."
    raise FitError(f"Não existe estimativa de máxima verossimilhança ({law.title}): {why}")


def _checked_fixed(law: type[Parametric], fixed: Mapping[str, float]) -> dict[str, float]:
    if not isinstance(fixed, Mapping) or not fixed.keys() <= set(law.names()):
        raise DataError(
            f"fixed deve ser um dicionário com parâmetros de sl.{law.__name__}, que são "
            f"{', '.join(law.names())}; veio {fixed!r}."
        )
    if fixed and issubclass(law, TwoRisks):
        raise DataError(
            f"sl.{law.__name__} não aceita fixed=: a regra que escolhe o máximo local e ordena os "
            "componentes supõe os quatro parâmetros livres."
        )
    declared = law._declared().items()
    return {name: own.checked(name, fixed[name]) for name, own in declared if name in fixed}


def check_times(data: Lifetimes, law: type[ParametricLaw]) -> None:
    """Refuse the times to which the law gives no density."""
    if law.discrete:
        wrong = data.time != np.rint(data.time)
        advice = "A geométrica pede tempos inteiros; para tempos contínuos, use sl.Exponential."
    elif not (law._admits_zero or data.time.all()):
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
