"""The level of a category with which the others are compared."""

from __future__ import annotations

import ast
from collections.abc import Mapping

import pandas as pd

from survlib.core.arguments import find_level
from survlib.core.errors import DataError
from survlib.data.lifetimes import Lifetimes
from survlib.regression.backticks import as_typed, without_aliases
from survlib.regression.covariates import by_names_used
from survlib.regression.formula import Formula


def read_reference(reference: object, formula: Formula, data: Lifetimes) -> dict[str, object]:
    """The level chosen for each column, all of which are in the formula."""
    if not isinstance(reference, Mapping | None):
        raise DataError(
            'reference deve ser um dicionário, com o nível de cada covariável: {"stage": 4}.'
        )
    chosen = by_names_used(reference, formula.columns, data) if reference else {}
    for name in chosen:
        if name not in formula.columns:
            raise DataError(f"reference cita {name!r}, que não está na fórmula {formula.text!r}.")
    return chosen


def level_orders(
    chosen: Mapping[str, object], formula: Formula, frame: pd.DataFrame
) -> dict[str, list[object]]:
    """For each factor of a chosen column, its levels with the reference first."""
    orders: dict[str, list[object]] = {}
    for name, level in chosen.items():
        factors = _factors_with_levels(name, formula, frame[name].dtype == "category")
        levels = frame[name].astype("category").cat.categories.tolist()
        first = levels.pop(find_level(levels, level, f"{name} não tem o nível"))
        orders |= {expr: [first, *levels] for expr in factors}
    return orders


def _factors_with_levels(name: str, formula: Formula, is_category: bool) -> list[str]:
    found, in_c = [], f"C({as_typed(name)})"
    for expr, factor in formula.factors.items():
        if name in factor.categories:
            call = factor.code
            if not isinstance(call, ast.Call) or len(call.args) + len(call.keywords) > 1:
                raise DataError(
                    f"{without_aliases(expr)} já diz como comparar os níveis. Escreva só {in_c}, "
                    f"ou retire {name!r} de reference."
                )
            found.append(expr)
        elif is_category and factor.bare_column == name:
            found.append(expr)
    if not found:
        raise DataError(
            f"{name!r} não entra na fórmula com os seus níveis, e por isso não tem referência. "
            f"Para tratá-la como categórica, escreva {in_c}."
        )
    return found
