"""The quick case of two latent risks, and the rule that says which maximum is the estimate.

ℓ = Σ δ·log(h₁ + h₂) − H₁ − H₂ has no global maximum: a component that narrows onto the largest
time drives it to infinity. The estimate is the highest local maximum, from twelve fixed starts,
whose steeper component accounts for at least three events.

Component j has (t/scale)^shape = e^z for z = aⱼ + bⱼ·y, with y = β̂·log(t/t_max) and β̂ the shape of
the one-component fit. θ = (a₁, b₁, a₂, b₂) is then unchanged by t → c·t^k.
"""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from survlib.core.arguments import ROUNDING, Array
from survlib.core.chunks import chunks
from survlib.data.rows import Rows
from survlib.distributions.continuous import Weibull
from survlib.distributions.poly_hazard import TwoRisks
from survlib.likelihood.base import Named, solve
from survlib.likelihood.censored import CensoredLikelihood
from survlib.likelihood.location_scale import LocationScale
from survlib.likelihood.newton import (
    ALL,
    Derivatives,
    Maximum,
    Problems,
    highest,
    maximize_from_each,
)

FEWEST_EVENTS = 3
STEEPEST = 1000
STARTS = np.array(
    [
        (0.7, 1.5, 0.5),
        (0.6, 3, 0.5),
        (0.8, 3, 0.15),
        (0.7, 8, 0.3),
        (0.9, 8, 0.08),
        (0.8, 20, 0.15),
        (0.9, 20, 0.04),
        (0.9, 60, 0.06),
        (1, 150, 0.03),
        (0.3, 1.2, 0.9),
        (0.15, 1.1, 0.97),
        (0.4, 2, 0.75),
    ]
)
"""b₁, b₂ and the share of the events that the second component takes."""
_SIGNS = np.array([1.0, -1.0]).reshape(2, 1, 1)
_SWAPPED = [2, 3, 0, 1]


class _Components(NamedTuple):
    """Arrays (component, problem, row). In the time scale y, the hazard is b·dH/dz."""

    H: Array
    slope: Array
    """dH/dz."""
    growth: Array | float
    """d(log slope)/dz."""


class TwoRiskLikelihood(CensoredLikelihood):
    """For right-censored rows only."""

    free = np.ones(4, dtype=bool)

    def __init__(self, family: type[TwoRisks], rows: Rows) -> None:
        super().__init__(family, rows)
        self.component, self.single = family.family, solve(LocationScale(family.family, rows, {}))
        self.shape, self.last_time = self.single.params["shape"], rows.time.max(axis=1)
        self.event, self.events = rows.event.astype(float), rows.event.sum(axis=1)
        y = self.shape[:, None] * np.log(rows.time / self.last_time[:, None])
        self.y = np.maximum(y, -1e6)  # a censoring at 0
        log_times = np.sum(np.log(rows.time), axis=1, where=rows.event)
        self.constant = self.events * np.log(self.shape) - log_times  # from y back to t
        self.starts = self._starts()
        self.start = self.starts[:, 0]

    def __call__(self, theta: Array, samples: Problems = ALL) -> Derivatives:
        return self._derivatives(theta, samples)[0]

    def _derivatives(self, theta: Array, samples: Problems) -> tuple[Derivatives, Array]:
        """Also the events that each component accounts for, Σ δ·hⱼ/(h₁ + h₂).

        With wⱼ = hⱼ/(h₁ + h₂) and gⱼ the gradient of log hⱼ, log(h₁ + h₂) has the gradient
        Σ wⱼ·gⱼ, and the Hessian Σ wⱼ·∇gⱼ + w₁w₂·(g₁ − g₂)(g₁ − g₂)ᵀ.
        """
        y, event, b = self.y[samples], self.event[samples], theta.T[1::2]
        H, slope, growth = self._components(theta, y)
        h = b[..., None] * slope
        total = h[0] + h[1]
        loglik = np.vecdot(event, np.log(total)) - H.sum(axis=(0, 2)) + self.constant[samples]
        w = h * (event / total)
        events = w.sum(axis=2)

        in_z = w * growth - slope
        score = np.empty_like(theta)
        score.T[0::2], score.T[1::2] = in_z.sum(axis=2), np.vecdot(in_z, y) + events / b

        root = np.sqrt(w[0] * w[1]) * _SIGNS
        gap = np.empty((4, *y.shape))  # √(w₁w₂)·(g₁ − g₂)
        gap[0::2] = root * growth
        gap[1::2] = gap[0::2] * y + root / b[..., None]
        information = -np.vecdot(gap[:, None], gap)
        bend = slope if self.component is Weibull else (w + 1) * slope * growth
        own = np.einsum("jajbm->abjm", information.reshape(2, 2, 2, 2, -1))  # a view of two blocks
        bend_y = bend * y
        own[0, 0] += bend.sum(axis=2)
        own[0, 1] += bend_y.sum(axis=2)
        own[1, 0] = own[0, 1]
        own[1, 1] += np.vecdot(bend_y, y) + events / b**2
        return Derivatives(
            np.where(b.min(axis=0) > 0, loglik, np.nan), score, information.T
        ), events

    def _components(self, theta: Array, y: Array) -> _Components:
        a, b = theta.T[0::2, :, None], theta.T[1::2, :, None]
        power = np.exp(np.maximum(a + b * y, -300))
        if self.component is Weibull:
            return _Components(power, power, 1.0)
        survival = 1 / (1 + power)
        return _Components(-np.log(survival), power * survival, survival)

    def _starts(self) -> Array:
        """Each a makes ΣH its component's share of the events, by Newton's method on log ΣH."""
        starts = np.zeros((len(self.y), len(STARTS), 4))
        starts[..., 1::2] = STARTS[:, :2]
        theta, sample = starts.reshape(-1, 4), np.arange(len(self.y)).repeat(len(STARTS))
        share = np.tile(STARTS[:, 2], len(self.y))
        target = self.events[sample] * np.array([1 - share, share])
        refinements = 0 if self.component is Weibull else 2  # for it, the first a is exact
        for part in chunks(len(theta), self.y.shape[1]):
            own, y = theta[part], self.y[sample[part]]
            power = np.exp(np.maximum(own.T[1::2, :, None] * y, -300))
            own.T[0::2] = np.log(target[:, part] / power.sum(axis=2))
            for _ in range(refinements):
                H, slope, _ = self._components(own, y)
                total = H.sum(axis=2)
                own.T[0::2] += np.log(target[:, part] / total) * total / slope.sum(axis=2)
        return starts

    def _in_chunks(self, theta: Array, samples: Array) -> tuple[Derivatives, Array]:
        parts = chunks(len(theta), self.y.shape[1])
        each, events = zip(*(self._derivatives(theta[p], samples[p]) for p in parts), strict=True)
        return Derivatives(*map(np.concatenate, zip(*each, strict=True))), np.concatenate(
            events, axis=1
        )

    def _until_hopeless(self, theta: Array, samples: Array) -> Derivatives:
        """A climb is given up where a component is a spike, has no events, or equals the other."""
        here, events = self._in_chunks(theta, samples)
        b1, b2 = theta.T[1::2]
        is_spike, is_twin = np.maximum(b1, b2) > STEEPEST, np.abs(b1 / b2 - 1) < 1e-3
        return here.stopped(is_spike | is_twin | (events.min(axis=0) < 0.01))

    def maximum(self) -> Maximum:
        """For each sample, the highest admissible end, with the flatter component first."""
        ends = maximize_from_each(self._until_hopeless, self.starts, self.free)
        swap = ends.theta[:, 1] > ends.theta[:, 3]
        ends.theta[swap] = ends.theta[swap][:, _SWAPPED]
        ends.information[swap] = ends.information[swap][:, _SWAPPED][:, :, _SWAPPED]

        sample = np.arange(len(self.y)).repeat(len(STARTS))
        good = ends.converged & (ends.loglik > self.single.loglik[sample] + 1e-6)
        _, (_, steeper_events) = self._in_chunks(ends.theta[good], sample[good])
        good[good] = steeper_events >= FEWEST_EVENTS
        admissible = replace(ends, converged=good)
        return highest(admissible, np.where(good, ends.loglik, -np.inf), len(STARTS))

    def parameters(self, theta: Array, samples: Problems = ALL) -> Named:
        params = {}
        for j, a, b in zip("12", theta.T[0::2], theta.T[1::2], strict=True):
            params[f"shape{j}"] = shape = self.shape[samples] * b
            params[f"scale{j}"] = self.last_time[samples] * np.exp(-a / shape)
        return params

    def why_not(self, end: Maximum) -> str:
        return (
            "os dados não mostram um segundo risco. Nenhum máximo local supera o ajuste de um só "
            f"componente e atribui ao menos {FEWEST_EVENTS} eventos ao risco mais íngreme. "
            f"Use sl.{self.component.__name__}. {tied_at_the_top(self.rows)}"
        ).rstrip()


def tied_at_the_top(rows: Rows) -> str:
    """A caution for a sample whose second risk would be a spike on the largest time; or nothing."""
    tied = int(np.sum(rows.event & (rows.time >= rows.time.max() * (1 - ROUNDING))))
    if tied < FEWEST_EVENTS:
        return ""
    return (
        f"Atenção: há {tied} eventos empatados no maior tempo. Um segundo risco concentrado ali "
        "não tem estimativa finita, e um só componente pode se ajustar mal: confira o gráfico."
    )
