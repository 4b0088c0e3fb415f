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
    """What `fit` returns. Intervals for S, h, H, quantiles and the mean use the delta method."""

    data: Lifetimes

    def survival(self, t: ArrayLike, *, interval: str = "log-log", level: float = 0.95) -> Estimate:
        """S(t), with a "log-log", "log" or "plain" interval.

        With one estimated parameter, "wald" and "exact" evaluate S at that parameter's limits.
        """
        check_option("interval", interval, (*SURVIVAL_INTERVALS, "wald", "exact"))
        if interval in SURVIVAL_INTERVALS:
            return super().survival(t, interval=interval, level=level)
        low, high = self._survival_at_limits(as_times(t), interval, level)
        return replace(super().survival(t, level=level), low=low, high=high)

    def mean(self, *, interval: str = "log", level: float = 0.95) -> Estimate:
        """E(T). "course" is symmetric, with Var(T)/events: right for the exponential only."""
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
