"""Confidence limits for one parameter of a fit."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np
from scipy.special import chdtri

from survlib.core.arguments import ROUNDING
from survlib.core.errors import DataError, warn
from survlib.core.estimate import normal_quantile
from survlib.data.lifetimes import check_lifetimes
from survlib.distributions.continuous import Exponential
from survlib.distributions.parameters import PROBABILITY, REAL, Parametric
from survlib.distributions.poly_hazard import TwoRisks
from survlib.likelihood.families import fit_batch
from survlib.likelihood.newton import Maximum

if TYPE_CHECKING:
    from survlib.parametric.model import LawFit, Model

Limits = tuple[float, float]


def wald(fit: Model, name: str, level: float) -> Limits:
    """θ̂ ± z·se."""
    margin = normal_quantile(level) * fit.se[name]
    low, high = fit.params[name] - margin, fit.params[name] + margin
    return (max(low, 0), min(high, 1)) if fit._domain(name) is PROBABILITY else (low, high)


def sidak(fit: Model, name: str, level: float) -> Limits:
    """Each of k intervals at level^(1/k), so that all hold together with at least that level."""
    return wald(fit, name, level ** (1 / len(fit.free)))


def log(fit: Model, name: str, level: float) -> Limits:
    """Wald's on a scale without ends, taken back."""
    (centre, se), back = _linked(fit, name), fit._domain(name).inverse
    margin = normal_quantile(level) * se
    with np.errstate(over="ignore"):
        return float(back(centre - margin)), float(back(centre + margin))


def profile(fit: LawFit[Parametric], name: str, level: float) -> Limits:
    """The values at which the best log-likelihood with `name` fixed is z²/2 below the maximum."""
    from scipy.optimize import brentq  # slow to import

    (centre, se), back = _linked(fit, name), fit._domain(name).inverse
    z, rows = normal_quantile(level), fit.data._outcome.as_batch()
    if issubclass(fit.law, TwoRisks):
        raise DataError(
            "Com dois riscos, a verossimilhança não tem máximo global, e o perfil não se define. "
            "Use sl.bootstrap."
        )

    def held_at(x: float) -> Maximum:
        return fit_batch(fit.law, rows, fit.fixed | {name: float(back(x))}).top

    def above_the_cut(x: float) -> float:
        """Where another parameter runs off, the height that the climb reached still counts."""
        return float(np.fmax(held_at(x).loglik[0], -1e300)) - fit.loglik + z**2 / 2

    def crossing(near: float, far: float) -> float:
        root = brentq(above_the_cut, near, far, xtol=1e-10 * se, maxiter=30, disp=False)
        there = held_at(root)
        if there.converged[0] and abs(fit.loglik - there.loglik[0] - z**2 / 2) < 1e-4:
            return float(back(root))
        warn(
            f"Falta um limite de {name}: antes que o perfil desça até o corte, os outros "
            "parâmetros deixam de ter estimativa finita."
        )
        return np.nan

    unit = max(se, 1) if fit._domain(name) is REAL else 1  # a logarithm has no unit of its own
    most = fit.law._declared()[name].most

    def limit(side: int) -> float:
        near, distance = centre, min(z * se, unit)
        while distance < 100 * unit and abs(near) < most:  # no data speak of what lies further
            far = min(max(centre + side * distance, -most), most)
            if above_the_cut(far) < 0:
                return crossing(near, far)
            near, distance = far, 2 * distance
        warn(f"O perfil de {name} não desce até o corte: os dados não o limitam de um dos lados.")
        return float(back(side * np.inf))

    return limit(-1), limit(1)


def exact(fit: LawFit[Parametric], name: str, level: float) -> Limits:
    """From 2r·λ̂/λ ~ χ² with 2r degrees of freedom, for a test stopped at its r-th failure."""
    time, event = fit.data.time, fit.data.event
    if fit.law is not Exponential:
        raise DataError('O intervalo exato só existe para sl.Exponential. Use "profile".')
    check_lifetimes(fit.data)
    last = time[event].max()
    stray = ~event & (np.abs(time - last) > ROUNDING * last)
    if stray.any():
        row = int(np.argmax(stray))
        raise DataError(
            "O intervalo exato pede censura do tipo II, com todas as censuras no tempo da última "
            f'falha, {last:g}; a linha {row + 1} é censurada em {time[row]:g}. Use "profile".'
        )
    df, tail = 2 * event.sum(), (1 - level) / 2
    return df * fit.params[name] / chdtri(df, tail), df * fit.params[name] / chdtri(df, 1 - tail)


def _linked(fit: Model, name: str) -> tuple[float, float]:
    """The estimate and its standard error on a scale without ends."""
    value, domain = fit.params[name], fit._domain(name)
    return domain.link(value), fit.se[name] * domain.slope(value)


METHODS: dict[str, Callable[..., Limits]] = {
    "wald": wald,
    "log": log,
    "sidak": sidak,
    "profile": profile,
    "exact": exact,
}
