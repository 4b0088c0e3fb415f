"""Newton's method for many problems at once; a single fit is a batch of one."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

import numpy as np

from survlib.core.arguments import Array

_MOST_STEPS = 200
_TOLERANCE = 1e-6  # Newton squares the error, so after a step this small about 1e-12 is left
_LONGEST_STEP = 3.0


class Derivatives(NamedTuple):
    """For m problems of k parameters: ℓ (m,), the score U = ℓ′ (m, k), and I = −ℓ″ (m, k, k)."""

    loglik: Array
    score: Array
    information: Array

    def __add__(self, other: Derivatives) -> Derivatives:  # type: ignore[override]
        return Derivatives(*map(np.add, self, other))

    def __sub__(self, other: Derivatives) -> Derivatives:
        return Derivatives(*map(np.subtract, self, other))

    def take(self, problems: Array) -> Derivatives:
        return Derivatives(*(values.take(problems, axis=0) for values in self))

    def is_finite(self) -> Array:
        return np.isfinite(
            self.loglik + np.einsum("mi->m", self.score) + np.einsum("mij->m", self.information)
        )

    def stopped(self, hopeless: Array) -> Derivatives:
        """Flat for the problems in which going on is of no use, so that the solver gives up."""
        if not hopeless.any():
            return self
        score = np.where(hopeless[:, None], 0, self.score)
        information = np.where(hopeless[:, None, None], 0, self.information)
        return Derivatives(self.loglik, score, information)


Problems: TypeAlias = Array | slice
Objective: TypeAlias = Callable[[Array, Problems], Derivatives]
"""Takes θ (m, k) for the problems still being solved, and which problems those are."""
ALL = slice(None)


@dataclass(frozen=True, eq=False)
class Maximum:
    """Where each climb ended. It `converged` if U is zero there, and I positive definite."""

    theta: Array
    loglik: Array
    information: Array
    converged: Array

    def take(self, problems: Array) -> Maximum:
        return Maximum(*(values[problems] for values in vars(self).values()))


def maximize(
    objective: Objective, start: Array, free: Array, watched: Array | None = None
) -> Maximum:
    """Repeat θ ← θ + I⁻¹U from each row of `start`, in the coordinates marked `free`.

    A step is halved until ℓ rises by a small share of what the score promised (Armijo's rule).
    A problem that has finished is not evaluated again. A step is small if it hardly changes θ,
    nor any of the combinations θ·`watched`.
    """
    theta, best = start.copy(), objective(start, ALL)
    converged = best.is_finite() & ~free.any()
    climbing = np.flatnonzero(best.is_finite() & free.any())
    damping = np.ones(len(start))
    moving = ALL if free.all() else free
    for _ in range(_MOST_STEPS):
        if len(climbing) == 0:
            break
        here, trial = best.take(climbing), theta.take(climbing, axis=0)
        step, concave = _newton_step(here.score[:, moving], block(here.information, moving))
        size = _relative(step, trial[:, moving])
        if watched is not None:
            size = np.maximum(size, _relative(step @ watched[moving], trial @ watched))
        length = damping[climbing] / np.maximum(size / _LONGEST_STEP, 1)
        trial[:, moving] += length[:, None] * step
        there = objective(trial, ALL if len(climbing) == len(start) else climbing)

        promised = length * np.vecdot(here.score[:, moving], step)
        noise = 1e-12 * (1 + np.abs(here.loglik))
        rose = there.is_finite() & (there.loglik - here.loglik >= 1e-4 * promised - noise)
        moved = climbing[rose]
        for kept, new in zip((theta, *best), (trial, *there), strict=True):
            kept[moved] = new.compress(rose, axis=0)
        damping[climbing] = np.where(rose, 1, damping[climbing] / 2)

        converged[climbing] = concave & (size < _TOLERANCE)
        climbing = climbing[(size >= _TOLERANCE) & (damping[climbing] > 1e-9)]
    return Maximum(theta, best.loglik, best.information, converged)


def _relative(step: Array, value: Array) -> Array:
    return np.max(np.abs(step) / (1 + np.abs(value)), axis=1)


def block(information: Array, free: Array | slice) -> Array:
    """The rows and columns of the free coordinates."""
    return information[:, free][:, :, free]


def _newton_step(score: Array, information: Array) -> tuple[Array, Array]:
    """I⁻¹U, and whether ℓ is concave. Where it bends upward, the sign is turned so as to climb."""
    curvature, axes = np.linalg.eigh(information)
    along = np.einsum("mij,mi->mj", axes, score) / np.maximum(np.abs(curvature), 1e-100)
    return np.einsum("mij,mj->mi", axes, along), curvature[:, 0] > 0


def maximize_from_each(
    objective: Callable[[Array, Array], Derivatives], starts: Array, free: Array
) -> Maximum:
    """Climb from s starts (m, s, k) for each problem. Problem i ends in rows i·s to i·s + s − 1."""
    m, s, k = starts.shape
    problem = np.arange(m).repeat(s)
    return maximize(lambda theta, own: objective(theta, problem[own]), starts.reshape(-1, k), free)


def highest(ends: Maximum, height: Array, starts: int) -> Maximum:
    """Of each problem's ends, the one of greatest height."""
    by_problem = np.where(np.isnan(height), -np.inf, height).reshape(-1, starts)
    return ends.take(by_problem.argmax(axis=1) + starts * np.arange(len(by_problem)))
