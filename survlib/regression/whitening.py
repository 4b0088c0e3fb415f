"""Covariates made uncorrelated and of unit variance, which is how the solver sees them.

That finds collinear terms, and makes a flat direction of ℓ recognisable at any scale.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from survlib.core.arguments import Array
from survlib.core.chunks import chunks
from survlib.core.errors import DataError, FitError
from survlib.likelihood.base import Named, Solution
from survlib.regression.design import Design


@dataclass(frozen=True, eq=False)
class Whitened:
    """`x` has a row per term. Its coefficients are the first coordinates of θ."""

    design: Design
    x: Array
    back: Array
    """From those coefficients to the design's."""

    def beta(self, theta: Array) -> Array:
        return theta[:, : len(self.x)] @ self.back.T

    def coefficients(self, theta: Array) -> Named:
        return self.design.named(self.beta(theta))

    def check_finite(self, solution: Solution, others: Sequence[str], events: int) -> None:
        """Raise unless ℓ has a proper maximum, naming the terms along which it is flat.

        `others` names the remaining coordinates of θ.
        """
        free = solution.likelihood.free
        if not free.any():
            return
        curvature, axes = np.linalg.eigh(np.nan_to_num(solution.information))
        is_flat = curvature < 1e-9 * events
        if solution.found[0] and not is_flat.any():
            return
        is_flat[0] = True
        changes, p = np.zeros((len(free), is_flat.sum())), len(self.x)
        changes[free] = axes[:, is_flat]
        changes[:p] = self.design.matrix.std(axis=0)[:, None] * self.back @ changes[:p]
        sizes = dict(
            zip([*self.design.names, *others], np.linalg.norm(changes, axis=1), strict=True)
        )
        sizes.pop("Intercept", None)  # it only follows the terms
        guilty = [name for name, size in sizes.items() if size >= 0.1 * max(sizes.values())]
        raise FitError(
            f"Não existe estimativa finita para {', '.join(guilty)}: a verossimilhança não tem um "
            "pico nessa direção. Isso acontece quando um nível não tem eventos, ou quando as "
            "covariáveis separam perfeitamente as falhas precoces das tardias. Junte níveis ou "
            "retire termos."
        )


def whiten(design: Design, stratum: Array | None = None) -> Whitened:
    centred = design.centred(stratum)
    n, p = centred.shape
    triangle = np.zeros((p, p))  # the R of centred = QR, found a chunk of rows at a time
    parts = np.vstack([np.linalg.qr(centred[part], mode="r") for part in chunks(n)])
    triangle[: min(n, p)] = np.linalg.qr(parts, mode="r") / np.sqrt(n)
    spread = np.linalg.norm(triangle, axis=0)
    for j, name in enumerate(design.names):
        if spread[j] <= 1e-12 * np.abs(design.matrix[:, j]).max():
            where = " em cada estrato" if stratum is not None and stratum.any() else ""
            raise DataError(f"O termo {name} é constante{where}. Retire-o da fórmula.")
        if abs(triangle[j, j]) < 1e-7 * spread[j]:
            weights = np.linalg.solve(triangle[:j, :j], triangle[:j, j]) * spread[:j] / spread[j]
            others = [design.names[k] for k in np.flatnonzero(np.abs(weights) > 1e-6)]
            raise DataError(
                f"O termo {name} é colinear com {', '.join(others)}: os dados não separam os "
                "seus efeitos. Retire um deles da fórmula."
            )
    back = np.linalg.inv(triangle)
    return Whitened(design, back.T @ centred.T, back)
