"""A factor of a formula in words: what it measures, and what one more unit of it is."""

from __future__ import annotations

import ast
from typing import NamedTuple

from survlib.core.labels import brief
from survlib.regression.backticks import without_aliases
from survlib.regression.factors import BASES, argument_of, column_of

_FUNCTIONS = {
    "abs": "|{}|",
    "bs": "spline de {}",
    "cc": "spline cíclico de {}",
    "center": "{} menos a média",
    "cr": "spline de {}",
    "cs": "spline de {}",
    "exp": "exponencial de {}",
    "log": "logaritmo de {}",
    "log10": "logaritmo decimal de {}",
    "log2": "logaritmo de base 2 de {}",
    "poly": "polinômio de {}",
    "scale": "{} em desvios padrão",
    "sqrt": "raiz quadrada de {}",
    "standardize": "{} em desvios padrão",
}
_SIGNS = {" ** 2 ": "² ", " ** 3 ": "³ ", " ** ": "^", " * ": " × ", " - ": " − "}
_SIGNS |= {" >= ": " ≥ ", " <= ": " ≤ ", " == ": " = ", " != ": " ≠ ", " & ": " e ", " | ": " ou "}


class Words(NamedTuple):
    variable: str
    step: str = "por unidade"


def factor_in_words(code: ast.expr, group_name: str | None) -> Words:
    code = argument_of(code, "C", "I") or code
    if isinstance(code, ast.BinOp) and isinstance(code.op, ast.Div) and column_of(code.left):
        divisor = code.right.value if isinstance(code.right, ast.Constant) else None
        if isinstance(divisor, int | float) and divisor > 1:
            return Words(_in_words(code.left, group_name), f"a cada {brief(divisor)} unidades")
    return Words(_in_words(code, group_name))


def _in_words(code: ast.expr, group_name: str | None) -> str:
    if name := column_of(code):
        return name if name != "group" else "grupo" if group_name in (None, name) else group_name
    if inner := argument_of(code, "C", "I"):
        return _in_words(inner, group_name)
    if isinstance(code, ast.Call) and code.args:
        function = ast.unparse(code.func).removeprefix("np.")
        has_options = len(code.args) + len(code.keywords) > 1
        if function in _FUNCTIONS and (function in BASES or not has_options):
            inner = code.args[0]
            text = _in_words(inner, group_name)
            is_plain = function == "abs" or not isinstance(inner, ast.BinOp)
            return _FUNCTIONS[function].format(text if is_plain else f"({text})")
        if function in ("min", "max") and len(code.args) > 1:
            among = " e ".join(_in_words(argument, group_name) for argument in code.args)
            return f"{'menor' if function == 'min' else 'maior'} entre {among}"
    text = ast.unparse(code) + " "
    for sign, written in _SIGNS.items():
        text = text.replace(sign, written)
    return without_aliases(text.strip(), "")


def level_in_words(level: object) -> str:
    if isinstance(level, bool):
        return "sim" if level else "não"
    return brief(level) if isinstance(level, float) else str(level)
