"""Booleans count as 0 and 1 in arithmetic, as in R. To NumPy, True + True is True."""

from __future__ import annotations

import ast
from typing import Any

from formulaic import ModelSpec
from formulaic.materializers import PandasMaterializer

_LOGIC = ast.BitAnd | ast.BitOr | ast.BitXor | ast.Invert | ast.Not


class CountingMaterializer(PandasMaterializer):  # type: ignore[misc]
    """Changes the code that is run, and leaves each factor's name as it was written."""

    @PandasMaterializer.override  # type: ignore[untyped-decorator]
    def _evaluate(self, expr: str, metadata: Any, spec: ModelSpec) -> Any:
        code = ast.parse(expr, mode="eval")
        _count_booleans(code)
        return super()._evaluate(ast.unparse(code), metadata, spec)


def _count_booleans(node: ast.AST, *, in_logic: bool = False) -> None:
    """Turns a + b into 1*a + b. Not in ~(a + b), where ~ would flip the bits of an integer."""
    in_logic = isinstance(node, ast.BinOp | ast.UnaryOp) and (
        in_logic or isinstance(node.op, _LOGIC)
    )
    for child in ast.iter_child_nodes(node):
        _count_booleans(child, in_logic=in_logic)
    if isinstance(node, ast.BinOp) and not in_logic:
        node.left = _times_one(node.left)
    elif isinstance(node, ast.UnaryOp) and not in_logic:
        node.operand = _times_one(node.operand)


def _times_one(code: ast.expr) -> ast.expr:
    return ast.BinOp(ast.Constant(1), ast.Mult(), code)
