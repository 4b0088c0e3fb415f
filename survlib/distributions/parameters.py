"""How a law declares its parameters: `shape: float = field(metadata=positive("forma"))`."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import Field, dataclass, fields
from typing import ClassVar, Self

import numpy as np

from survlib.core.arguments import Array, Values, as_number
from survlib.core.errors import DataError
from survlib.core.labels import PARAMETERS
from survlib.core.printing import printable


@dataclass(frozen=True)
class Domain:
    """The open interval that holds a parameter, and a `link` from it to the whole line."""

    low: float
    high: float
    link: Callable[[Values], Values]
    inverse: Callable[[Values], Values]
    slope: Callable[[Values], Values]
    """The link's derivative."""


REAL = Domain(-math.inf, math.inf, np.positive, np.positive, slope=np.ones_like)
POSITIVE = Domain(0, math.inf, np.log, np.exp, slope=np.reciprocal)


def _logit(p: Values) -> Values:
    return np.log(p / (1 - p))


def _expit(x: Values) -> Values:
    return 1 / (1 + np.exp(-x))  # unlike SciPy's, it takes the complex step of a Jacobian


def _logit_slope(p: float) -> float:
    return 1 / (p * (1 - p))


PROBABILITY = Domain(0, 1, _logit, _expit, slope=_logit_slope)


@dataclass(frozen=True)
class Parameter:
    label: str
    """Its name in Portuguese."""
    domain: Domain
    per_time: bool = False
    """Whether it multiplies t, so that its size depends on the unit of time."""
    most: float = math.inf
    """An estimate beyond ± this is taken to be running off to infinity."""

    def checked(self, name: str, value: object) -> float:
        number = as_number(name, value, positive=self.domain.low == 0)
        if number >= self.domain.high:
            raise DataError(f"{name} deve estar entre 0 e 1, exclusive, mas vale {number:g}.")
        return number


def positive(label: str) -> dict[str, Parameter]:
    return {"parameter": Parameter(label, POSITIVE)}


def probability(label: str) -> dict[str, Parameter]:
    return {"parameter": Parameter(label, PROBABILITY)}


def real(label: str, *, per_time: bool = False, most: float = math.inf) -> dict[str, Parameter]:
    return {"parameter": Parameter(label, REAL, per_time, most)}


class Parametric:
    """Uma família: confere os parâmetros declarados, e os mostra em português.

    Atributos:
        title: o nome da família, em português.
        discrete: se o tempo é discreto.
    """

    title: ClassVar[str]
    discrete: ClassVar[bool] = False
    _special_cases: ClassVar[dict[type[Parametric], dict[str, float]]] = {}
    """The families that this one contains, each with the parameters that it then holds."""
    __dataclass_fields__: ClassVar[dict[str, Field[float]]]

    def __init_subclass__(cls) -> None:
        """Tables know a parameter by its name alone, so they are told its label."""
        for name, member in vars(cls).items():
            if isinstance(member, Field):
                PARAMETERS.setdefault(name, member.metadata["parameter"].label)

    def __post_init__(self) -> None:
        for name, parameter in self._declared().items():
            object.__setattr__(self, name, parameter.checked(name, getattr(self, name)))

    @classmethod
    def names(cls) -> list[str]:
        """Diz como se chamam os parâmetros da família.

        Devolve: a lista dos nomes.
        """
        return list(cls._declared())

    @property
    def params(self) -> dict[str, float]:
        """O dicionário com o valor de cada parâmetro."""
        return {name: getattr(self, name) for name in self.names()}

    @classmethod
    def _declared(cls) -> dict[str, Parameter]:
        return {field.name: field.metadata["parameter"] for field in fields(cls)}

    @classmethod
    def _many(cls, **params: Array | float) -> Self:
        """Many laws in one, unchecked: arrays of parameters that broadcast against the times."""
        law = object.__new__(cls)
        law.__dict__.update(params)
        return law

    def _with(self, name: str, value: float) -> Self:
        return type(self)(**self.params | {name: value})

    def __str__(self) -> str:
        return printable(repr(self))

    def __repr__(self) -> str:
        values = (f"{p.label} = {getattr(self, name):.6g}" for name, p in self._declared().items())
        return f"{self.title}({', '.join(values)})"
