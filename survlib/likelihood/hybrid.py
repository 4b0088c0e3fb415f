"""The likelihood of the hybrid intensity, for recurrent events."""

from __future__ import annotations

import numpy as np
from scipy.special import hyp1f1

from survlib.core.arguments import Array
from survlib.likelihood.base import Likelihood, vector, well_determined
from survlib.likelihood.newton import Derivatives, Maximum, Rows

_NAMES = ("alpha", "beta", "gamma")


class HybridLikelihood(Likelihood):
    """ℓ = Σ θ·z(tᵢ) − ∫ exp(θ·z(t)) dt for z = (1, t, N(t−)), which is concave.

    The integral is a sum over stretches, from `start` to `time`, in which N is `count`. Time and
    count are divided by their largest values, and θ is multiplied by them.
    """

    why_not = (
        "há eventos de menos para separar os efeitos do tempo e da contagem. Fixe um deles, como "
        'em fixed={"gamma": 0}, ou os dois.'
    )

    def __init__(
        self, time: Array, event: Array, fixed: dict[str, float], start: Array, count: Array
    ) -> None:
        self.units = vector(1, time.max(axis=1), np.maximum(count.max(axis=1), 1))
        self.at_start = vector(1, start, count) / self.units[:, None]
        self.length = time - start
        self.width = self.length / self.units[:, 1:2]
        self.at_events = np.sum(vector(1, time, count) * event[..., None], axis=1) / self.units
        self.free = np.array([name not in fixed for name in _NAMES])
        self.start = self.units * [fixed.get(name, 0.0) for name in _NAMES]
        if self.free[0]:  # the α at which as many events are expected as were seen
            expected = self._moments(self.start, slice(None))[0].sum(axis=1)
            self.start[:, 0] = np.log(self.at_events[:, 0] / expected)

    def _moments(self, theta: Array, rows: Rows) -> list[Array]:
        """∫ u^k·λ over each stretch for k = 0, 1, 2, with u the scaled time since its start.

        ∫₀¹ v^k·e^(xv) dv is ₁F₁(k + 1; k + 2; x)/(k + 1), which stays accurate as β → 0.
        """
        width = self.width[rows]
        base = np.exp(np.vecdot(self.at_start[rows], theta[:, None])) * self.length[rows]
        x = np.nan_to_num(theta[:, 1:2] * width).clip(-1e9, 800)  # it is slow far beyond overflow
        return [base * width**k * hyp1f1(k + 1, k + 2, x) / (k + 1) for k in range(3)]

    def __call__(self, theta: Array, rows: Rows) -> Derivatives:
        mass, first, second = self._moments(theta, rows)
        z, along = self.at_start[rows], np.array([0.0, 1.0, 0.0])  # z(t) = z + u·along
        total = np.einsum("ms,msi->mi", mass, z) + first.sum(axis=1)[:, None] * along
        cross = np.einsum("ms,msi,j->mij", first, z, along)
        information = np.einsum("ms,msi,msj->mij", mass, z, z) + cross + cross.mT
        information[:, 1, 1] += second.sum(axis=1)
        value = np.vecdot(theta, self.at_events[rows]) - mass.sum(axis=1)
        return value, self.at_events[rows] - total, -information

    def parameters(self, theta: Array) -> dict[str, tuple[Array, Array]]:
        values = theta / self.units
        return {name: (values[:, j], np.eye(3)[j] / self.units) for j, name in enumerate(_NAMES)}

    def maximum(self) -> Maximum:
        return well_determined(super().maximum(), self.free)
