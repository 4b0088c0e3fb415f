"""A factor of a formula, as `age` or `log(age)`: its Python code, and the columns that it reads."""

from __future__ import annotations

import ast
import builtins
from collections.abc import Container
from dataclasses import dataclass
from functools import partial, reduce

import numpy as np

from survlib.core.arguments import Values
from survlib.core.errors import DataError
from survlib.regression.backticks import with_aliases, without_aliases


def _extreme(of_two: np.ufunc, x: Values, *others: Values) -> Values:
    """min(age, 60) is of each row, and min(age) of the whole column."""
    return reduce(of_two, others, x) if others else of_two.reduce(np.asarray(x))


FUNCTIONS = {
    "min": partial(_extreme, np.minimum),
    "max": partial(_extreme, np.maximum),
    "round": lambda x, ndigits=0: np.round(x, ndigits),
    "exp10": lambda x: 10.0**x,  # formulaic's is x**10
}
"""What takes the place of Python's and formulaic's functions of these names."""
NATURAL_SPLINES = ("cc", "cr", "cs")
BASES = ("bs", "poly", *NATURAL_SPLINES)
"""The functions that make several columns of one."""
_TYPES = ("bool", "float", "int", "str")


@dataclass(frozen=True, eq=False)
class Factor:
    """`expr` is formulaic's name for it. A bare column's `code` is a Name, whatever its letters."""

    expr: str
    code: ast.expr

    @classmethod
    def of_code(cls, typed: str) -> Factor:
        text = with_aliases(typed).strip()
        code = ast.parse(text, mode="eval").body
        if any(map(_is_mistaken_power, ast.walk(code))):
            meant = without_aliases(text.replace("^", "**"))
            meant = meant if isinstance(code, ast.Call) else f"I({meant})"
            raise DataError(f"Em uma fórmula, ^ não é potência. Escreva {meant}.")
        return cls(ast.unparse(code), code)

    def columns(self, known: Container[str]) -> set[str]:
        """The names that it reads, but for formulaic's own (np, contr) that no column has."""
        from formulaic.transforms import TRANSFORMS

        if isinstance(self.code, ast.Name):
            return {without_aliases(self.code.id, "")}
        nodes = list(ast.walk(self.code))
        called = [node.func for node in nodes if isinstance(node, ast.Call)]
        for function in called:
            if isinstance(function, ast.Name):
                _check_function(function.id)
        names = {name for node in nodes if node not in called and (name := column_of(node))}
        return {name for name in names if name in known or name not in (*TRANSFORMS, *_TYPES)}

    @property
    def bare_column(self) -> str | None:
        """The column, if the factor is nothing more."""
        return column_of(argument_of(self.code, "I") or self.code)

    @property
    def categories(self) -> set[str]:
        """The columns that C() takes as they are."""
        arguments = (argument_of(node, "C") for node in ast.walk(self.code))
        return {name for argument in arguments if (name := column_of(argument))}

    @property
    def may_summarise(self) -> bool:
        """Whether it has more than arithmetic and formulaic's functions, which go row by row."""
        from formulaic.transforms import TRANSFORMS

        return any(
            isinstance(node, ast.Attribute | ast.Subscript)
            or (isinstance(node, ast.Call) and ast.unparse(node.func) not in TRANSFORMS)
            for node in ast.walk(self.code)
        )


def argument_of(node: ast.AST, *functions: str) -> ast.expr | None:
    """The first argument, if the node calls one of the functions."""
    if isinstance(node, ast.Call) and node.args and ast.unparse(node.func) in functions:
        return node.args[0]
    return None


def column_of(node: ast.AST | None) -> str | None:
    """The name, if the node is one: as it is, in backticks, or as Q("name")."""
    if isinstance(node, ast.Name):
        return without_aliases(node.id, "")
    quoted = None if node is None else argument_of(node, "Q")
    return str(quoted.value) if isinstance(quoted, ast.Constant) else None


def is_condition(code: ast.expr) -> bool:
    """A comparison, alone or under &, | and ~."""
    code = argument_of(code, "I") or code
    if isinstance(code, ast.BinOp) and isinstance(code.op, ast.BitAnd | ast.BitOr):
        return is_condition(code.left)
    if isinstance(code, ast.UnaryOp) and isinstance(code.op, ast.Invert):
        return is_condition(code.operand)
    return isinstance(code, ast.Compare)


def _is_mistaken_power(node: ast.AST) -> bool:
    """Between two comparisons, ^ is Python's exclusive or."""
    if not (isinstance(node, ast.BinOp) and isinstance(node.op, ast.BitXor)):
        return False
    return not (isinstance(node.left, ast.Compare) and isinstance(node.right, ast.Compare))


def _check_function(name: str) -> None:
    from formulaic.transforms import TRANSFORMS

    if name not in TRANSFORMS and not hasattr(builtins, name):
        raise DataError(
            f"A fórmula não conhece a função {without_aliases(name)}. Há C() para categorias, "
            "I(), log(), exp(), abs(), min(), max(), round(), center(), scale(), poly(), bs() e "
            "as do NumPy, como np.sqrt()."
        )
