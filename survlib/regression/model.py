"""What every regression shares: its terms, their tests and ratios, and naming a subject."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from survlib.core.arguments import Array
from survlib.core.errors import DataError
from survlib.core.estimate import normal_quantile
from survlib.core.labels import brief, listed
from survlib.core.table import Table
from survlib.data.lifetimes import Lifetimes
from survlib.parametric.model import Model
from survlib.regression.design import Design, available


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Regression(Model):
    """O que toda regressão informa."""

    data: Lifetimes
    _design: Design
    _index = "term"
    _methods = ("wald",)

    @property
    def terms(self) -> list[str]:
        """Os nomes dos coeficientes das covariáveis."""
        return list(self._design.names)

    def wald_tests(self) -> Table:
        """Testa se o coeficiente de cada termo é zero.

        Compara (estimativa/erro padrão)² com a qui-quadrado de um grau de
        liberdade.

        Devolve: uma tabela com `estimate`, `se`, `statistic` e `pvalue`.
        """
        return self._wald_tests(self.terms)

    def _dfbeta(self) -> Table:
        return Table(self._solution.dfbeta(), columns=self.free)

    def _contains(self, other: Regression) -> bool:
        """Whether each column of the other's design is a combination of this one's."""
        own, theirs = self._design.centred(), other._design.centred()
        basis = np.linalg.qr(own).Q
        left_over = np.linalg.norm(theirs - basis @ (basis.T @ theirs), axis=0)
        return bool(np.all(left_over < 1e-7 * np.linalg.norm(theirs, axis=0)))

    def _ratios(self, logs: Array, errors: Array, level: float) -> Table:
        margin = normal_quantile(level) * errors
        with np.errstate(over="ignore"):
            columns = np.exp([logs, logs - margin, logs + margin]).T
        table = Table(columns, index=self.terms, columns=["ratio", "low", "high"])
        return table.rename_axis(self._index)

    def _subject(
        self, values: Mapping[str, object] | None, named: dict[str, object]
    ) -> dict[str, object]:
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


def describe_subject(values: dict[str, object]) -> str:
    shown = (f"{key} = {brief(x) if isinstance(x, float) else x}" for key, x in values.items())
    return ", ".join(shown) or "sem covariáveis"
