"""The likelihood of the Lomax law, which need not have a maximum."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from survlib.core.arguments import Array
from survlib.likelihood.base import Likelihood, symmetric, vector
from survlib.likelihood.newton import Derivatives, Maximum, Rows


class LomaxLikelihood(Likelihood):
    """ℓ = d·log(α/β) − Σ(α + δ)·log(1 + t/β), in θ = (log α, log(β/mean time)).

    It is not concave, so the start is the best point of a grid over β.
    """

    why_not = (
        "a verossimilhança cresce sem parar quando a forma e a escala aumentam juntas, e nesse "
        "limite a Lomax vira uma exponencial. Os dados não indicam risco decrescente: use "
        "sl.Exponential."
    )

    def __init__(self, time: Array, event: Array, fixed: dict[str, float]) -> None:
        self.unit = time.mean(axis=1)
        self.time, self.event, self.events = time / self.unit[:, None], event, event.sum(axis=1)
        self.free = np.array(["shape" not in fixed, "scale" not in fixed])
        self.start = self._best_on_grid(fixed)
        at_zero = (event & (time == 0)).any(axis=1)
        if at_zero.any() and self.free[1]:
            self.why_not = (
                "com um evento em t = 0, a verossimilhança cresce sem limite quando a escala "
                'tende a zero. Fixe a escala, com fixed={"scale": ...}, ou use outro modelo.'
            )
            self.start[at_zero & self.free[0]] = np.nan

    def _best_on_grid(self, fixed: dict[str, float]) -> Array:
        if "scale" in fixed:
            grid = np.log(fixed["scale"] / self.unit)[None]
        else:
            least = np.min(self.time, axis=1, where=self.time > 0, initial=1)
            most = self.time.max(axis=1) * fixed.get("shape", 1)
            grid = np.linspace(np.log(least) - 4, np.log(most) + 6, 24)
        points, values = [], []
        for log_scale in grid:
            depth = np.log1p(self.time / np.exp(log_scale)[:, None])
            shape = fixed.get("shape", self.events / depth.sum(axis=1))
            points.append(vector(np.log(shape), log_scale))
            lost = shape * depth.sum(axis=1) + np.sum(depth, axis=1, where=self.event)
            values.append(self.events * (np.log(shape) - log_scale) - lost)
        return np.array(points)[np.argmax(values, axis=0), np.arange(len(self.time))]

    def __call__(self, theta: Array, rows: Rows) -> Derivatives:
        shape, d = np.exp(theta[:, 0]), self.events[rows]
        x = self.time[rows] / np.exp(theta[:, 1:])
        weight, depth, share = shape[:, None] + self.event[rows], np.log1p(x), x / (1 + x)
        value = d * (theta[:, 0] - theta[:, 1] - np.log(self.unit[rows])) - np.vecdot(weight, depth)
        total = shape * depth.sum(axis=1)
        gradient = vector(d - total, np.vecdot(weight, share) - d)
        hessian = symmetric(-total, shape * share.sum(axis=1), -np.vecdot(weight, share / (1 + x)))
        return value, gradient, hessian

    def parameters(self, theta: Array) -> dict[str, tuple[Array, Array]]:
        shape, scale = np.exp(theta[:, 0]), self.unit * np.exp(theta[:, 1])
        return {"shape": (shape, vector(shape, 0)), "scale": (scale, vector(0, scale))}

    def maximum(self) -> Maximum:
        """The maximum must also beat the exponential, at the edge of the parameter space."""
        top = super().maximum()
        if not self.free.all():
            return top
        d, total_time = self.events, self.unit * self.time.shape[1]
        exponential = d * np.log(d / total_time) - d
        return replace(top, converged=top.converged & (top.value > exponential + 1e-9 * d))
