"""Find arithmetic in the tree that formulaic parsed, before it vanishes.

A formula's signs act on sets of terms: age**2 and age*age are just age, 1/age is age too, and
age - sex takes away nothing. Each function here gives the calculation that was meant, or None.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterator
from typing import TYPE_CHECKING, TypeAlias

from survlib.core.errors import DataError
from survlib.regression.backticks import as_typed, without_aliases
from survlib.regression.factors import Factor, is_condition

if TYPE_CHECKING:
    from formulaic.parser.types import ASTNode, Term, Token

Node: TypeAlias = "ASTNode | Token"
_SUMS, _PRODUCTS, _POWERS = ("+", "-"), ("*", ":"), ("**", "^")
_IN_PYTHON = {":": "*", "^": "**"}
_PRECEDENCE = {"+": 1, "-": 1, "*": 2, ":": 2, "/": 2, "in": 2, "**": 3, "^": 3, "": 4}


def check_nothing_vanishes(tree: Node, levels: Collection[str]) -> None:
    """`levels` names the columns of categories, which lose nothing times themselves."""
    parts = [part for part in _summands(tree) if part != ("+", "1")]  # the intercept
    for place, (sign, node) in enumerate(parts):
        if node == "0" or (sign, node) == ("-", "1"):
            advice = "Retire o 0 ou o -1 da fórmula: o próprio modelo cuida do intercepto."
            if place and node == "1":
                advice += f" Para subtrair 1, escreva I({_written(parts[place - 1][1])} - 1)."
            raise DataError(advice)
    if meant := _in_sum(_summands(tree), levels, intercept=True):
        raise arithmetic_error(meant)
    for node in _nodes(tree):
        if _sign(node) == "/" and any(_is_measure(one, levels) for one in _tokens(node.args[0])):
            raise DataError(
                f"Em uma fórmula, / não divide. Para a divisão, escreva I({_written(node)}). "
                f"Se queria a interação, escreva {_written_terms(node)}."
            )


def arithmetic_error(meant: str) -> DataError:
    return DataError(
        "Em uma fórmula, os sinais não fazem contas: + junta termos, - retira um que já está "
        f"nela, e *, :, / e ** criam interações. Para fazer a conta, escreva I({meant})."
    )


def _meant(node: Node, levels: Collection[str]) -> str | None:
    sign = _sign(node)
    if not sign:
        return node.token if _is_number(node) else None
    if sign in _SUMS:
        return _in_sum(_summands(node), levels)
    return _in_power(node, levels) if sign in _POWERS else _in_product(node, levels)


def _in_sum(
    parts: list[tuple[str, Node]], levels: Collection[str], *, intercept: bool = False
) -> str | None:
    """A number among the terms, or the removal of a term that is not there."""
    terms: set[Term] = set()
    for place, (sign, node) in enumerate(parts):
        if intercept and (sign, node) == ("+", "1"):
            continue
        if _is_number(node):
            return _written_sum(parts[max(place - 1, 0) :][:2])
        if meant := _meant(node, levels):
            return meant
        own = set(node.to_terms())
        if sign == "-" and not own <= terms:
            pair = parts[max(place - 1, 0) : place + 1]
            if all(_may_be_arithmetic(side, levels) for _, side in pair):
                return _written_sum(pair)
            absent = _written_terms(node, but=terms)
            raise DataError(f"Não há como retirar {absent}, que não está na fórmula.")
        terms = terms | own if sign == "+" else terms - own
    return None if terms or intercept else _written_sum(parts)


def _in_power(node: Node, levels: Collection[str]) -> str | None:
    """(a + b)**2 adds a:b. A power that adds no term is arithmetic."""
    base, exponent = node.args
    is_whole = _is_number(exponent) and exponent.token.isdecimal() and int(exponent.token) > 0
    if not is_whole or _meant(base, levels):
        return _written(node)
    terms = set(base.to_terms())
    adds_a_term = any(first * second not in terms for first in terms for second in terms)
    return None if adds_a_term or exponent == "1" else _written(node)


def _in_product(node: Node, levels: Collection[str]) -> str | None:
    """A number as a factor, or a measure times itself."""
    if any(map(_is_number, node.args)):
        return _written(node)
    if not any(map(_sign, operands := _multiplied(node))):
        measures = Counter(_written(one) for one in operands if _is_measure(one, levels))
        for factor, times in measures.items():
            if times > 1:
                return f"{factor}**{times}"
    is_product = _sign(node) in _PRODUCTS
    for side in node.args:
        if meant := _meant(side, levels):
            return meant if is_product else _written(node)
    left, right = (side.to_terms() for side in node.args)
    if len(left) > 1 and len(right) > 1:  # (a + b)*(a + c) crosses two sets, as (a + b)**2 does
        return None
    on_the_right = {factor for term in right for factor in term.factors}
    on_the_right = {factor for factor in on_the_right if _is_measure(factor.token, levels)}
    for factor in (factor for term in left for factor in term.factors if factor in on_the_right):
        return f"{_written(factor.token)}**2" if is_product else _written(node)
    return None


def _is_measure(token: Token, levels: Collection[str]) -> bool:
    if token.kind.value == "python" and is_condition(Factor.of_code(token.token).code):
        return False
    return token.token not in levels and not token.token.startswith("C(")


def _may_be_arithmetic(node: Node, levels: Collection[str]) -> bool:
    has_interaction = any(_sign(inner) == ":" for inner in _nodes(node))
    return not has_interaction and all(_is_measure(token, levels) for token in _tokens(node))


def _nodes(node: Node) -> Iterator[Node]:
    """All but the sums, from the outside in."""
    for _, part in _summands(node):
        yield part
        for side in part.args if _sign(part) else ():
            yield from _nodes(side)


def _tokens(node: Node) -> list[Token]:
    return [inner for inner in _nodes(node) if not _sign(inner)]


def _sign(node: Node) -> str:
    """A token has none."""
    return node.operator.symbol if hasattr(node, "operator") else ""


def _is_number(node: Node) -> bool:
    return not _sign(node) and node.kind.value == "value"


def _summands(node: Node) -> list[tuple[str, Node]]:
    """a + b - c as [("+", a), ("+", b), ("-", c)], in a loop since a sum may be very long."""
    parts: list[tuple[str, Node]] = []
    while (sign := _sign(node)) in _SUMS:
        *before, last = node.args
        parts.insert(0, (sign, last))
        if not before:
            return parts
        (node,) = before
    return [("+", node), *parts]


def _multiplied(node: Node) -> list[Node]:
    if _sign(node) not in _PRODUCTS:
        return [node]
    return [operand for side in node.args for operand in _multiplied(side)]


def _written(node: Node, least: int = 0) -> str:
    """As Python code, in parentheses if its precedence is below `least`."""
    sign = _sign(node)
    if not sign:
        if node.kind.value == "name":
            return as_typed(node.token)
        is_whole = _is_number(node) or node.token.endswith(")")  # unlike {age - 60}
        return without_aliases(node.token if is_whole else f"({node.token})")
    own = _PRECEDENCE[sign]
    if sign in _SUMS:
        text = _written_sum(_summands(node))
    else:
        left, right = node.args
        text = _written(left, own + (sign in _POWERS))
        text += _IN_PYTHON.get(sign, sign) + _written(right, own + 1)
    return f"({text})" if own < least else text


def _written_terms(node: Node, but: Collection[Term] = ()) -> str:
    terms = [term for term in node.to_terms() if term not in but]
    return " + ".join(":".join(_written(one.token) for one in term.factors) for term in terms)


def _written_sum(parts: list[tuple[str, Node]]) -> str:
    (first_sign, first), *others = parts
    text = first_sign.strip("+") + _written(first, 2)
    return text + "".join(f" {sign} {_written(node, 2)}" for sign, node in others)
