"""The likelihood of two latent risks, and the rule that says which maximum is the estimate.

ℓ = Σ δ·log(h₁ + h₂) − H₁ − H₂ has no global maximum: a component that narrows onto the largest
time drives it to infinity. The estimate is the highest local maximum, from twelve fixed starts,
whose steeper component accounts for at least three events.

Component j has (t/scale)^shape = exp(a + b·y), with y = β̂·log(t/t_max) and β̂ the shape of the
one-component fit. θ = (a₁, b₁, a₂, b₂) is then unchanged by t → c·t^k.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any, TypeAlias

import numpy as np

from survlib.core.arguments import Array
from survlib.likelihood.base import Likelihood, symmetric, vector
from survlib.likelihood.location_scale import location_scale
from survlib.likelihood.newton import Derivatives, Maximum, Rows, maximize
from survlib.likelihood.terms import extreme_value, logistic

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
_SIGNS = np.outer([1, 1, -1, -1], [1, 1, -1, -1])
_BLOCK = 2**14
"""Times worked on at once, so that the arrays stay in the processor's cache."""

Component: TypeAlias = Callable[[Array], tuple[Array, Array, Array | None]]
"""From e^z: H, k = dH/dz, and r = d(log k)/dz, or None where that is 1."""


def weibull(power: Array) -> tuple[Array, Array, None]:
    return power, power, None


def log_logistic(power: Array) -> tuple[Array, Array, Array]:
    total = 1 + power
    survival = 1 / total
    return np.log(total), power * survival, survival


class TwoRiskLikelihood(Likelihood):
    """Row 12·i + s of a call is start s of sample i."""

    why_not = (
        "os dados não mostram um segundo risco. Nenhum máximo local supera o ajuste de um só "
        f"componente e atribui ao menos {FEWEST_EVENTS} eventos ao risco mais íngreme."
    )
    free = np.ones(4, dtype=bool)

    def __init__(
        self, component: Component, time: Array, event: Array, fixed: dict[str, float]
    ) -> None:
        terms = extreme_value if component is weibull else logistic
        one = location_scale(terms, ["shape", "scale"], time, event, fixed)
        single = one.maximum()
        self.single_loglik = single.value
        self.shape = np.where(single.converged, one.parameters(single.theta)["shape"][0], np.nan)
        self.component, self.top, self.events = component, time.max(axis=1), event.sum(axis=1)
        self.event, log_time = event.astype(float), np.log(time)
        self.y = np.maximum(self.shape[:, None] * (log_time - np.log(self.top)[:, None]), -1e6)
        self.constant = self.events * np.log(self.shape) - np.sum(log_time, axis=1, where=event)
        self.sample = np.arange(len(time)).repeat(len(STARTS))
        plans = np.tile(STARTS, (len(time), 1))
        self.start = np.concatenate([*self._in_blocks(self._starts, plans, self.sample)])

    def _in_blocks(self, work: Callable[..., Any], rows: Array, samples: Array) -> Iterator[Any]:
        size = max(_BLOCK // self.y.shape[1], 1)
        return (work(rows[i : i + size], samples[i : i + size]) for i in range(0, len(rows), size))

    def _starts(self, plans: Array, samples: Array) -> Array:
        """Each a makes ΣH its component's share of the events, by Newton's method on log ΣH."""
        b, share = plans.T[:2], plans[:, 2]
        target = self.events[samples] * np.array([1 - share, share])
        power = np.exp(np.maximum(b[..., None] * self.y[samples], -300))
        a = np.log(target / power.sum(axis=2))
        for _ in range(0 if self.component is weibull else 2):
            depth, k, _ = self.component(power * np.exp(a)[..., None])
            total = depth.sum(axis=2)
            a += np.log(target / total) * total / k.sum(axis=2)
        return vector(a[0], b[0], a[1], b[1])

    def __call__(self, theta: Array, rows: Rows) -> Derivatives:
        blocks = self._in_blocks(self._derivatives, theta, self.sample[rows])
        value, gradient, hessian, events = map(np.concatenate, zip(*blocks, strict=True))
        # A flat function stops the solver, where going on could only end in a rejected point.
        b = theta[:, 1::2]
        lost = (b.max(axis=1) > STEEPEST) | (events.min(axis=1) < 0.01)
        lost |= np.abs(b[:, 0] / b[:, 1] - 1) < 1e-3
        gradient[lost], hessian[lost] = 0, 0
        return np.where(b.min(axis=1) > 0, value, np.nan), gradient, hessian

    def _derivatives(self, theta: Array, samples: Array) -> tuple[Array, Array, Array, Array]:
        """Also the events of each component. Arrays are (component, problem, observation).

        With u = log(b·k), and w the share of each component in the hazard, log(h₁ + h₂) has
        gradient Σ w·∇u and Hessian Σ w·∇²u + w₁w₂·(∇u₁ − ∇u₂)(∇u₁ − ∇u₂)ᵀ.
        """
        y, event = self.y[samples], self.event[samples]
        a, b = theta.T[0::2, :, None], theta.T[1::2, :, None]
        z = b * y
        z += a
        depth, k, r = self.component(np.exp(np.maximum(z, -300, out=z), out=z))
        w = b * k
        hazard = w[0] + w[1]
        w *= event / hazard
        events = w.sum(axis=2)
        value = np.vecdot(event, np.log(hazard)) - depth.sum(axis=(0, 2)) + self.constant[samples]

        slope, bend = (w - k, k) if r is None else (w * r - k, (w + 1) * k * r)
        gradient = np.empty((2, 2, len(y)))
        gradient[:, 0], gradient[:, 1] = slope.sum(axis=2), np.vecdot(slope, y) + events / b[..., 0]

        root = np.sqrt(w[0] * w[1])
        spread = np.empty((2, 2, *y.shape))
        spread[:, 0] = root if r is None else root * r
        np.multiply(spread[:, 0], y, out=spread[:, 1])
        spread[:, 1] += root / b
        spread = spread.reshape(4, *y.shape)
        hessian = np.vecdot(spread[:, None], spread[None]).T * _SIGNS
        bend_y = bend * y
        in_bb = np.vecdot(bend_y, y) + events / b[..., 0] ** 2
        own = symmetric(bend.sum(axis=2), bend_y.sum(axis=2), in_bb)
        hessian[:, :2, :2] -= own[: len(y)]
        hessian[:, 2:, 2:] -= own[len(y) :]
        return value, gradient.reshape(4, -1).T, hessian, events.T

    def maximum(self) -> Maximum:
        """For each sample, the highest admissible end point, with the flatter component first."""
        ends = maximize(self, self.start, self.free)
        swapped = ends.theta[:, 1] > ends.theta[:, 3]
        order = [2, 3, 0, 1]
        ends.theta[swapped] = ends.theta[swapped][:, order]
        ends.hessian[swapped] = ends.hessian[swapped][:, order][:, :, order]

        good = ends.converged & (ends.value > self.single_loglik[self.sample] + 1e-6)
        seconds = self._in_blocks(self._second_events, ends.theta[good], self.sample[good])
        good[good] = np.concatenate([[], *seconds]) >= FEWEST_EVENTS
        heights = np.where(good, ends.value, -np.inf).reshape(-1, len(STARTS))
        best = heights.argmax(axis=1) + len(STARTS) * np.arange(len(heights))
        return Maximum(ends.theta[best], ends.value[best], ends.hessian[best], good[best])

    def _second_events(self, theta: Array, samples: Array) -> Array:
        """Σ δ·h₂/(h₁ + h₂)."""
        a, b = theta.T[0::2, :, None], theta.T[1::2, :, None]
        first, second = b * self.component(np.exp(np.maximum(a + b * self.y[samples], -300)))[1]
        return np.vecdot(self.event[samples], second / (first + second))

    def parameters(self, theta: Array) -> dict[str, tuple[Array, Array]]:
        found = {}
        for j, place in enumerate(np.eye(4).reshape(2, 2, 4)):
            a, b = theta[:, 2 * j], theta[:, 2 * j + 1]
            shape = self.shape * b
            scale = self.top * np.exp(-a / shape)
            found[f"shape{j + 1}"] = shape, vector(0, self.shape) @ place
            found[f"scale{j + 1}"] = scale, vector(-scale / shape, scale * a / (shape * b)) @ place
        return found
