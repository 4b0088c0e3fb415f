"""A posterior held as weighted draws, and the questions that it answers."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from survlib.arguments import Array, as_level, as_times, check_option
from survlib.data.lifetimes import Lifetimes
from survlib.errors import DataError
from survlib.estimate import Estimate
from survlib.table import Displayed, Table

_INTERVALS = {"hpd": "Intervalo HPD", "equal-tail": "Intervalo de credibilidade"}


@dataclass(frozen=True, repr=False, eq=False)
class Posterior(Displayed):
    """`params` has the posterior means. With Lindley's method there is nothing else."""

    data: Lifetimes
    params: dict[str, float]
    _shape: Array | None = None
    _log_rate: Array | None = None
    _weight: Array | None = None
    _tried: int = 0

    @property
    def draws(self) -> Table:
        """Columns shape, rate and weight; the weights are positive and add up to 1."""
        shape, log_rate, weight = self._sample()
        return Table({"shape": shape, "rate": np.exp(log_rate), "weight": weight})

    @property
    def ess(self) -> float:
        """The effective sample size, 1/Σw²: how many independent draws these are worth."""
        return float(1 / np.sum(self._sample()[2] ** 2))

    @property
    def se(self) -> dict[str, float]:
        """The posterior standard deviations."""
        return self.intervals()["se"].to_dict()

    def intervals(self, method: str = "hpd", *, level: float = 0.95) -> Table:
        """A row per parameter: its mean (`estimate`), standard deviation (`se`) and limits.

        "hpd" is the shortest interval with that probability; "equal-tail" splits what is left.
        """
        check_option("method", method, _INTERVALS)
        draws = self.draws
        rows = [
            _summary(draws[n].to_numpy(), self._sample()[2], method, level) for n in self.params
        ]
        table = Table(rows, index=list(self.params), columns=["estimate", "se", "low", "high"])
        return table.assign(se=np.sqrt(table["se"])).rename_axis("parameter")

    def survival(self, t: ArrayLike, *, interval: str = "hpd", level: float = 0.95) -> Estimate:
        """The posterior mean of S(t), with an "hpd" or "equal-tail" interval."""
        check_option("interval", interval, _INTERVALS)
        t, (shape, log_rate, weight) = as_times(t), self._sample()
        with np.errstate(all="ignore"):
            curves = (np.exp(-np.exp(log_rate + shape * np.log(one))) for one in t.flat)
            rows = np.reshape([_summary(s, weight, interval, level) for s in curves], (*t.shape, 4))
        mean, variance, low, high = np.moveaxis(rows, -1, 0)
        mean = np.minimum(mean, 1)  # the weights add up to 1 only within rounding
        return Estimate(mean, variance, low, high, level, "S({})", t, kind=_INTERVALS[interval])

    def _lines(self) -> list[str]:
        lines = [f"Posteriori da Weibull. {self.data.describe()}."]
        if self._weight is None:
            return [*lines, "Médias pela aproximação de Lindley."]
        effort = f"{self._tried} sorteios, com tamanho efetivo de {self.ess:.0f}"
        return [*lines, f"Amostragem por importância: {effort}.", "Limites HPD de 95%."]

    def _table(self) -> Table:
        if self._weight is None:
            return Table({"mean": self.params}).rename_axis("parameter")
        return self.intervals().rename(columns={"estimate": "Média", "se": "Desvio padrão"})

    def _sample(self) -> tuple[Array, Array, Array]:
        if self._shape is None or self._log_rate is None or self._weight is None:
            raise DataError(
                'A aproximação de Lindley só dá as médias, em .params. Use method="importance".'
            )
        return self._shape, self._log_rate, self._weight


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
