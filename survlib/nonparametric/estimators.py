"""Kaplan–Meier and Nelson–Aalen, in the notation of the book: d events among n at risk."""

from __future__ import annotations

import numpy as np

from survlib.core.arguments import ROUNDING, Array
from survlib.core.errors import warn
from survlib.data.lifetimes import Lifetimes, check_one_sample
from survlib.nonparametric.curves import Curve
from survlib.nonparametric.risk_sets import RiskSets, risk_sets


def kaplan_meier(data: Lifetimes) -> Curve:
    """Estima a sobrevivência pelo método de Kaplan e Meier (1958).

    Em cada tempo de evento, há n em risco e d eventos. A variância é a de
    Greenwood.

        S(t) = ∏ (n − d)/n
        H(t) = −log S(t)

    Parâmetros:
        data: uma amostra de um só grupo. Aceita entrada tardia.

    Devolve: a curva, um `sl.Curve`.
    Veja: capítulo 4.

    Exemplo:
        >>> dados = sl.load("leukemia")["controle"]
        >>> s = sl.kaplan_meier(dados).survival(10)
        >>> print(f"{s:.2f}")
        0.38

        Sem tratamento, 38% seguem em remissão após 10 semanas.
    """
    sets, d, n = _counts(data)
    with np.errstate(divide="ignore"):
        survival = np.cumprod((n - d) / n)
        H = 0.0 - np.log(survival)  # a bare minus would show −0
        greenwood = d / (n * (n - d))  # their sum is V(t), and Var(S) = S²·V(t)
    return Curve(
        title="Kaplan–Meier",
        data=data,
        _estimator=kaplan_meier,
        _sets=sets,
        _survival=survival,
        _H=H,
        _variance_steps=greenwood,
    )


def nelson_aalen(data: Lifetimes) -> Curve:
    """Estima o risco acumulado pelo método de Nelson (1972) e Aalen (1978).

    Em cada tempo de evento, há n em risco e d eventos:

        H(t) = Σ d/n
        Var(H) = Σ d/n²
        S(t) = exp(−H(t))

    Parâmetros:
        data: uma amostra de um só grupo. Aceita entrada tardia.

    Devolve: a curva, um `sl.Curve`.
    Veja: capítulo 5.

    Exemplo:
        >>> dados = sl.load("leukemia")["controle"]
        >>> curva = sl.nelson_aalen(dados)
        >>> curva.cumulative_hazard(10)
        H(10) = 0.8605
        Erro padrão: 0.2436
        IC de 95%: [0.4941; 1.4986]
    """
    sets, d, n = _counts(data)
    H = np.cumsum(d / n)
    return Curve(
        title="Nelson–Aalen",
        data=data,
        _estimator=nelson_aalen,
        _sets=sets,
        _survival=np.exp(-H),
        _H=H,
        _variance_steps=d / n**2,
    )


def survival_before(n: Array, d: Array) -> Array:
    """Kaplan–Meier just before each event time, and then after the last."""
    return np.append(1, np.cumprod((n - d) / n))


def _counts(data: Lifetimes) -> tuple[RiskSets, Array, Array]:
    check_one_sample(data, entry=True)
    if data.entry is not None:
        _warn_of_empty_sets(data.entry, data)
    sets = risk_sets(data._outcome, from_zero=True)
    at_risk = np.maximum(sets.at_risk, 1.0)  # late entry leaves none at time 0
    return sets, sets.events, at_risk


def _warn_of_empty_sets(entry: Array, data: Lifetimes) -> None:
    """The set empties where the first k to leave are gone before the next one enters."""
    leaving, entering = np.sort(data.time)[:-1], np.sort(entry)[1:]
    wiped_out = np.isin(leaving, data.time[~data.event], invert=True)
    empty = entering >= leaving * np.where(wiped_out, 1 - ROUNDING, 1 + ROUNDING)
    if empty.any():
        last = np.flatnonzero(empty)[-1]
        warn(
            f"O conjunto de risco se esvazia em t = {leaving[last]:g}, com {len(leaving) - last} "
            "ainda por entrar. A curva não é confiável daí em diante, e pode cair a zero. "
            f"Condicione à sobrevivência até mais tarde: data.after(t), com t ≥ {entering[last]:g}."
        )
