"""A fitted law, and the questions that it answers."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from survlib.arguments import Array, Values, as_probabilities, as_times, check_option
from survlib.data.lifetimes import Lifetimes
from survlib.errors import DataError
from survlib.estimate import SURVIVAL_INTERVALS, Estimate, positive_estimate, survival_estimate
from survlib.labels import SIGNED
from survlib.models.fitted import LawFit


@dataclass(frozen=True, repr=False, eq=False)
class Fit(LawFit):
    """What `fit` returns. Intervals for S, h, H, quantiles and the mean use the delta method."""

    data: Lifetimes

    def survival(self, t: ArrayLike, *, interval: str = "log-log", level: float = 0.95) -> Estimate:
        """S(t), with a "log-log", "log" or "plain" interval.

        With one estimated parameter, "wald" and "exact" evaluate S at that parameter's limits.
        """
        check_option("interval", interval, (*SURVIVAL_INTERVALS, "wald", "exact"))
        t = as_times(t)
        if interval not in SURVIVAL_INTERVALS:
            low, high = self._survival_at_limits(t, interval, level)
            return replace(self.survival(t, level=level), low=low, high=high)
        depth, variance = self._delta(lambda law: law._depth(t))
        return survival_estimate(t, np.exp(-depth), depth, variance, interval, level)

    def hazard(self, t: ArrayLike, *, interval: str = "log", level: float = 0.95) -> Estimate:
        """h(t), with a "log" or "plain" interval, like the methods below."""
        t = as_times(t)
        return positive_estimate(*self._delta(lambda d: d.hazard(t)), interval, level, "h({})", t)

    def cumulative_hazard(
        self, t: ArrayLike, *, interval: str = "log", level: float = 0.95
    ) -> Estimate:
        t = as_times(t)
        value, variance = self._delta(lambda law: law.cumulative_hazard(t))
        return positive_estimate(value, variance, interval, level, "H({})", t)

    def quantile(self, p: ArrayLike, *, interval: str = "log", level: float = 0.95) -> Estimate:
        """For a discrete law there is no variance; the limits come from its continuous twin."""
        p = as_probabilities(p)
        value, variance = self._delta(lambda law: getattr(law, "continuous", law).quantile(p))
        estimate = positive_estimate(value, variance, interval, level, "Quantil {}", p)
        if self.law.discrete:
            value, low, high = self.distribution.quantile(p), estimate.low, estimate.high
            low, high = np.minimum(np.floor(low), value), np.floor(high)
            estimate = replace(estimate, value=value, variance=np.nan * p, low=low, high=high)
        return replace(estimate, argument="p")

    def mean(self, *, interval: str = "log", level: float = 0.95) -> Estimate:
        """E(T). "course" is symmetric, with Var(T)/events: right for the exponential only."""
        check_option("interval", interval, ("log", "plain", "course"))
        value, variance = self._delta(lambda law: law.mean())
        if interval == "course":
            events = int(self.data.event.sum())
            usable = events and np.isfinite(self.distribution.variance())
            variance = self.distribution.variance() / events if usable else np.nan
        return positive_estimate(
            value, variance, interval.replace("course", "plain"), level, "Média"
        )

    def _delta(self, quantity: Callable[[Any], Values]) -> tuple[Values, Values]:
        """A function of the law and its variance gᵀVg, with g by central differences."""
        with np.errstate(all="ignore"):
            value = np.asarray(quantity(self.distribution))
            gradient = np.zeros((*value.shape, len(self.free)))
            for index, name in enumerate(self.free):
                at = self.params[name]
                step = 1e-5 * (self.se[name] if name in SIGNED else min(self.se[name], at))
                up, down = (replace(self.distribution, **{name: at + s}) for s in (step, -step))
                rise = np.asarray(quantity(up)) - quantity(down)
                gradient[..., index] = rise / (up.params[name] - down.params[name])
            variance = np.vecdot(gradient @ self._covariance, gradient)
        return value, np.where(np.isfinite(value + variance), variance, np.nan)

    def _survival_at_limits(self, t: Array, method: str, level: float) -> tuple[Array, Array]:
        if len(self.free) != 1:
            raise DataError(
                f'interval="{method}" pede um só parâmetro estimado. Use "log-log" ou "plain".'
            )
        (name,) = self.free
        limits = self.intervals(method, level=level).loc[name, ["low", "high"]].to_numpy()
        if name not in SIGNED:
            limits = np.clip(limits, 1e-300, 1 - 1e-16 if name == "p" else np.inf)
        ends = [replace(self.distribution, **{name: limit}).survival(t) for limit in limits]
        return np.minimum(*ends), np.maximum(*ends)
