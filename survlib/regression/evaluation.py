"""Have formulaic compute a formula's matrix, and say in Portuguese why it could not."""

from __future__ import annotations

import ast
import warnings
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from survlib.core.arguments import Array
from survlib.core.errors import DataError
from survlib.core.labels import brief, listed
from survlib.regression.backticks import alias
from survlib.regression.conversions import how_to_convert
from survlib.regression.factors import FUNCTIONS, Factor, column_of
from survlib.regression.formula import Formula

if TYPE_CHECKING:
    from formulaic import ModelSpec


def new_spec(formula: Formula, orders: dict[str, list[object]]) -> ModelSpec:
    """`orders` has the levels of the factors that do not take them in their natural order."""
    from formulaic import ModelSpec
    from formulaic.parser.types import Factor as Parsed

    state = {expr: (Parsed.Kind.CATEGORICAL, {"categories": own}) for expr, own in orders.items()}
    return ModelSpec(formula.terms, output="numpy", na_action="ignore", encoder_state=state)


def evaluate(formula: Formula, spec: ModelSpec, frame: pd.DataFrame) -> tuple[Array, ModelSpec]:
    """The matrix less its intercept, and the spec with what it has learnt: levels, means, knots."""
    from formulaic.errors import DataMismatchWarning, FormulaicError

    from survlib.regression.booleans import CountingMaterializer  # imports formulaic

    aliases = {alias(name): frame[name] for name in frame} if "`" in formula.text else {}
    try:
        with np.errstate(all="ignore"), warnings.catch_warnings():
            warnings.simplefilter("error", DataMismatchWarning)
            result = CountingMaterializer(frame, context=FUNCTIONS | aliases).get_model_matrix(spec)
            return np.asfortranarray(result, dtype=float)[:, 1:], result.model_spec
    except (FormulaicError, DataMismatchWarning, ValueError, TypeError) as error:
        raise DataError(
            f"Não consegui calcular a fórmula {formula.text!r}. {_advice(formula, frame)}"
        ) from error


def _advice(formula: Formula, frame: pd.DataFrame) -> str:
    in_code = {
        name
        for factor in formula.factors.values()
        if not isinstance(factor.code, ast.Name)
        for name in factor.columns(frame) - factor.categories
    }
    texts = [name for name in frame if name in in_code and frame[name].dtype == "category"]
    if conversions := [advice for name in texts if (advice := how_to_convert(name, frame[name]))]:
        return " ".join(conversions)
    advice = "Confira as funções, os seus argumentos e os níveis citados."
    return f"{advice} Categorias não entram em contas: {listed(texts)}." if texts else advice


def check_within_splines(spec: ModelSpec, frame: pd.DataFrame, subject: pd.DataFrame) -> None:
    """For a subject that could not be computed: is it beyond the ends of a spline?"""
    for expr, state in spec.transform_state.items():
        call = ast.parse(expr, mode="eval").body
        if not ("lower_bound" in state and isinstance(call, ast.Call) and call.args):
            continue
        for name in Factor(expr, call.args[0]).columns(frame):
            if frame[name].dtype.kind not in "fiu":
                continue
            low, high = frame[name].min(), frame[name].max()
            if column_of(call.args[0]):
                low, high = state["lower_bound"], state["upper_bound"]
            if not low <= (value := subject[name].iloc[0]) <= high:
                raise DataError(
                    f"{name} = {brief(value)} está fora da faixa de {brief(low)} a {brief(high)}, "
                    "a única em que o spline foi ajustado."
                )
