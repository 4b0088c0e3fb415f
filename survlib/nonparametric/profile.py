"""The profile likelihood of S(t) under interval censoring, and the limits that it gives.

ℓ(s) is the highest log-likelihood of the curves with S(t) = s. It is concave, and the limits are
the two values of s at which it is z²/2 below Turnbull's maximum.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from survlib.core.arguments import Array
from survlib.core.errors import warn
from survlib.nonparametric import innermost
from survlib.nonparametric.risk_sets import count_upto
from survlib.nonparametric.runs import Runs

if TYPE_CHECKING:
    from survlib.nonparametric.turnbull import IntervalCurve

_TOLERANCE = 1e-8
"""For ℓ/n, and for a limit."""


@dataclass(eq=False, kw_only=True)
class Profile:
    """ℓ(s) at one time t. Each maximisation starts from the `mass` at which the last one ended."""

    runs: Runs
    weight: Array
    n: int
    held: int
    """How many stretches come up to t. They share the mass 1 − s, and the others share s."""
    mass: Array
    top: float
    """The maximum of ℓ."""
    best: float
    """An s at which ℓ has that maximum."""

    def deviance(self, s: float) -> tuple[float, float]:
        """2·(ℓ̂ − ℓ(s)), and its derivative in s."""
        # A little mass everywhere: EM cannot revive a zero, nor divide by one.
        mass = self._with_survival(self.mass + 1e-3 / len(self.mass) / self.n, s)
        tolerance = max(_TOLERANCE, 1e-14 / min(s, 1 - s))  # a small P is a difference of large F's
        for _ in range(innermost.MOST_STEPS):
            slope = innermost.slopes(mass, self.runs, self.weight)
            early, late = slope[: self.held].max(), slope[self.held :].max()
            if (1 - s) * early + s * late - 1 < tolerance:  # the most that ℓ/n could yet rise
                break
            mass = self._with_survival(mass * slope, s)
            mass = innermost.minorant_step(mass, self.runs, self.weight, self.held)
        else:
            warn(innermost.UNFINISHED)
        self.mass = mass
        loglik = self.n * self.weight @ np.log(self.runs.sum_for_each_row(mass))
        return max(2 * (self.top - loglik), 0), 2 * self.n * (early - late)

    def limit(self, z: float, edge: float) -> float:
        """Where √deviance reaches z, going from the best s towards `edge`, which is 0 or 1.

        That root is nearly straight in s, so Newton's steps are few. One that would leave the
        bracket gives way to a step towards its outer end.
        """
        inside, outside = self.best, edge
        s = inside + (edge - inside) / math.sqrt(self.n + 1)
        while abs(outside - inside) > 10 * _TOLERANCE:
            deviance, derivative = self.deviance(s)
            root = math.sqrt(deviance)
            inside, outside = (s, outside) if root < z else (inside, s)
            step = (z - root) * 2 * root / derivative if root > 1e-3 and derivative else math.inf
            if abs(root - z) < 1e-4 and abs(step) < 1e-5:  # what remains is the step's square
                return min(max(s + step, 0), 1)
            if min(inside, outside) + _TOLERANCE < s + step < max(inside, outside) - _TOLERANCE:
                s += step
            else:
                s = inside + (0.9 if outside == edge else 0.5) * (outside - inside)
        return outside

    def _with_survival(self, mass: Array, s: float) -> Array:
        early, late = mass[: self.held], mass[self.held :]
        return np.append((1 - s) * _shares(early), s * _shares(late))


def profile_at(curve: IntervalCurve, t: float) -> Profile:
    """Holding S(t) can send mass to just before t or just after it.

    Two more rows, (0, t] and (t, ∞), add those stretches, and stay out of the likelihood.
    """
    left, right = np.append(curve.data.left, [0, t]), np.append(curve.data.right, [t, np.inf])
    _, ends, first, stop = innermost.stretches(left, right)
    runs, weight = innermost.distinct_runs(first[:-2], stop[:-2], len(ends))
    held = int(first[-1])
    place = count_upto(ends, curve.right) - 1  # of each of the curve's own stretches
    mass = np.bincount(place, curve.mass, len(ends))
    return Profile(
        runs=runs,
        weight=weight,
        n=len(curve.data),
        held=held,
        mass=mass,
        top=curve.loglik,
        best=min(float(mass[held:].sum()), 1),
    )


def _shares(mass: Array) -> Array:
    """Equal ones if no row reaches these stretches, so that EM has emptied them."""
    total = mass.sum()
    return mass / total if total > 0 else np.full(len(mass), 1 / len(mass))
