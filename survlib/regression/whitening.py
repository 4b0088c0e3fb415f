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
from survlib.core.labels import brief
from survlib.likelihood.base import Named, Solution
from survlib.regression.design import Design

_FLAT = 1e-9
"""Of the curvature per event."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Whitened:
    """`x` has a row per term. Its coefficients are the first coordinates of θ."""

    design: Design
    x: Array
    back: Array
    """From those coefficients to the design's."""
    centres: Array
    """What was taken from the design's rows: a row per stratum."""
    spread: Array
    weight: Array | None
    """How much each row counted in the centres and the spread, if not all alike."""

    def beta(self, theta: Array) -> Array:
        return theta[:, : len(self.x)] @ self.back.T

    def coefficients(self, theta: Array) -> Named:
        return self.design.named(self.beta(theta))

    def check_finite(self, solution: Solution, others: Sequence[str], events: int) -> None:
        """Raise unless ℓ has a proper maximum, naming the terms along which it is flat.

        `others` names the remaining coordinates of θ.
        """
        if is_peak(solution, events):
            return
        curvature, axes = np.linalg.eigh(np.nan_to_num(solution.information))
        is_flat = curvature < _FLAT * events
        if self.weight is not None and curvature[-1] * np.finfo(float).eps > _FLAT * events:
            self._blame_an_outlier(self.weight)  # rounding error hides what is flat
        is_flat[0] = True
        flat, free = axes[:, is_flat], solution.likelihood.free
        if is_flat.all() and not others:
            flat = solution.top.theta.T  # the terms that ran off have left the others nothing to do
        guilty = self._moved_by(flat, free, others)
        if set(guilty) <= set(self.design.names):
            cause = (
                "a verossimilhança não tem um pico nessa direção. Isso acontece quando um nível "
                "não tem eventos (ou só tem censuras à esquerda), ou quando as covariáveis separam "
                "perfeitamente as falhas precoces das tardias. Junte níveis ou retire termos."
            )
        else:
            cause = solution.likelihood.why_not(solution.top)
        raise FitError(f"Não existe estimativa finita para {', '.join(guilty)}: {cause}")

    def _moved_by(self, directions: Array, free: Array, others: Sequence[str]) -> list[str]:
        changes, p = np.zeros((len(free), directions.shape[1])), len(self.x)
        changes[free] = directions
        changes[:p] = self.spread[:, None] * self.back @ changes[:p]
        names = [*self.design.names, *others]
        sizes = dict(zip(names, np.linalg.norm(changes, axis=1), strict=True))
        intercept = sizes.pop("Intercept", 0)  # it follows the terms, where any move
        largest = max(sizes.values(), default=0)
        if largest <= 1e-3 * intercept:
            return ["Intercept"]
        return [name for name, size in sizes.items() if size >= 0.1 * largest]

    def _blame_an_outlier(self, weight: Array) -> None:
        row = self.design.matrix[weight.argmin()]
        term = np.argmax(np.abs(row - self.centres[0]) / self.spread)
        raise FitError(
            f"O ajuste não chegou a um pico: {self.design.names[term]} vale {brief(row[term])} em "
            "uma linha, tão longe dos outros valores que as contas perdem a precisão. Confira "
            "esse valor, que pode ser um código de dado em falta."
        )


def is_peak(solution: Solution, events: int) -> bool:
    if not solution.likelihood.free.any():
        return True
    curvature = np.linalg.eigvalsh(np.nan_to_num(solution.information))
    return bool(solution.found[0] and curvature[0] >= max(_FLAT * events, 1e-12 * curvature[-1]))


def centres_of(matrix: Array, stratum: Array | None, weight: Array | None) -> Array:
    """The means of each stratum, whose baseline absorbs any constant."""
    shares = np.ones(len(matrix)) if weight is None else weight**2
    if stratum is None or not stratum.any():
        return shares[None] @ matrix / shares.sum()
    totals = np.bincount(stratum, shares)
    sums = [np.bincount(stratum, shares * column) for column in matrix.T]
    return (np.reshape(sums, (-1, len(totals))) / totals).T


def whiten(
    design: Design, stratum: Array | None = None, weight: Array | None = None, unit: str = "estrato"
) -> Whitened:
    """A row of `weight` w counts as if it lay w times as far from the centre."""
    has_strata = stratum is not None and stratum.any()
    centres = centres_of(design.matrix, stratum, weight)
    centred = design.matrix - (centres[stratum] if has_strata else centres)
    counted, sizes = centred, design.matrix
    if weight is not None:
        counted, sizes = weight[:, None] * centred, weight[:, None] * design.matrix
    triangle = _triangle(counted)
    spread = np.linalg.norm(triangle, axis=0)
    where = f" em cada {unit}" if has_strata or unit != "estrato" else ""
    for j, name in enumerate(design.names):
        if spread[j] <= 1e-12 * np.abs(sizes[:, j]).max():
            raise DataError(f"O termo {name} é constante{where}. Retire-o da fórmula.")
        if abs(triangle[j, j]) < 1e-7 * spread[j]:
            weights = np.linalg.solve(triangle[:j, :j], triangle[:j, j]) * spread[:j] / spread[j]
            others = [design.names[k] for k in np.flatnonzero(np.abs(weights) > 1e-6)]
            raise DataError(
                f"O termo {name} é colinear com {', '.join(others)}{where}: os dados não separam "
                f"os seus efeitos. {design.how_to_separate([name, *others])}"
            )
    back = np.linalg.inv(triangle)
    return Whitened(
        design=design,
        x=back.T @ centred.T,
        back=back,
        centres=centres,
        spread=spread,
        weight=weight,
    )


def _triangle(centred: Array) -> Array:
    """The R of centred/√n = QR, found a chunk of rows at a time."""
    n, p = centred.shape
    triangle = np.zeros((p, p))
    parts = np.vstack([np.linalg.qr(centred[part], mode="r") for part in chunks(n)])
    triangle[: min(n, p)] = np.linalg.qr(parts, mode="r") / np.sqrt(n)
    return triangle
