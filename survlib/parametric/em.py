"""The Weibull fitted by EM (Dempster, Laird and Rubin, 1977), keeping every step."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.special import expit, logsumexp, softmax

from survlib.core.arguments import Array
from survlib.core.errors import DataError, FitError
from survlib.core.labels import counted
from survlib.core.table import Table
from survlib.data.lifetimes import Lifetimes, check_one_sample
from survlib.distributions.continuous import Exponential, Weibull
from survlib.likelihood.censored import loglik_by_row
from survlib.parametric.lifetime_fit import Fit
from survlib.parametric.maximum_likelihood import fit

_TOLERANCE = 1e-10
_MOST_STEPS = 20_000
# The tanh-sinh rule on (0, 1), which copes with the logarithms that the E step has at the ends.
_X = np.arange(-26, 27) / 8
_NODES, _COMPLEMENTS = expit(np.pi * np.sinh(_X)), expit(-np.pi * np.sinh(_X))
_WEIGHTS = np.pi / 8 * np.cosh(_X) * _NODES * _COMPLEMENTS


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class EMFit(Fit):
    """O ajuste que `sl.fit_em` devolve, com o caminho até o máximo.

    Veja: capítulo 12.

    Exemplo:
        >>> mama = sl.load("breast_cosmesis")
        >>> em = sl.fit_em(mama["radio_chemo"])
        >>> em.path[["shape"]].head(3)
        Iteração  Forma
               0 1.0000
               1 1.4432
               2 1.7303
    """

    _steps: list[Weibull]

    @property
    def path(self) -> Table:
        """Uma linha por iteração, desde o ponto de partida.

        As colunas são `shape` (α), `scale` (λ), `rate` (θ = λ^(−α)) e `loglik`.
        """
        shape, scale = np.array([(law.shape, law.scale) for law in self._steps]).T
        with np.errstate(all="ignore"):
            loglik = [loglik_by_row(law, self.data._outcome).sum() for law in self._steps]
            columns = {"shape": shape, "scale": scale, "rate": scale**-shape, "loglik": loglik}
        return Table(columns).rename_axis("iteration")

    def _lines(self) -> list[str]:
        first, *rest = super()._lines()
        return [first, f"Algoritmo EM: {counted(len(self._steps) - 1, 'passo', 'passos')}.", *rest]


def fit_em(data: Lifetimes, *, start: Weibull | None = None) -> EMFit:
    """Ajusta uma Weibull pelo algoritmo EM (Dempster, Laird e Rubin, 1977).

    Chega ao mesmo máximo que `sl.fit`. Como o EM não dá erros padrão, eles vêm
    da informação observada.

    Parâmetros:
        data: uma amostra de um só grupo, com qualquer censura, mas sem entrada
            tardia.
        start: a `sl.Weibull` de que partir. Por padrão, a exponencial ajustada.

    Devolve: o ajuste, um `sl.EMFit`.
    Veja: capítulo 12.

    Exemplo:
        >>> mama = sl.load("breast_cosmesis")
        >>> em = sl.fit_em(mama["radio_chemo"])
        >>> print(f"{em.params['shape']:.2f}")
        2.14
    """
    check_one_sample(data, intervals=True)
    if not isinstance(start, Weibull | None):
        raise DataError(f"start deve ser como sl.Weibull(shape=1, scale=1), mas é {start!r}.")
    direct = fit(data, Weibull)  # raises where there is no maximum for EM to reach
    steps = [start or Weibull(shape=1, **fit(data, Exponential).params)]
    ends, count = np.unique(np.column_stack([data.left, data.right]), axis=0, return_counts=True)
    for _ in range(_MOST_STEPS):
        old = steps[-1]
        with np.errstate(all="ignore"):
            log_time, weight = _expectation(old, ends[:, 0], ends[:, 1], count)
        if not np.isfinite(log_time).all():
            raise FitError("O ponto de partida está longe demais dos dados. Deixe start de fora.")
        steps.append(new := _maximization(log_time, weight, old.shape))
        if abs(new.shape / old.shape - 1) + abs(new.scale / old.scale - 1) < _TOLERANCE:
            return EMFit(data=data, distribution=new, _solution=direct._solution, _steps=steps)
    raise FitError(
        f"O EM não convergiu em {_MOST_STEPS} passos: com tanta censura, ele é lento demais. "
        "Use sl.fit(dados, sl.Weibull), que chega ao mesmo máximo."
    )


def _expectation(law: Weibull, left: Array, right: Array, count: Array) -> tuple[Array, Array]:
    """The law of each censored T given its interval, as weighted values of log T.

    Their weighted sums are then E[log T] and E[T^α] under the old law, for any new α.
    """
    exact = left == right
    low, high = (law.cumulative_hazard(end[~exact])[:, None] for end in (left, right))
    failed = _NODES * -np.expm1(low - high)  # among those alive at the left end
    alive = _COMPLEMENTS + _NODES * np.exp(low - high)
    H = low - np.where(failed < 0.5, np.log1p(-failed), np.log(alive))
    log_time = np.append(np.log(left[exact]), np.log(law.scale) + np.log(H) / law.shape)
    return log_time, np.append(count[exact], np.outer(count[~exact], _WEIGHTS)) / count.sum()


def _maximization(log_time: Array, weight: Array, guess: float) -> Weibull:
    """The complete-data fit: 1/α = Σ x^α·log x / Σ x^α − mean of log x, and λ = n / Σ x^α."""
    from scipy.optimize import brentq  # slow to import

    centre, log_weight = weight @ log_time, np.log(weight)
    y = log_time - centre

    def score(log_shape: float) -> float:
        return np.exp(-log_shape) - softmax(np.exp(log_shape) * y + log_weight) @ y

    shape = np.exp(brentq(score, np.log(guess) - 30, np.log(guess) + 30, xtol=1e-14))
    return Weibull(shape=shape, scale=np.exp(centre + logsumexp(shape * y + log_weight) / shape))
