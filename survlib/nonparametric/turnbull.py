"""The non-parametric maximum-likelihood curve for interval-censored data (Turnbull, 1976)."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np
from numpy.typing import ArrayLike

from survlib.core.arguments import (
    ROUNDING,
    Array,
    as_level,
    as_probabilities,
    as_times,
    check_option,
)
from survlib.core.errors import warn
from survlib.core.estimate import SURVIVAL_INTERVALS, Estimate, positive_estimate, survival_estimate
from survlib.core.labels import number
from survlib.core.table import Displayed, Table
from survlib.data.lifetimes import Lifetimes, check_one_sample
from survlib.nonparametric import innermost, profile_limits, summaries
from survlib.nonparametric.profile_limits import LazyEstimate, minus_log
from survlib.nonparametric.risk_sets import count_upto

_UNDETERMINED = "indeterminada (os dados não dizem onde cai a massa deste trecho)"
_PROFILE = "IC de verossimilhança"


@dataclass(frozen=True, repr=False, eq=False)
class IntervalCurve(Displayed):
    """A curva que `sl.turnbull` devolve: uma massa em cada trecho (L, R].

    Dentro de um trecho, a curva é indeterminada e vale `NaN`.

    Os intervalos de confiança são os de verossimilhança (`"profile"`), que
    existem até dentro de um trecho e não usam erro padrão. Cada limite pede
    várias maximizações, e por isso só é calculado quando você o lê ou mostra.

    Se só há tempos exatos e censuras à direita, a curva é a de Kaplan–Meier, e o
    padrão são os limites dela. Se todos foram examinados nas mesmas datas, o erro
    padrão é o de Greenwood. Nos outros casos, ele só é dado a quem pede limites
    tirados dele, que podem ser estreitos demais, e vêm com um aviso.

    Atributos:
        left, right, mass: os limites e a massa de cada trecho.
        data, title: a amostra e o nome do estimador.

    Veja: capítulo 12.

    Exemplo:
        >>> mama = sl.load("breast_cosmesis")
        >>> curva = sl.turnbull(mama["radio_chemo"])
        >>> curva.table[["left", "right"]].head(2)
        Início Fim
             4   5
             5   8
    """

    data: Lifetimes
    left: Array
    right: Array
    mass: Array
    _first: Array
    _stop: Array
    """Each observation contains the stretches from `_first` up to, but not including, `_stop`."""
    title = "Turnbull"

    @cached_property
    def _levels(self) -> Array:
        """S before each stretch, and after the last."""
        return np.concatenate([[1.0], np.cumsum(self.mass[::-1])[-2::-1], [0.0]])

    @property
    def loglik(self) -> float:
        """A log-verossimilhança máxima."""
        return float(np.sum(np.log(self._levels[self._first] - self._levels[self._stop])))

    @property
    def table(self) -> Table:
        """Uma linha por trecho, com `left`, `right`, `mass` e, no fim dele, `survival`."""
        columns = {"left": self.left, "right": self.right, "mass": self.mass}
        return Table(columns | {"survival": self._levels[1:]})

    def survival(
        self, t: ArrayLike, *, interval: str | None = None, level: float = 0.95
    ) -> Estimate:
        """Estima a sobrevivência, S(t).

        Parâmetros:
            t: um tempo, ou uma lista deles.
            interval: `"profile"`, o de verossimilhança, ou um dos que usam o erro
                padrão: `"log-log"`, `"log"` e `"plain"` (simétrico). Se omitido,
                é o que convém aos dados.
            level: o nível de confiança, entre 0 e 1.

        Devolve: a estimativa, um `sl.Estimate`.
        """
        t, method = as_times(t), self._method(interval, SURVIVAL_INTERVALS)
        if method == "profile":
            limit = partial(profile_limits.of_survival, self, as_level(level), t)
            s, variance = self._survival(t), self._greenwood(t)
            return LazyEstimate(_bare(s, s**2 * variance, level, "S({})", t), limit)
        return replace(survival_estimate(t, *self._at(t), method, level), missing=_UNDETERMINED)

    def cumulative_hazard(
        self, t: ArrayLike, *, interval: str | None = None, level: float = 0.95
    ) -> Estimate:
        """Estima o risco acumulado, H(t) = −log S(t).

        Parâmetros:
            t: um tempo, ou uma lista deles.
            interval: `"profile"`, `"log"` ou `"plain"`, como em `survival`.
            level: o nível de confiança, entre 0 e 1.

        Devolve: a estimativa, um `sl.Estimate`.
        """
        t, method = as_times(t), self._method(interval, ("log", "plain"))
        if method == "profile":
            limit = partial(profile_limits.of_cumulative_hazard, self, as_level(level), t)
            H = minus_log(self._survival(t))
            return LazyEstimate(_bare(H, self._greenwood(t), level, "H({})", t), limit)
        estimate = positive_estimate(*self._at(t)[1:], method, level, "H({})", t)
        return replace(estimate, missing=_UNDETERMINED)

    def quantile(
        self, p: ArrayLike, *, interval: str | None = None, level: float = 0.95
    ) -> Estimate:
        """Estima o quantil pelo fim do trecho em que S chega a 1 − p.

        O intervalo reúne os tempos em que 1 − p pode estar na faixa de S.

        Parâmetros:
            p: uma probabilidade, ou uma lista delas.
            interval, level: os da faixa, como em `survival`.

        Devolve: a estimativa, um `sl.Estimate`.
        """
        p, method = as_probabilities(p), self._method(interval, SURVIVAL_INTERVALS)
        closed = np.isfinite(self.right)
        left, right = self.left[closed], self.right[closed]
        if method != "profile":
            band = survival_estimate(right, *self._at(right), method, level)
            return summaries.quantile(left, right, band, p)
        band = _bare(self._survival(right), right * np.nan, as_level(level), "S({})", right)
        estimate = replace(summaries.quantile(left, right, band, p), kind=_PROFILE)
        return LazyEstimate(estimate, partial(profile_limits.of_quantile, self, level, p))

    def _table(self) -> Table:
        return self.table

    def _lines(self) -> list[str]:
        group = "".join(f", grupo {name}" for name in self.data.groups)
        loglik = f"Log-verossimilhança: {number(self.loglik)}"
        return [f"{self.title}{group}. {self.data.describe()}. {loglik}."]

    @cached_property
    def _overlaps(self) -> bool:
        """Whether some row's end falls inside an interval in which another had its event."""
        ends, event = profile_limits.distinct_ends(self), self.data.event
        spanned = count_upto(ends, self.data.right[event]) - count_upto(ends, self.data.left[event])
        return bool(np.any(spanned > 1))

    @cached_property
    def _like_a_binomial(self) -> bool:
        """Whether S behaves as a proportion near 0 and 1. With scattered visits it does not."""
        shared_dates = len(self.data) >= 2 * len(profile_limits.distinct_ends(self))
        exact_times = bool(np.any(self.data.left == self.data.right))
        return shared_dates or exact_times or not self._overlaps

    def _method(self, interval: str | None, from_variance: tuple[str, ...]) -> str:
        """Which limits to give. Without intervals, the default is Kaplan–Meier's."""
        if interval is None:
            return "profile" if self.data.has_intervals else from_variance[0]
        check_option("interval", interval, ("profile", *from_variance))
        if interval != "profile" and self._overlaps:
            warn(
                f'Com observações que se sobrepõem, o erro padrão e os limites "{interval}" podem '
                "ser estreitos demais, pois tratam como conhecidos os trechos em que a curva cai. "
                'Omita interval, ou use interval="profile".'
            )
        return interval

    def _step(self, t: Array) -> Array:
        return count_upto(self.right[np.isfinite(self.right)], t)

    def _survival(self, t: Array) -> Array:
        step = self._step(t)
        known = t * (1 - ROUNDING) <= np.append(self.left, np.inf)[step]
        return np.where(known, self._levels[step], np.nan)

    def _greenwood(self, t: Array) -> Array:
        """Var(H), where it can be trusted: if no rows overlap, it is Greenwood's."""
        return np.full(t.shape, np.nan) if self._overlaps else self._at(t)[2]

    def _at(self, t: Array) -> tuple[Array, Array, Array]:
        """S, H and Var(H) at the given times."""
        steps, position = np.unique(self._step(t), return_inverse=True)
        variance = self._variances(steps)[position].reshape(t.shape)
        s = self._survival(t)
        with np.errstate(all="ignore"):
            return s, minus_log(s), np.where(s > 0, variance / s**2, np.nan)

    def _variances(self, steps: Array) -> Array:
        """Those of S after so many stretches, from the inverse of the information.

        That is Σ vvᵀ/P², where v has +1 and −1 at the two levels whose difference is P. Its
        factors cannot be pickled, so the curve does not keep them.
        """
        free = len(self.mass) - 1
        inner, variances = (steps > 0) & (steps <= free), np.zeros(len(steps))
        if not inner.any():
            return variances

        from scipy import sparse  # slow to import
        from scipy.sparse.linalg import splu

        inverse = 1 / (self._levels[self._first] - self._levels[self._stop])
        places = np.tile(np.arange(len(inverse)), 2), np.append(self._first, self._stop)
        scores = sparse.csc_array((np.append(inverse, -inverse), places))[:, 1:-1]
        solve = splu(sparse.csc_array(scores.T @ scores)).solve
        variances[inner] = [solve(np.eye(1, free, j)[0])[j] for j in steps[inner] - 1]
        return variances


def _bare(value: Array, variance: Array, level: float, name: str, t: Array) -> Estimate:
    """As yet with no limits."""
    none = np.full_like(value, np.nan)
    return Estimate(
        value, variance, none, none, level, name, t, missing=_UNDETERMINED, kind=_PROFILE
    )


def turnbull(data: Lifetimes) -> IntervalCurve:
    """Estima a sobrevivência sob censura intervalar (Turnbull, 1976).

    Entre todas as distribuições, acha a que maximiza ∏ P(L < T ≤ R). Sem
    intervalos, é a curva de Kaplan–Meier.

    Parâmetros:
        data: uma amostra de um só grupo, sem entrada tardia.

    Devolve: a curva, um `sl.IntervalCurve`.
    Veja: capítulo 12.

    Exemplo:
        >>> mama = sl.load("breast_cosmesis")
        >>> curva = sl.turnbull(mama["radio_chemo"])
        >>> print(f"{curva.survival(12):.2f}")
        0.85

        É a proporção de mulheres sem retração da mama aos 12 meses.
    """
    check_one_sample(data, intervals=True)
    left, right, first, stop = innermost.stretches(data.left, data.right)
    mass = innermost.masses(first, stop)
    used, before = mass > 0, np.append(0, np.cumsum(mass > 0))
    return IntervalCurve(data, left[used], right[used], mass[used], before[first], before[stop])
