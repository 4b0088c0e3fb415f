"""From a formula and the data's covariates to a matrix, or to an error that names the term."""

from __future__ import annotations

import builtins
import keyword
import re
import warnings
from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from survlib.core.arguments import Array, as_number, find_level
from survlib.core.errors import DataError
from survlib.core.labels import listed
from survlib.data.lifetimes import Lifetimes

if TYPE_CHECKING:
    from formulaic import ModelSpec
    from formulaic.formula import SimpleFormula

_NAME = re.compile(r"""'[^']*'|"[^"]*"|`([^`]+)`|\b([^\W\d][\w.]*)\s*(\(|=(?!=))?""")
"""Skips quoted text, and finds a name in backticks, or a bare one with the ( or = that follows."""


@dataclass(frozen=True, eq=False)
class Design:
    """The columns of `matrix` are the `names`. The intercept is left out of both."""

    formula: str
    names: list[str]
    matrix: Array
    frame: pd.DataFrame
    """The covariates that the formula uses."""
    _spec: ModelSpec

    def centred(self, stratum: Array | None = None) -> Array:
        """The matrix less its means; within each stratum, whose baseline absorbs any constant."""
        if stratum is None or not stratum.any():
            return self.matrix - self.matrix.mean(axis=0)
        return self.matrix - pd.DataFrame(self.matrix).groupby(stratum).mean().to_numpy()[stratum]

    def named(self, beta: Array) -> dict[str, Array]:
        """Each column of coefficients, by the name of its term."""
        return dict(zip(self.names, beta.T, strict=True))

    def row(self, values: Mapping[str, object]) -> Array:
        """The row of the matrix for one subject, given the value of each covariate used."""
        if absent := [name for name in self.frame if name not in values]:
            raise DataError(f"Falta o valor de {listed(absent)}, que o modelo usa.")
        if not self._is_row_by_row:
            raise DataError(
                f"A fórmula {self.formula!r} resume uma coluna inteira, e não se aplica a um só "
                "indivíduo. Escreva nela o valor da média ou da mediana, ou use center()."
            )
        cells = {}
        for name, column in self.frame.items():
            value = values[name]
            if self._is_categorical(name):
                cells[name] = level_of(name, column, value)
            else:
                number = float(value) if isinstance(value, bool | np.bool_) else value
                cells[name] = pd.Series([as_number(name, number)])
        one = pd.DataFrame({name: x.reset_index(drop=True) for name, x in cells.items()}, index=[0])
        return _evaluate(self._spec, one, self.formula)[0][0]

    def _is_categorical(self, name: str) -> bool:
        return self.frame[name].dtype.kind not in "fiu" or _is_factor(name, self.formula)

    @cached_property
    def _is_row_by_row(self) -> bool:
        """False for I(age > age.median()): alone, a subject would be its own median."""
        if "." not in self.formula:
            return True
        try:
            for row in {*self.matrix.argmin(axis=0), *self.matrix.argmax(axis=0)}:
                alone = _evaluate(self._spec, self.frame.iloc[[row]], self.formula)[0]
                if np.any(np.abs(alone - self.matrix[row]) > 1e-6 * np.ptp(self.matrix, axis=0)):
                    return False
        except DataError:
            return False
        return True


def design(data: Lifetimes, formula: str) -> Design:
    """The first level of a category, in alphabetical or numerical order, is its reference."""
    import formulaic  # slow to import

    example = 'como "age + C(stage)"'
    if not isinstance(formula, str) or "~" in formula or "|" in formula:
        raise DataError(f"A fórmula deve ser um texto só com as covariáveis, {example}.")
    try:
        parsed, used = _parsed(formula)
    except (formulaic.errors.FormulaicError, SyntaxError):
        raise DataError(f"Não entendi a fórmula {formula!r}. Escreva-a {example}.") from None
    if "1" not in map(str, parsed):
        raise DataError("Retire o 0 ou o -1 da fórmula: o próprio modelo cuida do intercepto.")
    if re.search(r"[(,]\s*[\w.]+\s*\^", formula):
        raise DataError("Em uma fórmula, ^ não é potência. Escreva-a como em I(age**2).")
    frame = columns(data, _variables(formula, used, available(data)))
    for name, column in frame.items():
        if column.dtype.kind in "fiu" and column.dtype != float and not _is_factor(name, formula):
            frame[name] = column.astype(float)  # a power of an integer overflows in silence
    matrix, spec = _evaluate(parsed, frame, formula)
    names = list(spec.column_names[1:])
    for term, places in spec.term_indices.items():
        if not places:
            raise DataError(f"O termo {term} tem um só nível nestes dados. Retire-o da fórmula.")
    if reserved := {"sigma", "Intercept"} & set(names):
        raise DataError(f"{reserved.pop()} é o nome de um parâmetro. Renomeie essa covariável.")
    return Design(formula, names, matrix, frame, spec)


@lru_cache
def _parsed(formula: str) -> tuple[SimpleFormula, frozenset[str]]:
    from formulaic import Formula

    parsed = Formula(formula)
    return parsed, frozenset(map(str, parsed.required_variables))


def _variables(
    formula: str, used: frozenset[str], known: Mapping[Hashable, pd.Series]
) -> list[str]:
    """Formulaic's list misses center(age) and a column named scale, and cuts ph.ecog at the dot."""
    from formulaic.transforms import TRANSFORMS

    provided, names = {*TRANSFORMS, *dir(builtins), *keyword.kwlist}, set()
    for quoted, bare, mark in _NAME.findall(formula):
        name, root = quoted or bare, bare.partition(".")[0]
        if mark == "(" and root == name and name not in provided:
            raise DataError(
                f"A fórmula não conhece a função {name}. Há C() para categorias, I(), log(), "
                "exp(), center(), scale(), poly(), bs() e as do NumPy, como np.sqrt()."
            )
        if name and not mark and (name in known or root not in provided):
            names.add(name)
            used = used - {root}
    return sorted(names | used)


def _is_factor(name: str, formula: str) -> bool:
    return bool(re.search(rf"\bC\(\s*`?{re.escape(name)}`?\s*[,)]", formula))


def available(data: Lifetimes) -> dict[Hashable, pd.Series]:
    known = {} if data.covariates is None else dict(data.covariates.items())
    return known if data.group is None else known | {"group": pd.Series(data.group)}


def columns(data: Lifetimes, names: list[str]) -> pd.DataFrame:
    """The named covariates, or `group`, with text as categories. None may lack a value."""
    known, chosen = available(data), {}
    for name in names:
        if name not in known:
            offer = f"Há: {listed(known)}." if known else "Passe covariates= ao criá-los."
            raise DataError(f"Os dados não têm a coluna {name!r}. {offer}")
        column = known[name]
        if column.hasnans:
            missing = column.isna().to_numpy()
            raise DataError(
                f"{name}, linha {np.argmax(missing) + 1}: falta o valor ({missing.sum()} ao todo). "
                f"Preencha-o, ou retire as linhas: data.subset(data.covariates[{name!r}].notna())."
            )
        column = column.infer_objects() if column.dtype == object else column
        usable = column.dtype != object or column.map(pd.api.types.is_hashable).all()
        if column.dtype.kind == "c" or not usable:
            raise DataError(f"{name} deve ter um número real ou um texto em cada linha.")
        if not pd.api.types.is_numeric_dtype(column):
            column = column.astype("category").cat.remove_unused_categories()
        chosen[name] = column
    return pd.DataFrame(chosen, index=range(len(data)), copy=False)


def level_of(name: str, column: pd.Series, value: object) -> pd.Series:
    """The level that the user named, as a column of one row."""
    levels = column.drop_duplicates().sort_values()
    return levels.iloc[[find_level(levels.tolist(), value, f"{name} não tem o nível")]]


def _evaluate(
    spec: SimpleFormula | ModelSpec, frame: pd.DataFrame, formula: str
) -> tuple[Array, ModelSpec]:
    from formulaic.errors import DataMismatchWarning, FormulaicError

    try:
        with np.errstate(all="ignore"), warnings.catch_warnings():
            warnings.simplefilter("error", DataMismatchWarning)
            result = spec.get_model_matrix(frame, context={}, output="numpy", na_action="ignore")
            matrix = np.asfortranarray(result, dtype=float)[:, 1:]
    except (FormulaicError, DataMismatchWarning, ValueError, TypeError) as error:
        advice = "Confira as funções, os seus argumentos e os níveis citados."
        if texts := [name for name, column in frame.items() if column.dtype == "category"]:
            advice += f" Categorias não entram em contas: {listed(texts)}."
        raise DataError(f"Não consegui calcular a fórmula {formula!r}. {advice}") from error
    if not np.isfinite(matrix).all():
        row, column = np.argwhere(~np.isfinite(matrix))[0]
        place = f", na linha {row + 1}" if len(frame) > 1 else ""
        raise DataError(
            f"O termo {result.model_spec.column_names[column + 1]} vale {matrix[row, column]}"
            f"{place}. Confira o valor da covariável, ou a transformação."
        )
    return matrix, result.model_spec
