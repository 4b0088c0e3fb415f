"""From the text of a formula to its terms and factors, or to the way it should be written."""

from __future__ import annotations

import ast
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING

from survlib.core.errors import DataError
from survlib.regression.arithmetic import arithmetic_error, check_nothing_vanishes
from survlib.regression.backticks import as_typed, with_aliases, with_backticks, without_aliases
from survlib.regression.covariates import check_known
from survlib.regression.factors import Factor

if TYPE_CHECKING:
    from formulaic.formula import SimpleFormula
    from formulaic.parser.types import Token

_EXAMPLE = 'como "age + C(stage)"'
_ONLY_COVARIATES = f"A fórmula deve ser um texto só com as covariáveis, {_EXAMPLE}."


@dataclass(frozen=True, eq=False)
class Formula:
    text: str
    terms: SimpleFormula
    """The intercept is the first."""
    factors: dict[str, Factor]
    """Those of the terms, by formulaic's name for each."""
    columns: list[str]

    @property
    def categories(self) -> set[str]:
        """The columns that are in C()."""
        return {name for factor in self.factors.values() for name in factor.categories}


def read_formula(text: str, known: Collection[str], levels: Collection[str] = ()) -> Formula:
    """`known` has the names of the data's columns, and `levels` those that hold categories."""
    if not isinstance(text, str):
        raise DataError(_ONLY_COVARIATES)
    try:
        return _formula(text, tuple(known), tuple(levels))
    except DataError:
        mended = with_backticks(text, known)
        if mended == text:
            raise
    _formula(mended, tuple(known), tuple(levels))  # raises, if the fault was another
    raise DataError(
        f'Um nome de coluna com espaços ou sinais vai entre crases. Escreva a fórmula "{mended}".'
    )


@lru_cache
def _formula(text: str, known: tuple[str, ...], levels: tuple[str, ...]) -> Formula:
    from formulaic.errors import FormulaicError  # slow to import
    from formulaic.formula import SimpleFormula
    from formulaic.parser import DefaultOperatorResolver
    from formulaic.parser.algos import tokenize, tokens_to_ast
    from formulaic.parser.types import Token

    tokens: list[Token] = []
    try:
        tokens += tokenize(text)
        written = {factor.expr: factor for factor in _factors(tokens)}
        tree = tokens_to_ast(tokens, DefaultOperatorResolver())
    except (FormulaicError, SyntaxError):
        raise _not_understood(text, tokens) from None
    if tree is not None:
        check_nothing_vanishes(tree, levels)
    (intercept,) = Token("1", kind="value").to_terms()
    terms = [] if tree is None else [term for term in tree.to_terms() if term != intercept]
    factors = {factor.expr: written[factor.expr] for term in terms for factor in term.factors}
    columns = sorted({name for factor in factors.values() for name in factor.columns(known)})
    check_known(columns, known)
    return Formula(text, SimpleFormula([intercept, *terms]), factors, columns)


def _factors(tokens: list[Token]) -> Iterator[Factor]:
    """Also rewrites each piece of code in one way, so that log( x ) and log(x) are one factor."""
    for token in tokens:
        kind = token.kind.value
        if kind == "name":
            yield Factor(token.token, ast.Name(token.token))
        elif kind == "python":
            factor = Factor.of_code(token.token)
            token.token = factor.expr
            yield factor
        elif kind == "operator" and {"~", "|"} & set(token.token):
            raise DataError(_ONLY_COVARIATES)
        elif kind == "value" and not token.token.replace(".", "", 1).isdecimal():
            raise SyntaxError  # quoted text, or a dot


def _not_understood(text: str, tokens: list[Token]) -> DataError:
    """A part with a sign that only Python has, as in age > 60, belongs in I()."""
    parts, depth = [""], 0
    for token in tokens:
        depth += (token == "(") - (token == ")")
        if token == "+" and depth == 0:
            parts.append("")
        else:
            parts[-1] += " " + (
                as_typed(token.token) if token.kind.value == "name" else token.token
            )
    for part in parts:
        if any(sign in part for sign in ("<", ">", "==", "!=", "//", "*-", "^-", "/-")):
            try:
                code = ast.parse(with_aliases(part.replace("^", "**")).strip(), mode="eval").body
            except SyntaxError:
                continue
            if isinstance(code, ast.BinOp | ast.Compare):
                return arithmetic_error(without_aliases(ast.unparse(code)))
    return DataError(f"Não entendi a fórmula {text!r}. Escreva-a {_EXAMPLE}.")
