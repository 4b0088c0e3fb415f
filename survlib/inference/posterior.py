"""A posterior held as weighted draws, and the questions that it answers."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from survlib.core.arguments import Array, as_level, as_times, check_option
from survlib.core.errors import DataError
from survlib.core.estimate import Estimate
from survlib.core.table import Displayed, Table
from survlib.data.lifetimes import Lifetimes

_INTERVALS = {"hpd": "Intervalo HPD", "equal-tail": "Intervalo de credibilidade"}


@dataclass(frozen=True, eq=False)
class Draws:
    """Those of the `tried` draws that have a positive weight. The weights add up to 1."""

    shape: Array
    log_rate: Array
    weight: Array
    tried: int

    def columns(self) -> dict[str, Array]:
        return {"shape": self.shape, "rate": np.exp(self.log_rate)}

    def means(self) -> dict[str, float]:
        return {name: float(self.weight @ values) for name, values in self.columns().items()}


@dataclass(frozen=True, repr=False, eq=False)
class Posterior(Displayed):
    """A posteriori de uma Weibull, que `sl.posterior` devolve.

    Com `method="lindley"`, só há `data` e `params`.

    Atributos:
        data: a amostra.
        params: o dicionário das médias a posteriori de `shape` e `rate`.

    Veja: capítulo 13.

    Exemplo:
        >>> filme = sl.load("film_7kva")
        >>> post = sl.posterior(filme, seed=1)
        >>> s = post.survival(100)
        >>> print(f"de {s.low:.1f} a {s.high:.1f}")
        de 0.4 a 0.8

        É o intervalo HPD para a proporção de filmes que passam de 100 horas.
    """

    data: Lifetimes
    params: dict[str, float]
    _draws: Draws | None = None

    @property
    def draws(self) -> Table:
        """A tabela dos sorteios, com `shape`, `rate` e `weight`. Os pesos somam 1."""
        sample = self._sample()
        return Table(sample.columns() | {"weight": sample.weight})

    @property
    def ess(self) -> float:
        """O tamanho efetivo, 1/Σw²: a quantos sorteios independentes estes equivalem."""
        return float(1 / np.sum(self._sample().weight ** 2))

    @property
    def se(self) -> dict[str, float]:
        """O dicionário dos desvios padrão a posteriori."""
        return self.intervals()["se"].to_dict()

    def intervals(self, method: str = "hpd", *, level: float = 0.95) -> Table:
        """Calcula o intervalo de credibilidade de cada parâmetro.

        Parâmetros:
            method: `"hpd"`, o intervalo mais curto, ou `"equal-tail"`, o de caudas
                iguais.
            level: a probabilidade do intervalo, entre 0 e 1.

        Devolve: uma tabela com a média (`estimate`), o desvio padrão (`se`), `low`
            e `high`.
        """
        check_option("method", method, _INTERVALS)
        sample = self._sample()
        rows = [_summary(x, sample.weight, method, level) for x in sample.columns().values()]
        table = Table(rows, index=list(self.params), columns=["estimate", "se", "low", "high"])
        return table.assign(se=np.sqrt(table["se"])).rename_axis("parameter")

    def survival(self, t: ArrayLike, *, interval: str = "hpd", level: float = 0.95) -> Estimate:
        """Estima S(t) pela média a posteriori.

        Parâmetros:
            t: um tempo, ou uma lista deles.
            interval, level: como `method` e `level`, em `intervals`.

        Devolve: a estimativa, um `sl.Estimate`.
        """
        check_option("interval", interval, _INTERVALS)
        t, sample = as_times(t), self._sample()
        with np.errstate(all="ignore"):
            hazards = (np.exp(sample.log_rate + sample.shape * np.log(one)) for one in t.flat)
            rows = [_summary(np.exp(-H), sample.weight, interval, level) for H in hazards]
        mean, variance, low, high = np.moveaxis(np.reshape(rows, (*t.shape, 4)), -1, 0)
        mean = np.minimum(mean, 1)  # the weights add up to 1 only within rounding
        return Estimate(mean, variance, low, high, level, "S({})", t, kind=_INTERVALS[interval])

    def _lines(self) -> list[str]:
        lines = [f"Posteriori da Weibull. {self.data.describe()}."]
        if self._draws is None:
            return [*lines, "Médias pela aproximação de Lindley."]
        effort = f"{self._draws.tried} sorteios, com tamanho efetivo de {self.ess:.0f}"
        return [*lines, f"Amostragem por importância: {effort}.", "Limites HPD de 95%."]

    def _table(self) -> Table:
        if self._draws is None:
            return Table({"mean": self.params}).rename_axis("parameter")
        return self.intervals().rename(columns={"estimate": "Média", "se": "Desvio padrão"})

    def _sample(self) -> Draws:
        if self._draws is None:
            raise DataError(
                'A aproximação de Lindley só dá as médias, em .params. Use method="importance".'
            )
        return self._draws


def _summary(values: Array, weight: Array, method: str, level: float) -> list[float]:
    """Mean, variance and limits. HPD is the narrowest run of sorted draws (Chen and Shao, 1999)."""
    level, mean, order = as_level(level), weight @ values, np.argsort(values)
    ordered, reached = values[order], np.cumsum(weight[order])
    below = np.append(0, reached[:-1]) if method == "hpd" else np.array([(1 - level) / 2])
    below = below[below + level <= 1]
    low, high = (
        ordered[np.searchsorted(reached[:-1], share, side="right")]
        for share in (below, below + level)
    )
    best = np.argmin(high - low)
    return [float(mean), float(weight @ (values - mean) ** 2), low[best], high[best]]
