"""What every regression shares: its terms, their tests and ratios, and naming a subject."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from survlib.core.arguments import Array
from survlib.core.errors import DataError
from survlib.core.estimate import normal_quantile
from survlib.core.labels import brief
from survlib.core.table import Table
from survlib.data.lifetimes import Lifetimes
from survlib.parametric.model import Model
from survlib.regression.covariates import by_names_used
from survlib.regression.design import Design
from survlib.regression.lines import Line, lines_of
from survlib.regression.outliers import taming_weights
from survlib.regression.report import report_of
from survlib.regression.whitening import centres_of


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Regression(Model):
    """O que toda regressão informa."""

    data: Lifetimes
    _design: Design
    _index = "term"
    _methods = ("wald",)
    _ratio_of: ClassVar[str] = "riscos"
    """What exp(β) multiplies."""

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

    def report(self, *, level: float = 0.95) -> Table:
        """Monta a tabela para um relatório, com os termos em palavras.

        A razão, exp(β), é de riscos em `sl.cox` e de tempos em `sl.aft`. Cada
        nível de referência tem a sua linha, com razão 1. Os limites e o valor-p
        são os de Wald.

        Parâmetros:
            level: o nível de confiança, entre 0 e 1.

        Devolve: uma tabela com `variable`, `level`, `ratio`, `low`, `high` e
            `pvalue`.
        """
        tests = self.wald_tests()
        ratios = self._ratios(tests["estimate"].to_numpy(), tests["se"].to_numpy(), level)
        numbers = ratios.assign(pvalue=tests["pvalue"])
        return report_of(self._report_lines, numbers, self._ratio_of, level)

    @property
    def _report_lines(self) -> list[Line]:
        return lines_of(self._design, self.data._group_name)

    @property
    def _columns(self) -> list[str]:
        """Those that a subject needs."""
        return list(self._design.frame)

    def _dfbeta(self) -> Table:
        return Table(self._solution.dfbeta(), columns=self.free)

    def _contains(self, other: Regression) -> bool:
        """Whether each column of the other's design is a combination of this one's."""
        both = np.hstack([self._design.matrix, other._design.matrix])
        weight = taming_weights(both)  # or an outlier would make any two columns look alike
        centred = weight[:, None] * (both - centres_of(both, None, weight))
        own, theirs = np.hsplit(centred, [len(self.terms)])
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
        return by_names_used({**(values or {}), **named}, self._columns, self.data)

    def _table(self) -> Table:
        table = self.intervals()[["estimate", "se"]]
        return table.assign(pvalue=self.wald_tests()["pvalue"])

    def _lines(self) -> list[str]:
        return super()._lines()[:-1]


def describe_subject(values: dict[str, object]) -> str:
    shown = (f"{key} = {brief(x) if isinstance(x, float) else x}" for key, x in values.items())
    return ", ".join(shown) or "sem covariáveis"
