"""From a formula and the data's covariates to a matrix, or to an error that names the term."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from survlib.core.arguments import Array, as_number
from survlib.core.errors import DataError
from survlib.core.labels import listed
from survlib.data.lifetimes import Lifetimes
from survlib.regression.backticks import without_aliases
from survlib.regression.conversions import check_categories
from survlib.regression.covariates import available, columns, level_of
from survlib.regression.evaluation import check_within_splines, evaluate, new_spec
from survlib.regression.factors import BASES, NATURAL_SPLINES, argument_of
from survlib.regression.formula import Formula, read_formula
from survlib.regression.reference import level_orders, read_reference

if TYPE_CHECKING:
    from formulaic import ModelSpec


@dataclass(frozen=True, eq=False, kw_only=True)
class Design:
    """The columns of `matrix` are the `names`. The intercept is left out of both."""

    formula: Formula
    names: list[str]
    matrix: Array
    frame: pd.DataFrame
    """The covariates that the formula uses."""
    spec: ModelSpec

    def named(self, beta: Array) -> dict[str, Array]:
        """Each column of coefficients, by the name of its term."""
        return dict(zip(self.names, beta.T, strict=True))

    def row(self, values: Mapping[str, object]) -> Array:
        """The row of the matrix for one subject, given the value of each covariate used."""
        if absent := [name for name in self.frame if name not in values]:
            raise DataError(f"Falta o valor de {listed(absent)}, que o modelo usa.")
        if not self._is_row_by_row:
            raise DataError(
                f"A fórmula {self.formula.text!r} resume uma coluna inteira, e não se aplica a um "
                "só indivíduo. Escreva nela o valor do resumo (a média, a mediana, o mínimo), ou "
                "use center()."
            )
        one = pd.DataFrame({name: self._cell(name, values[name]) for name in self.frame}, index=[0])
        try:
            row, _ = evaluate(self.formula, self.spec, one)
        except DataError:
            check_within_splines(self.spec, self.frame, one)
            raise
        _check_finite(row, self.names, lambda _: "")
        return row[0]

    def how_to_separate(self, collinear: list[str]) -> str:
        """The components of a spline or a polynomial cannot be removed one by one."""
        for expr, factor in self.formula.factors.items():
            written = without_aliases(expr)
            if not all(name.startswith(f"{written}[") for name in collinear):
                continue
            if argument_of(factor.code, *NATURAL_SPLINES) and "constraints=" not in expr:
                return f"Escreva {written[:-1]}, constraints='center')."
            if argument_of(factor.code, *BASES):
                return f"Diminua o grau, ou os graus de liberdade, de {written}."
        return "Retire um deles da fórmula."

    def _cell(self, name: str, value: object) -> pd.Series:
        if self.frame[name].dtype.kind not in "fiu" or name in self.formula.categories:
            return level_of(name, self.frame[name], value).reset_index(drop=True)
        number = float(value) if isinstance(value, bool | np.bool_) else value
        return pd.Series([as_number(name, number)])

    @cached_property
    def _is_row_by_row(self) -> bool:
        """False for I(age > age.median()): alone, a subject would be its own median."""
        if not any(factor.may_summarise for factor in self.formula.factors.values()):
            return True
        values = np.hstack([self.matrix, self.frame.select_dtypes("number").to_numpy(float)])
        tolerance = 1e-6 * np.ptp(self.matrix, axis=0)
        try:
            for row in {*values.argmin(axis=0), *values.argmax(axis=0)}:
                alone, _ = evaluate(self.formula, self.spec, self.frame.iloc[[row]])
                if not np.all(np.abs(alone - self.matrix[row]) <= tolerance):
                    return False
        except DataError:
            return False
        return True


def design(data: Lifetimes, text: str, reference: Mapping[str, object] | None = None) -> Design:
    """Unless `reference` names another, a category's first level is its reference."""
    known = available(data)
    needs_levels = isinstance(text, str) and any(sign in text for sign in "*:/-")
    levels = [name for name, column in known.items() if needs_levels and _has_levels(column)]
    formula = read_formula(text, known, levels)
    chosen = read_reference(reference, formula, data)
    frame = _frame(data, formula, chosen)
    matrix, spec = evaluate(formula, new_spec(formula, level_orders(chosen, formula, frame)), frame)
    names = [without_aliases(name) for name in spec.column_names[1:]]
    _check_finite(matrix, names, lambda row: f", na {data._place(row)}")
    for term, places in spec.term_indices.items():
        if not places:
            name = without_aliases(str(term))
            raise DataError(f"O termo {name} tem um só nível nestes dados. Retire-o da fórmula.")
    if reserved := {"sigma", "Intercept"} & set(names):
        raise DataError(f"{reserved.pop()} é o nome de um parâmetro. Renomeie essa covariável.")
    return Design(formula=formula, names=names, matrix=matrix, frame=frame, spec=spec)


def _has_levels(column: pd.Series) -> bool:
    return column.dtype.kind not in "fiu" or bool(column.dropna().isin([0, 1]).all())


def _frame(data: Lifetimes, formula: Formula, reference: Mapping[str, object]) -> pd.DataFrame:
    """The formula's columns, each of the type that it will be taken for."""
    frame = columns(data, formula.columns)
    bare = {factor.bare_column for factor in formula.factors.values()}
    for name, column in frame.items():
        if column.dtype.kind in "fiu":
            if column.dtype != float and name not in formula.categories:
                frame[name] = column.astype(float)  # a power of an integer overflows in silence
            elif column.dtype.kind != "f" and column.dtype.itemsize < 8:
                frame[name] = column.astype(np.int64)  # levels stay whole, for their names
        elif name in reference:
            frame[name] = column.astype("category")  # True and False too
        elif name in bare and column.dtype == "category":
            is_declared = available(data)[name].dtype == "category"
            if not is_declared:
                check_categories(name, column)
    return frame


def _check_finite(matrix: Array, names: list[str], place: Callable[[int], str]) -> None:
    if not np.isfinite(matrix).all():
        row, column = np.argwhere(~np.isfinite(matrix))[0]
        raise DataError(
            f"O termo {names[column]} vale {matrix[row, column]}{place(int(row))}. "
            "Confira o valor da covariável, ou a transformação."
        )
