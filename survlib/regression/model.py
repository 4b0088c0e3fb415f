"""What the two regressions share: coefficients, their tests and ratios, and the way they fail."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from survlib.core.arguments import Array
from survlib.core.errors import DataError, FitError
from survlib.core.estimate import normal_quantile
from survlib.core.labels import brief, listed
from survlib.core.table import Table
from survlib.data.lifetimes import Lifetimes
from survlib.likelihood.newton import Maximum
from survlib.parametric.model import Fitted
from survlib.regression.design import Design, available


@dataclass(frozen=True, repr=False, eq=False)
class Regression(Fitted):
    data: Lifetimes
    _params: dict[str, float]
    _design: Design
    _index = "term"
    _methods = ("wald",)

    @property
    def params(self) -> dict[str, float]:
        return dict(self._params)

    @property
    def terms(self) -> list[str]:
        """The names of the covariates' coefficients."""
        return list(self._design.names)

    def wald_tests(self) -> Table:
        """For each term, (estimate/se)² against χ² with one degree of freedom."""
        return self._wald_tests(self.terms)

    def _contains(self, other: Regression) -> bool:
        """Whether each column of the other's design is a combination of this one's."""
        own, theirs = (m._design.matrix - m._design.matrix.mean(axis=0) for m in (self, other))
        basis = np.linalg.qr(own).Q
        left_over = np.linalg.norm(theirs - basis @ (basis.T @ theirs), axis=0)
        return bool(np.all(left_over < 1e-7 * np.linalg.norm(theirs, axis=0)))

    def _ratios(self, logs: Array, errors: Array, level: float) -> Table:
        margin = normal_quantile(level) * errors
        with np.errstate(over="ignore"):
            columns = np.exp([logs, logs - margin, logs + margin]).T
        table = Table(columns, index=self.terms, columns=["ratio", "low", "high"])
        return table.rename_axis(self._index)

    def _subject(self, values: Mapping[str, Any] | None, named: dict[str, Any]) -> dict[str, Any]:
        if not isinstance(values, Mapping | None):
            raise DataError("Passe os valores pelo nome, como em modelo.at(age=60, stage=4).")
        given, known = {**(values or {}), **named}, available(self.data)
        if unknown := [name for name in given if name not in known]:
            raise DataError(f"Os dados não têm a coluna {unknown[0]!r}. Há: {listed(known)}.")
        return given

    def _table(self) -> Table:
        table = self.intervals()[["estimate", "se"]]
        return table.assign(pvalue=self.wald_tests()["pvalue"])

    def _lines(self) -> list[str]:
        return super()._lines()[:-1]


def describe_subject(values: dict[str, Any]) -> str:
    shown = (f"{key} = {brief(x) if isinstance(x, float) else x}" for key, x in values.items())
    return ", ".join(shown) or "sem covariáveis"


def check_finite(top: Maximum, free: Array, effects: Array, names: list[str], events: int) -> None:
    """Raise unless ℓ has a proper maximum; otherwise, name the terms along which it is flat.

    `effects` takes a change of θ to the change of each named term, in its standard deviations.
    """
    if not free.any():
        return
    curvature, axes = np.linalg.eigh(np.nan_to_num(-top.hessian[0][np.ix_(free, free)]))
    flat = curvature < 1e-9 * events
    if top.converged[0] and not flat.any():
        return
    flat[0] = True
    size = np.linalg.norm(effects[:, free] @ axes[:, flat], axis=1)
    guilty = [name for name, own in zip(names, size, strict=True) if own >= 0.1 * size.max()]
    raise FitError(
        f"Não existe estimativa finita para {', '.join(guilty)}: a verossimilhança não tem um pico "
        "nessa direção. Isso acontece quando um nível não tem eventos, ou quando as covariáveis "
        "separam perfeitamente as falhas precoces das tardias. Junte níveis ou retire termos."
    )
