"""What each column of a design compares, in words, and the reference levels that have none."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from survlib.regression.backticks import without_aliases
from survlib.regression.design import Design
from survlib.regression.factors import BASES, argument_of, column_of, is_condition
from survlib.regression.words import factor_in_words, level_in_words

if TYPE_CHECKING:
    from formulaic.materializers.types import ScopedFactor, ScopedTerm


class Line(NamedTuple):
    variable: str
    level: str
    term: int | None
    """Its place among the coefficients; None for a reference level."""


def lines_of(design: Design, group_name: str | None) -> list[Line]:
    """Formulaic cuts each term into pieces, in which a category has all its levels or one less."""
    structure, lines = design.spec.structure[1:], []
    pieces = [piece for term in structure for piece in term.scoped_terms]
    names = design.spec.column_names[1:]
    for term in structure:
        for piece in term.scoped_terms:
            parts = [_Part(design, factor, group_name) for factor in piece.factors]
            held = [_Part(design, factor, group_name) for factor in _held_at_zero(piece, pieces)]
            pattern = re.compile(":".join(part.pattern for part in parts), re.DOTALL)
            if len(parts) == 1 and parts[0].reference is not None:
                lines.append(Line(parts[0].variable, f"{parts[0].reference} (referência)", None))
            caveat = _caveat(design, parts, held, group_name)
            for name in term.columns:
                if found := pattern.fullmatch(name):
                    variable, level = _in_words(parts, found.groups(), held)
                    lines.append(Line(variable, level + caveat, names.index(name)))
    return lines


def _held_at_zero(piece: ScopedTerm, pieces: list[ScopedTerm]) -> list[ScopedFactor]:
    """Under an interaction, an effect is that at the other factors' zero or reference level."""

    def exprs(of: ScopedTerm) -> set[str]:
        return {scoped.factor.expr for scoped in of.factors}

    own = exprs(piece)
    larger = [scoped for other in pieces if own < exprs(other) for scoped in other.factors]
    return [scoped for scoped in dict.fromkeys(larger) if scoped.factor.expr not in own]


def _caveat(design: Design, parts: list[_Part], held: list[_Part], group_name: str | None) -> str:
    """In age + I(age**2), neither term can change while the other stays as it is."""
    factors, named = design.formula.factors, {part.expr for part in parts + held}
    columns = {name for part in parts for name in factors[part.expr].columns(design.frame)}
    others = [
        factor_in_words(factor.code, group_name).variable
        for expr, factor in factors.items()
        if expr not in named and columns & factor.columns(design.frame)
    ]
    return f" (ler junto com {' e '.join(others)})" if others else ""


def _in_words(parts: list[_Part], fields: tuple[str, ...], held: list[_Part]) -> tuple[str, str]:
    pairs = list(zip(parts, fields, strict=True))
    effects = [(part, field) for part, field in pairs if not part.has_every_level] or pairs
    conditions = [f"{p.variable} = {p.level(x)}" for p, x in pairs if (p, x) not in effects]
    conditions += [part.at_zero for part in held if not part.has_every_level]
    variable = " × ".join(part.variable for part, _ in effects)
    levels = [part.level(field) for part, field in effects if part.level(field) != part.step]
    steps = [part.step for part, field in effects if part.level(field) == part.step]
    level = ", ".join(filter(None, [" e ".join(levels), *dict.fromkeys(steps)]))
    if len(effects) > 1:
        level = f"interação: {level}"
    return variable, f"{level}, com {' e '.join(conditions)}" if conditions else level


@dataclass(eq=False)
class _Part:
    """One factor of a piece. A field is what formulaic writes in brackets after its name."""

    design: Design
    factor: ScopedFactor
    group_name: str | None

    def __post_init__(self) -> None:
        self.expr = self.factor.factor.expr
        self.code = self.design.formula.factors[self.expr].code
        self.variable, self.step = factor_in_words(self.code, self.group_name)
        self.coding = self.design.spec.encoder_state.get(self.expr, (None, {}))[1].get("contrasts")
        self.has_every_level = self.coding is not None and not self.factor.reduced
        self.pattern = re.escape(self.expr) + r"(?:\[(.*?)\])?"

    @property
    def reference(self) -> str | None:
        from formulaic.transforms.contrasts import TreatmentContrasts

        if self.coding is None:
            return "não" if self._is_yes_or_no else None
        contrasts, levels = self.coding.contrasts, self.coding.levels
        if self.has_every_level or not isinstance(contrasts, TreatmentContrasts):
            return None
        compared = contrasts.get_coding_column_names(levels, reduced_rank=True)
        return next(level_in_words(level) for level in levels if level not in compared)

    @property
    def at_zero(self) -> str:
        if self.reference is not None:
            return f"{self.variable} = {self.reference}"
        if argument_of(self.code, *BASES):
            return f"{without_aliases(self.expr)} = 0"
        return f"{self.variable} = 0" if self.coding is None else f"{self.variable} na média"

    def level(self, field: str | None) -> str:
        if field is None:
            return "sim" if self._is_yes_or_no else self.step
        if argument_of(self.code, "poly"):  # with raw=True, formulaic counts from 0
            is_raw = any(f"{self.expr}[0]" in name for name in self.design.spec.column_names)
            return f"grau {int(field) + is_raw}"
        if self.coding is None:
            return f"componente {field}"
        levels = {str(level): level_in_words(level) for level in self.coding.levels}
        if self.has_every_level:
            return levels[field]
        kind, _, own = field.partition(".")
        if kind == "S":
            return f"{levels[own]} contra a média dos níveis"
        return levels[own] if self.reference is not None else f"contraste {own or kind}"

    @property
    def _is_yes_or_no(self) -> bool:
        code = argument_of(self.code, "I") or self.code
        if name := column_of(code):
            return self.design.frame[name].dtype.kind == "b"
        return is_condition(code)
