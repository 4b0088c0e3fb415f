"""A fitted law, and the questions that it answers."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from survlib.core.arguments import Array, as_times, check_option
from survlib.core.errors import DataError
from survlib.core.estimate import SURVIVAL_INTERVALS, Estimate, positive_estimate
from survlib.data.lifetimes import Lifetimes
from survlib.distributions.law import ParametricLaw
from survlib.parametric.delta_method import EstimatedLaw
from survlib.parametric.model import LawFit


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Fit(LawFit[ParametricLaw], EstimatedLaw):
    """Uma distribuição ajustada a tempos de vida, que `sl.fit` devolve.

    As variâncias de S, h, H, dos quantis e da média vêm do método delta.

    Atributos:
        distribution, law: a distribuição ajustada e a família dela.

    Veja: capítulos 8 e 9.

    Exemplo:
        >>> filme = sl.load("film_7kva")
        >>> ajuste = sl.fit(filme, sl.Weibull)
        >>> ajuste.quantile(0.5)
        Quantil 0.5 = 106.8908
        Erro padrão: 5.7390
        IC de 95%: [96.2143; 118.7521]

        É a vida mediana dos filmes, em horas.
    """

    data: Lifetimes

    def survival(self, t: ArrayLike, *, interval: str = "log-log", level: float = 0.95) -> Estimate:
        """Estima a sobrevivência, S(t).

        Parâmetros:
            t: um tempo, ou uma lista deles.
            interval: `"log-log"`, `"log"` ou `"plain"` (simétrico). Com um só
                parâmetro estimado, `"wald"` e `"exact"` calculam S nos limites que
                `intervals` dá a ele.
            level: o nível de confiança, entre 0 e 1.

        Devolve: a estimativa, um `sl.Estimate`.
        """
        check_option("interval", interval, (*SURVIVAL_INTERVALS, "wald", "exact"))
        if interval in SURVIVAL_INTERVALS:
            return super().survival(t, interval=interval, level=level)
        low, high = self._survival_at_limits(as_times(t), interval, level)
        return replace(super().survival(t, level=level), low=low, high=high)

    def mean(self, *, interval: str = "log", level: float = 0.95) -> Estimate:
        """Estima a vida média, E(T).

        Parâmetros:
            interval: `"log"`, `"plain"` (simétrico) ou `"course"`, o atalho do
                capítulo 9. Este usa a variância Var(T)/d, para d eventos, e só é
                correto na exponencial.
            level: o nível de confiança, entre 0 e 1.

        Devolve: a estimativa, um `sl.Estimate`.
        """
        check_option("interval", interval, ("log", "plain", "course"))
        if interval != "course":
            return super().mean(interval=interval, level=level)
        events, spread = int(self.data.event.sum()), self.distribution.variance()
        variance = spread / events if events and np.isfinite(spread) else np.nan
        return positive_estimate(self.distribution.mean(), variance, "plain", level, "Média")

    def _survival_at_limits(self, t: Array, method: str, level: float) -> tuple[Array, Array]:
        if len(self.free) != 1:
            raise DataError(
                f'interval="{method}" pede um só parâmetro estimado. Use "log-log" ou "plain".'
            )
        (name,) = self.free
        limits = self.intervals(method, level=level).loc[name, ["low", "high"]].to_numpy()
        domain = self._domain(name)
        limits = np.clip(limits, domain.low + 1e-300, domain.high - 1e-16)
        ends = [self.distribution._with(name, limit).survival(t) for limit in limits]
        return np.minimum(*ends), np.maximum(*ends)
