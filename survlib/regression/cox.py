"""Proportional hazards (Cox, 1972): h(t | x) = h₀(t)·exp(x·β), with h₀ left unspecified."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import chdtrc, xlogy

from survlib.core.arguments import ROUNDING, Array, check_option
from survlib.core.errors import DataError, FitError
from survlib.core.labels import number
from survlib.core.table import Table
from survlib.data.lifetimes import Lifetimes, check_lifetimes
from survlib.likelihood.newton import maximize
from survlib.likelihood.partial import PartialLikelihood, Slots, Sums
from survlib.nonparametric.risk_sets import risk_sets
from survlib.regression.baseline import CoxCurve, curve_at
from survlib.regression.concordance import concordance
from survlib.regression.design import columns, design, level_of, whiten
from survlib.regression.model import Regression, check_finite, describe_subject


@dataclass(frozen=True, repr=False, eq=False)
class Cox(Regression):
    """What `cox` returns. `loglik` is the partial one, and `null_loglik` its value at β = 0."""

    ties: str
    null_loglik: float
    _score: float
    _strata: pd.DataFrame
    _stratum: Array
    _slots: Slots

    @property
    def title(self) -> str:
        title, strata = f"Modelo de Cox em {self._design.formula}", " e ".join(self._strata)
        return f"{title}, estratificado por {strata}" if strata else title

    def hazard_ratios(self, *, level: float = 0.95) -> Table:
        """exp(β): the factor by which one more unit of each term multiplies the hazard."""
        return self._ratios(self._beta, np.sqrt(np.diag(self._covariance)), level)

    def tests(self) -> Table:
        """The likelihood-ratio, Wald and score tests of β = 0, in rows "lr", "wald" and "score"."""
        self._check_terms()
        wald = self._beta @ np.linalg.solve(self._covariance, self._beta)
        statistics = [max(2 * (self.loglik - self.null_loglik), 0), wald, self._score]
        return _chi_squared(statistics, [len(self._beta)] * 3, ["lr", "wald", "score"], "test")

    @cached_property
    def concordance(self) -> float:
        """Harrell's C: how often, of two subjects at risk together, the riskier fails first."""
        return concordance(self._slots, np.sum(self._design.matrix * self._beta, axis=1))

    def at(self, values: Mapping[str, Any] | None = None, /, **named: Any) -> CoxCurve:
        """One subject's curve, as in `at(age=60, stage=4).survival(3)`. Name its stratum too."""
        subject = self._subject(values, named)
        return self._curve(self._design.row(subject), subject, describe_subject(subject))

    def baseline(self, values: Mapping[str, Any] | None = None, /, **named: Any) -> CoxCurve:
        """The curve where every term is zero; with strata, in the one named."""
        return self._curve(0 * self._beta, self._subject(values, named), "Curva de base")

    def residuals(self, kind: str = "martingale") -> Any:
        """An array with a value per subject, for "martingale" and "deviance".

        "schoenfeld" gives a table, with a row per event indexed by its time and a column per term.
        "scaled-schoenfeld" is β + d·V·r for d events, whose trend in time estimates β(t).
        """
        check_option("kind", kind, ("martingale", "deviance", "schoenfeld", "scaled-schoenfeld"))
        slots, sums, event = self._slots, self._sums, self.data.event
        if "schoenfeld" not in kind:
            expected = np.empty(len(event))
            expected[slots.order] = sums.expected()
            martingale = event - expected
            squared = np.maximum(-2 * (martingale + xlogy(event, expected)), 0)
            return martingale if kind == "martingale" else np.sign(martingale) * np.sqrt(squared)
        tied = np.diff(slots.starts, append=len(slots.events))
        means = np.add.reduceat(sums.mean, slots.starts, axis=1) / tied
        values = (sums.x[:, slots.events] - means[:, slots.slot]).T
        if kind == "scaled-schoenfeld":
            values = self._beta + len(values) * values @ self._covariance
        time = slots.time[slots.slot]
        rows = np.lexsort((slots.order[slots.events], slots.slot, time))  # ties as in the data
        return Table(values[rows], index=time[rows], columns=self.terms).rename_axis("time")

    def proportionality(self) -> Table:
        """For each term and for all ("global"), the score test of β(t) = β + θ·g(t) at θ = 0.

        g is 1 − Kaplan–Meier just before t (Grambsch and Therneau, 1994), as in R's `cox.zph`.
        """
        self._check_terms()
        slots, sums, g = self._slots, self._sums, failed_before(self.data, self._slots.time)
        g = g[slots.slot] - g[slots.slot].mean()
        score, cross = (sums.x[:, slots.events] - sums.mean) @ g, sums.information(g)
        variance = sums.information(g**2) - cross @ self._covariance @ cross
        scale = np.sqrt(np.diag(self._covariance))
        if np.linalg.eigvalsh(variance * np.outer(scale, scale))[0] < 1e-10:
            raise FitError(
                "Há tempos de evento de menos para ver se algum efeito muda com o tempo."
            )
        statistics = [*(score**2 / np.diag(variance)), score @ np.linalg.solve(variance, score)]
        return _chi_squared(
            statistics, [1] * len(score) + [len(score)], [*self.terms, "global"], "term"
        )

    @property
    def _beta(self) -> Array:
        return np.array(list(self._params.values()))

    @cached_property
    def _sums(self) -> Sums:
        x = _centred(self._design.matrix, self._stratum)[self._slots.order]
        return Sums.at(self._slots, x.T, self._beta)

    @property
    def _measure(self) -> object:
        strata = pd.Series(self.data.time).groupby(self._stratum)
        return "parcial", self.ties, frozenset(np.sort(times).tobytes() for _, times in strata)

    def _curve(self, x: Array, subject: dict[str, Any], title: str) -> CoxCurve:
        member = np.ones(len(self.data), dtype=bool)
        for name, column in self._strata.items():
            if name not in subject:
                raise DataError(f"Falta o valor de {name!r}: cada estrato tem a sua curva.")
            member &= (column == level_of(name, column, subject[name]).iloc[0]).to_numpy()
        if not member.any():
            raise DataError(f"Ninguém está no estrato de {describe_subject(subject)}.")
        x, sums = x - self._design.matrix[member].mean(axis=0), self._sums
        own = self._slots.stratum[self._slots.slot] == self._stratum[np.argmax(member)]
        with np.errstate(over="ignore"):
            steps = np.exp(x @ self._beta - sums.shift) * sums.step[own]
        if not np.all((steps > 1e-150) & (steps < 1e150)):
            raise DataError(f"{title}: fica longe demais dos dados. Use .at com valores típicos.")
        slopes = steps * (x[:, None] - sums.mean[:, own])
        return curve_at(title, self.data.subset(member).pooled(), steps, slopes, self._covariance)

    def _check_terms(self) -> None:
        if not self.terms:
            raise DataError("O modelo não tem covariáveis, e não há o que testar.")

    def _lines(self) -> list[str]:
        return [
            f"{self.title}. {self.data.describe()}.",
            f"Log-verossimilhança parcial ({self.ties.capitalize()}): {number(self.loglik)}.",
        ]


def cox(
    data: Lifetimes, formula: str, ties: str = "efron", strata: str | Sequence[str] | None = None
) -> Cox:
    """Maximise the partial likelihood, with "efron" or "breslow" for tied events.

    The formula, such as "age + C(stage)", may name any covariate, and `group`. So may `strata`:
    each combination of their values has a baseline hazard of its own. Late entry is allowed.
    """
    check_lifetimes(data, entry=True)
    check_option("ties", ties, ("efron", "breslow"))
    plan = design(data, formula)
    names = [] if strata is None else [strata] if isinstance(strata, str) else strata
    if not isinstance(names, Sequence) or not all(isinstance(name, str) for name in names):
        raise DataError(
            'strata deve ser o nome de uma coluna, como "group", ou uma lista de nomes.'
        )
    layers, stratum = columns(data, list(names)), np.zeros(len(data), dtype=int)
    if names:
        stratum = layers.groupby(list(layers), observed=True).ngroup().to_numpy()
    if not data.event.any():
        raise FitError("Todos os tempos são censurados: sem eventos, não há o que estimar.")
    white, back = whiten(plan, _centred(plan.matrix, stratum), " em cada estrato" if names else "")

    slots, free = Slots(data, stratum, ties == "efron"), np.ones(len(back), dtype=bool)
    likelihood, zero = PartialLikelihood(slots, white.T), np.zeros((1, len(back)))
    with np.errstate(all="ignore"):
        (null_loglik,), (score,), (hessian,) = at_zero = likelihood(zero)
        top = maximize(likelihood, zero, free, at_zero)
    effects = back * plan.matrix.std(axis=0)[:, None]
    check_finite(top, free, effects, plan.names, len(slots.events))
    params = dict(zip(plan.names, (back @ top.theta[0]).tolist(), strict=True))
    covariance = back @ np.linalg.solve(-top.hessian[0], back.T)
    tests = float(null_loglik), float(score @ np.linalg.solve(-hessian, score))
    loglik = float(top.value[0])
    return Cox(data, {}, loglik, covariance, params, plan, ties, *tests, layers, stratum, slots)


def failed_before(data: Lifetimes, t: Array) -> Array:
    """1 − Kaplan–Meier of the whole sample, just before each time."""
    sets = risk_sets(data)
    before = np.append(1, np.cumprod(1 - sets.events / np.maximum(sets.at_risk, 1)))
    return 1 - before[np.searchsorted(sets.time, t * (1 - ROUNDING))]


def _centred(matrix: Array, stratum: Array) -> Array:
    """Within each stratum, whose baseline absorbs any constant."""
    if not stratum.any():
        return matrix - matrix.mean(axis=0)
    return matrix - pd.DataFrame(matrix).groupby(stratum).mean().to_numpy()[stratum]


def _chi_squared(statistics: list[Any], df: list[int], rows: list[str], axis: str) -> Table:
    values = {"statistic": statistics, "df": df, "pvalue": chdtrc(df, statistics)}
    return Table(values, index=rows).rename_axis(axis)
