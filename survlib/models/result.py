"""A fitted law, and the questions that it answers."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from survlib.arguments import Array, Values, as_level, as_probabilities, as_times, check_option
from survlib.data.lifetimes import Lifetimes
from survlib.errors import DataError
from survlib.estimate import SURVIVAL_INTERVALS, Estimate, positive_estimate, survival_estimate
from survlib.labels import PARAMETERS, brief, escape, number
from survlib.models import intervals
from survlib.table import Table


@dataclass(frozen=True, repr=False, eq=False)
class Fit:
    """What `fit` returns. Intervals for S, h, H, quantiles and the mean use the delta method."""

    data: Lifetimes
    distribution: Any
    fixed: dict[str, float]
    loglik: float
    _covariance: Array

    @property
    def law(self) -> Any:
        return type(self.distribution)

    @property
    def params(self) -> dict[str, float]:
        """Every parameter of the law, the fixed ones included."""
        return self.distribution.params

    @property
    def free(self) -> list[str]:
        """The names of the parameters that were estimated."""
        return [name for name in self.params if name not in self.fixed]

    @property
    def covariance(self) -> Table:
        """The inverse of the observed information, for the estimated parameters."""
        table = Table(self._covariance, index=self.free, columns=self.free, copy=True)
        return table.rename_axis("parameter")

    @property
    def se(self) -> dict[str, float]:
        """Standard errors; zero for a fixed parameter."""
        errors = zip(self.free, np.sqrt(np.diag(self._covariance)).tolist(), strict=True)
        return dict.fromkeys(self.params, 0.0) | dict(errors)

    @property
    def aic(self) -> float:
        return 2 * len(self.free) - 2 * self.loglik

    @property
    def title(self) -> str:
        held = (f", {PARAMETERS[name]} = {brief(value)}" for name, value in self.fixed.items())
        return self.law.title + "".join(held)

    def intervals(self, method: str = "wald", *, level: float = 0.95) -> Table:
        """A row per estimated parameter, with columns estimate, se, low and high.

        "wald" is symmetric; "log" is symmetric in log θ (logit p; μ itself); "sidak" widens Wald's
        to hold jointly; "profile" inverts the likelihood-ratio test; "exact" is for the
        exponential under type II censoring.
        """
        check_option("method", method, intervals.METHODS)
        level, limits = as_level(level), intervals.METHODS[method]
        rows = [(self.params[n], self.se[n], *limits(self, n, level)) for n in self.free]
        table = Table(rows, index=self.free, columns=["estimate", "se", "low", "high"])
        return table.rename_axis("parameter")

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

    def __repr__(self) -> str:
        return "\n".join(self._lines() + [repr(self.intervals())] * bool(self.free))

    def _repr_html_(self) -> str:
        table = self.intervals()._repr_html_() if self.free else ""
        return f"<p>{'<br>'.join(map(escape, self._lines()))}</p>{table}"

    def _lines(self) -> list[str]:
        return [
            f"{self.title}. {self.data.describe()}.",
            f"Log-verossimilhança: {number(self.loglik)}. AIC: {number(self.aic)}.",
            "Limites de Wald de 95%." if self.free else "Nenhum parâmetro foi estimado.",
        ]

    def _delta(self, quantity: Callable[[Any], Values]) -> tuple[Values, Values]:
        """A function of the law and its variance gᵀVg, with g by central differences."""
        with np.errstate(all="ignore"):
            value = np.asarray(quantity(self.distribution))
            gradient = np.zeros((*value.shape, len(self.free)))
            for index, name in enumerate(self.free):
                at = self.params[name]
                step = 1e-5 * (self.se[name] if name == "mu" else min(self.se[name], at))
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
        if name != "mu":
            limits = np.clip(limits, 1e-300, 1 - 1e-16 if name == "p" else np.inf)
        ends = [replace(self.distribution, **{name: limit}).survival(t) for limit in limits]
        return np.minimum(*ends), np.maximum(*ends)
