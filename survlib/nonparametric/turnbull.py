"""The non-parametric maximum-likelihood curve for interval-censored data (Turnbull, 1976)."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from survlib.core.arguments import ROUNDING, Array, as_probabilities, as_times
from survlib.core.estimate import Estimate, positive_estimate, survival_estimate
from survlib.core.labels import number
from survlib.core.table import Displayed, Table
from survlib.data.lifetimes import Lifetimes, check_one_sample
from survlib.nonparametric import innermost, summaries
from survlib.nonparametric.risk_sets import count_upto

if TYPE_CHECKING:
    from scipy.sparse.linalg import SuperLU

_UNDETERMINED = "indeterminada (os dados não dizem onde cai a massa deste trecho)"


@dataclass(frozen=True, repr=False, eq=False)
class IntervalCurve(Displayed):
    """A curva que `sl.turnbull` devolve: uma massa em cada trecho (L, R].

    Dentro de um trecho, a curva é indeterminada e vale `NaN`.

    As variâncias vêm da informação observada das massas e, sem intervalos, são
    as de Greenwood. Elas supõem os trechos conhecidos: servem para inspeções em
    datas fixas, e são pequenas demais se as datas variam.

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

    def survival(self, t: ArrayLike, *, interval: str = "log-log", level: float = 0.95) -> Estimate:
        """Estima a sobrevivência, S(t).

        Parâmetros:
            t: um tempo, ou uma lista deles.
            interval: `"log-log"`, `"log"` ou `"plain"` (simétrico).
            level: o nível de confiança, entre 0 e 1.

        Devolve: a estimativa, um `sl.Estimate`.
        """
        t = as_times(t)
        estimate = survival_estimate(t, *self._at(t), interval, level)
        return replace(estimate, missing=_UNDETERMINED)

    def cumulative_hazard(
        self, t: ArrayLike, *, interval: str = "log", level: float = 0.95
    ) -> Estimate:
        """Estima o risco acumulado, H(t) = −log S(t).

        Parâmetros:
            t: um tempo, ou uma lista deles.
            interval: `"log"` ou `"plain"` (simétrico).
            level: o nível de confiança, entre 0 e 1.

        Devolve: a estimativa, um `sl.Estimate`.
        """
        t = as_times(t)
        estimate = positive_estimate(*self._at(t)[1:], interval, level, "H({})", t)
        return replace(estimate, missing=_UNDETERMINED)

    def quantile(self, p: ArrayLike, *, interval: str = "log-log", level: float = 0.95) -> Estimate:
        """Estima o quantil pelo fim do trecho em que S chega a 1 − p.

        Os limites são as pontas de fora dos trechos em que a faixa de S chega lá.

        Parâmetros:
            p: uma probabilidade, ou uma lista delas.
            interval, level: os da faixa, como em `survival`.

        Devolve: a estimativa, um `sl.Estimate`.
        """
        p, closed = as_probabilities(p), np.isfinite(self.right)
        left, right = self.left[closed], self.right[closed]
        band = self.survival(right, interval=interval, level=level)
        return summaries.quantile(left, right, band, p)

    def _table(self) -> Table:
        return self.table

    def _lines(self) -> list[str]:
        group = "".join(f", grupo {name}" for name in self.data.groups)
        loglik = f"Log-verossimilhança: {number(self.loglik)}"
        return [f"{self.title}{group}. {self.data.describe()}. {loglik}."]

    def _at(self, t: Array) -> tuple[Array, Array, Array]:
        """S, H and Var(H) at the given times."""
        step = count_upto(self.right[np.isfinite(self.right)], t)
        known = t * (1 - ROUNDING) <= np.append(self.left, np.inf)[step]
        steps, position = np.unique(step, return_inverse=True)
        variance = np.array([self._variance(int(j)) for j in steps])[position].reshape(t.shape)
        s = np.where(known, self._levels[step], np.nan)
        with np.errstate(all="ignore"):
            return s, 0.0 - np.log(s), np.where(s > 0, variance / s**2, np.nan)

    def _variance(self, step: int) -> float:
        if not 0 < step < len(self.mass):
            return 0.0
        return float(self._information.solve(np.eye(1, len(self.mass) - 1, step - 1)[0])[step - 1])

    @cached_property
    def _information(self) -> SuperLU:
        """Σ vvᵀ/P², where v has +1 and −1 at the two levels whose difference is P; factorised."""
        from scipy import sparse  # slow to import
        from scipy.sparse.linalg import splu

        inverse = 1 / (self._levels[self._first] - self._levels[self._stop])
        places = np.tile(np.arange(len(inverse)), 2), np.append(self._first, self._stop)
        scores = sparse.csc_array((np.append(inverse, -inverse), places))[:, 1:-1]
        return splu(sparse.csc_array(scores.T @ scores))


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
