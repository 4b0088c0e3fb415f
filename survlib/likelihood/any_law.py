"""The general likelihood of a family that only declares its parameters, its h and H, and starts."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from survlib.core.arguments import Array
from survlib.data.rows import Rows
from survlib.distributions.continuous import Exponential, Weibull
from survlib.distributions.continuous_law import ContinuousFamily
from survlib.distributions.parameters import REAL
from survlib.likelihood.base import Named, solve, well_determined
from survlib.likelihood.censored import CensoredLikelihood
from survlib.likelihood.location_scale import LocationScale
from survlib.likelihood.newton import (
    ALL,
    Derivatives,
    Maximum,
    Problems,
    block,
    highest,
    maximize_from_each,
)

_FLAT = 1e-8
"""Per event, a curvature that numerical derivatives can barely tell from zero."""
_LARGEST_LINK = 300
_LIMITS = {-np.inf: "−∞", 0: "zero", 1: "1", np.inf: "+∞"}


class AnyLaw(CensoredLikelihood):
    """θ is each parameter's link, such as its logarithm, less that of the first start.

    The estimate is the highest end of the climbs, provided that it is a peak.
    """

    def __init__(self, family: type[ContinuousFamily], rows: Rows, fixed: dict[str, float]) -> None:
        super().__init__(family, rows)
        self.declared, self.events = family._declared(), rows.event.sum(axis=1)
        self.free = np.array([name not in fixed for name in self.declared])

        exponential, weibull = _simple_fits(rows)
        starts = [law.params | fixed for law in family._starts(exponential, weibull)]
        links = np.empty((len(rows.time), len(starts), len(self.free)))
        self.unit = np.ones_like(links[:, 0])
        for j, (name, parameter) in enumerate(self.declared.items()):
            for s, start in enumerate(starts):
                links[:, s, j] = parameter.domain.link(start[name])
            if parameter.per_time:
                self.unit[:, j] = 1 / _typical_time(rows)
        self.origin = links[:, 0]
        self.starts = (links - self.origin[:, None]) / self.unit[:, None]
        self.start = self.starts[:, 0]

    def _links(self, theta: Array, samples: Problems) -> Array:
        return self.origin[samples] + self.unit[samples] * theta

    def parameters(self, theta: Array, samples: Problems = ALL) -> Named:
        pairs = zip(self.declared.items(), self._links(theta, samples).T, strict=True)
        return {name: parameter.domain.inverse(link) for (name, parameter), link in pairs}

    def maximum(self) -> Maximum:
        ends = maximize_from_each(self._until_hopeless, self.starts, self.free)
        ends = replace(ends, loglik=np.where(np.isfinite(ends.loglik), ends.loglik, np.nan))
        # Of two climbs to one peak, one may have stalled on it a rounding error higher.
        top = highest(ends, ends.loglik + 1e-9 * ends.converged, self.starts.shape[1])
        return well_determined(top, self.free, _FLAT * self.events)

    def _until_hopeless(self, theta: Array, samples: Problems) -> Derivatives:
        """A climb is given up where ℓ has levelled off, or a parameter has gone too far."""
        here = self(theta, samples)
        if not self.free.any():
            return here
        information = np.nan_to_num(block(here.information, self.free))
        least = _FLAT * np.maximum(self.events[samples], 1)
        is_level = np.abs(here.score).max(axis=1) < 100 * least
        is_flat = np.abs(np.linalg.eigvalsh(information)).min(axis=1) < least
        return here.stopped((is_level & is_flat) | self._too_far(theta, samples).any(axis=1))

    def _too_far(self, theta: Array, samples: Problems = ALL) -> Array:
        """Which estimated parameters have passed their `most`, or what a float's square holds."""
        most = [p.most if p.domain is REAL else _LARGEST_LINK for p in self.declared.values()]
        return self.free & (np.abs(self._links(theta, samples)) > most)

    def why_not(self, end: Maximum) -> str:
        if np.isnan(end.loglik[0]):
            return "a verossimilhança é pequena demais para o computador. Confira fixed=."
        (travelled,), (is_running,) = end.theta, self._too_far(end.theta)
        if not is_running.any():
            is_running = np.abs(travelled) > max(2, np.abs(travelled).max() / 10)
        trends = []
        for j, (name, parameter) in enumerate(self.declared.items()):
            limit = parameter.domain.high if travelled[j] > 0 else parameter.domain.low
            if is_running[j]:
                trends.append(f"{name} tende a {_LIMITS[limit]}")
        why = "os dados não determinam todos os parâmetros"
        if trends:
            why = f"a verossimilhança continua a crescer quando {' e '.join(trends)}"
        return (
            f"{why}, até onde o computador consegue calcular. Use um modelo mais simples, ou fixe "
            "um parâmetro com fixed=."
        )


def _simple_fits(rows: Rows) -> tuple[Exponential, Weibull]:
    """Each sample's exponential and Weibull; where one has no estimate, a rough stand-in."""
    (mean,) = solve(LocationScale(Exponential, rows, {})).params.values()
    mean = np.where(np.isfinite(mean), mean, _typical_time(rows))
    shape, scale = solve(LocationScale(Weibull, rows, {})).params.values()
    found = np.isfinite(shape + scale) & ~rows.has_event_at_zero
    weibull = Weibull._many(shape=np.where(found, shape, 1), scale=np.where(found, scale, mean))
    return Exponential._many(scale=mean), weibull


def _typical_time(rows: Rows) -> Array:
    """The mean time of the events, or 1 where there is none."""
    time = rows.time if rows.right is None else np.where(rows.time > 0, rows.time, rows.right)
    mean = np.sum(time, axis=1, where=rows.event) / rows.event.sum(axis=1)
    return np.where(mean > 0, mean, 1.0)
