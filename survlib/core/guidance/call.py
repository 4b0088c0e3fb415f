"""A call that failed, as the student wrote it: its name, its parameters and its values."""

from __future__ import annotations

import inspect
import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from inspect import Parameter
from numbers import Integral, Real
from types import UnionType
from typing import Any, Union, get_args, get_origin

import numpy as np
import pandas as pd

from survlib.core.numeric import Numeric

DATA_TYPES = {"Lifetimes", "Recurrences", "CompetingRisks"}
_STARRED = (Parameter.VAR_POSITIONAL, Parameter.VAR_KEYWORD)
_SAMPLES = {
    "boot": "reamostras",
    "data": "dados",
    "entry": "entradas",
    "event": "eventos",
    "fit": "ajuste",
    "formula": '"idade + sexo"',
    "full_fit": "ajuste_maior",
    "group": "grupos",
    "law": "distribuicao",
    "left": "inicios",
    "model": "modelo",
    "n": "100",
    "null_fit": "ajuste_menor",
    "p": "0.5",
    "parameter": '"shape"',
    "path": '"tabela.xlsx"',
    "right": "fins",
    "source": '"dados.csv"',
    "system": "sistemas",
    "t": "10",
    "time": "tempos",
    "truth": "distribuicao",
}
"""What stands for each parameter in a suggested call."""


def lineage(value: object) -> list[str]:
    """The names of a value's classes. This floor cannot import those above it."""
    return [cls.__name__ for cls in type(value).__mro__]


def is_data(value: object) -> bool:
    return not DATA_TYPES.isdisjoint(lineage(value))


def is_number(value: object) -> bool:
    if isinstance(value, Numeric):
        return not value.ndim
    return isinstance(value, Real) and not isinstance(value, bool)


def is_column(value: object) -> bool:
    return isinstance(value, list | tuple | range | np.ndarray | pd.Series | pd.Categorical)


class Call:
    def __init__(
        self, function: Callable[..., Any], args: tuple[Any, ...], kwargs: Mapping[str, Any]
    ) -> None:
        self.function, self.args, self.kwargs = function, args, kwargs
        self.parameters = dict(inspect.signature(function).parameters)
        self.owner, _, self.word = function.__qualname__.rpartition(".")
        self.receiver: Any = None
        """The object or class before the dot. A method that was called on its class has none."""
        if self.owner:
            is_of_class = self.parameters.pop(next(iter(self.parameters))).name == "cls"
            if args and (is_of_class or self.owner in lineage(args[0])):
                self.receiver, self.args = args[0], args[1:]

    @property
    def name(self) -> str:
        if not self.owner:
            part = self.function.__module__.split(".")[1]
            return f"sl.{part}.{self.word}" if part in ("plot", "explore") else f"sl.{self.word}"
        if self.word == "__init__":
            return f"sl.{type(self.receiver).__name__}"
        if isinstance(self.receiver, type):
            return f"sl.{self.receiver.__name__}.{self.word}"
        return f".{self.word}"

    @property
    def values(self) -> list[Any]:
        return [*self.args, *self.kwargs.values()]

    @property
    def named(self) -> list[Parameter]:
        return [p for p in self.parameters.values() if p.kind not in _STARRED]

    @property
    def positional(self) -> list[Parameter]:
        return [p for p in self.named if p.kind != p.KEYWORD_ONLY]

    @property
    def required(self) -> list[str]:
        return [p.name for p in self.named if p.default is p.empty]

    def starred(self, kind: object) -> Parameter | None:
        return next((p for p in self.parameters.values() if p.kind == kind), None)

    @property
    def given(self) -> dict[str, object]:
        """The value that each named parameter received."""
        by_position = zip((p.name for p in self.positional), self.args, strict=False)
        by_name = {name: x for name, x in self.kwargs.items() if name in self.parameters}
        return by_name | dict(by_position)

    @property
    def has_too_many(self) -> bool:
        return len(self.args) > len(self.positional) and not self.starred(Parameter.VAR_POSITIONAL)

    def hint(self, parameter: Parameter) -> Any:
        """The annotation as an object; `Any` if it names what only a type checker imports."""
        with suppress(AttributeError, NameError, TypeError):
            return eval(parameter.annotation, inspect.unwrap(self.function).__globals__)
        return Any

    def suits(self, value: object, parameter: Parameter) -> bool | None:
        """Whether a value is of the kind that the annotation asks for; None if it does not tell."""
        if value is None and parameter.default is None:
            return True
        if str(parameter.annotation).removesuffix(" | None") == "ArrayLike":
            return is_number(value) or is_column(value) or isinstance(value, Numeric)
        return _is_instance(value, self.hint(parameter))

    def described(self, name: str) -> str:
        """What the docstring says of a parameter, as a sentence; empty if it says nothing."""
        documented = type(self.receiver) if self.word == "__init__" else self.function
        section = (inspect.getdoc(documented) or "").partition("Parâmetros:")[2]
        item = re.search(rf"^    ((?:\w+, )*{name}(?:, \w+)*: .+(?:\n        .+)*)", section, re.M)
        return " ".join(item[1].replace("`", "").split()) if item else ""

    def written(self, values: Mapping[str, object], **texts: str) -> str:
        """The call with these values, or these texts, and samples for what else it needs."""
        pieces, by_position = [], True
        for parameter in self.named:
            name = parameter.name
            if name not in (*values, *texts, *self.required):
                by_position = False
                continue
            text = texts.get(name) or (name in values and typed(values[name]))
            text = text or self._sample(parameter)
            by_position &= parameter.kind != parameter.KEYWORD_ONLY
            pieces.append(text if by_position else f"{name}={text}")
        return f"{self.name}({', '.join(pieces)})"

    def _sample(self, parameter: Parameter) -> str:
        if str(parameter.annotation).startswith("type["):
            return "sl.Weibull"
        return _SAMPLES.get(parameter.name, "...")


def typed(value: object) -> str:
    """A value as one types it; empty for what would be in a variable."""
    if isinstance(value, type):
        return f"sl.{value.__name__}" if value.__module__.startswith("survlib.") else ""
    if isinstance(value, str):
        return f'"{value}"' if repr(value) == f"'{value}'" and '"' not in value else repr(value)
    return str(value) if isinstance(value, Real) else ""


def _is_instance(value: object, hint: Any) -> bool | None:
    if get_origin(hint) in (Union, UnionType):
        answers = {_is_instance(value, option) for option in get_args(hint)}
        return True if True in answers else None if None in answers else False
    if hint is float:
        return is_number(value)
    if hint is int:
        return isinstance(value, Integral) and not isinstance(value, bool)
    cls = get_origin(hint) or hint
    if cls in (Any, object) or not isinstance(cls, type):
        return None
    return isinstance(value, cls) or (is_column(value) and issubclass(list, cls))
