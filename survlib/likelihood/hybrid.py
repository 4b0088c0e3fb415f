"""The likelihood of the hybrid intensity, for recurrent events."""

from __future__ import annotations

import numpy as np
from scipy.special import hyp1f1

from survlib.core.arguments import Array
from survlib.data.rows import Rows
from survlib.distributions.hybrid import HybridIntensity
from survlib.likelihood.base import Likelihood, Named, well_determined
from survlib.likelihood.newton import ALL, Derivatives, Maximum, Problems

_ALONG_TIME = np.array([0.0, 1.0, 0.0])


class HybridLikelihood(Likelihood):
    """ℓ = Σ θ·z(tᵢ) − ∫ exp(θ·z(t)) dt for z = (1, t, N(t−)), which is concave.

    The integral is a sum over the rows, along each of which N is constant. Time and count are
    divided by their largest values, and θ is multiplied by them.
    """

    def __init__(self, rows: Rows, fixed: dict[str, float]) -> None:
        assert rows.entry is not None
        assert rows.previous is not None
        ones, names = np.ones_like(rows.time), HybridIntensity.names()
        at_exit = np.stack([ones, rows.time, rows.previous], axis=-1)
        self.units = at_exit.max(axis=1)
        self.units[:, 2] = np.maximum(self.units[:, 2], 1)
        self.at_entry = np.stack([ones, rows.entry, rows.previous], axis=-1) / self.units[:, None]
        self.at_events = np.sum(at_exit, axis=1, where=rows.event[..., None]) / self.units
        self.length = rows.time - rows.entry

        self.free = np.array([name not in fixed for name in names])
        self.start = self.units * [fixed.get(name, 0.0) for name in names]
        if self.free[0]:  # the α at which as many events are expected as were seen
            expected = self._moments(self.start, ALL)[0].sum(axis=1)
            self.start[:, 0] = np.log(self.at_events[:, 0] / expected)

    def __call__(self, theta: Array, samples: Problems = ALL) -> Derivatives:
        mass, first, second = self._moments(theta, samples)
        z, observed = self.at_entry[samples], self.at_events[samples]  # z(t) = z + u·_ALONG_TIME
        expected = np.einsum("ms,msi->mi", mass, z) + np.outer(first.sum(axis=1), _ALONG_TIME)
        cross = np.einsum("ms,msi,j->mij", first, z, _ALONG_TIME)
        information = np.einsum("ms,msi,msj->mij", mass, z, z) + cross + cross.mT
        information[:, 1, 1] += second.sum(axis=1)
        loglik = np.vecdot(theta, observed) - mass.sum(axis=1)
        return Derivatives(loglik, observed - expected, information)

    def _moments(self, theta: Array, samples: Problems) -> list[Array]:
        """∫ u^k·λ along each row for k = 0, 1, 2, with u the scaled time since its entry.

        ∫₀¹ v^k·e^(xv) dv is ₁F₁(k + 1; k + 2; x)/(k + 1), which stays accurate as β → 0.
        """
        width = self.length[samples] / self.units[samples, 1:2]
        base = np.exp(np.vecdot(self.at_entry[samples], theta[:, None])) * self.length[samples]
        x = np.nan_to_num(theta[:, 1:2] * width).clip(-1e9, 800)  # it is slow far beyond overflow
        return [base * width**k * hyp1f1(k + 1, k + 2, x) / (k + 1) for k in range(3)]

    def parameters(self, theta: Array, samples: Problems = ALL) -> Named:
        return dict(zip(HybridIntensity.names(), (theta / self.units[samples]).T, strict=True))

    def maximum(self) -> Maximum:
        return well_determined(super().maximum(), self.free)

    def why_not(self, end: Maximum) -> str:
        return (
            "há eventos de menos para separar os efeitos do tempo e da contagem. Fixe um deles, "
            'como em fixed={"gamma": 0}, ou os dois.'
        )
