"""Let an object be used as the number, or the array, that it holds in `value`."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator
from numbers import Number
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import DTypeLike

from survlib.core.arguments import Array, Values
from survlib.core.errors import CallError, DataError

_Operation = Callable[[Any, Any], Values]


def _unwrapped(operand: object) -> object:
    """Python's own number for NumPy's, which would display as np.float64(0.5)."""
    if isinstance(operand, Numeric):
        return operand.value
    return operand.item() if isinstance(operand, np.generic) else operand


def _on_value(operation: _Operation) -> _Operation:
    def method(self: Numeric, other: object) -> Values:
        if isinstance(other, list | tuple):
            return operation(self.value, np.asarray(other))
        if isinstance(other, Numeric | Number | np.ndarray | pd.Series | pd.DataFrame):
            return operation(self.value, _unwrapped(other))
        return NotImplemented

    return method


def _reflected(operation: _Operation) -> _Operation:
    return _on_value(lambda value, other: operation(other, value))


class Numeric:
    """Every operation gives a plain number or array: the uncertainty is not carried along."""

    if TYPE_CHECKING:

        @property
        def value(self) -> Values: ...

    __add__, __radd__ = _on_value(operator.add), _reflected(operator.add)
    __sub__, __rsub__ = _on_value(operator.sub), _reflected(operator.sub)
    __mul__, __rmul__ = _on_value(operator.mul), _reflected(operator.mul)
    __truediv__, __rtruediv__ = _on_value(operator.truediv), _reflected(operator.truediv)
    __floordiv__, __rfloordiv__ = _on_value(operator.floordiv), _reflected(operator.floordiv)
    __mod__, __rmod__ = _on_value(operator.mod), _reflected(operator.mod)
    __divmod__, __rdivmod__ = _on_value(divmod), _reflected(divmod)
    __pow__, __rpow__ = _on_value(operator.pow), _reflected(operator.pow)
    __lt__, __le__ = _on_value(operator.lt), _on_value(operator.le)
    __gt__, __ge__ = _on_value(operator.gt), _on_value(operator.ge)

    def __eq__(self, other: object) -> Any:
        """Two of these give one truth value even with arrays, so that `in` works on a list."""
        if isinstance(other, Numeric):
            return self is other or np.array_equal(self.value, other.value)
        if isinstance(other, list | tuple) and np.shape(self.value) != (len(other),):
            return False
        return _on_value(operator.eq)(self, other)

    def __ne__(self, other: object) -> Any:
        equal = self.__eq__(other)
        return equal if equal is NotImplemented else equal ^ True

    def __hash__(self) -> int:
        """By identity: as keys, two estimates stay apart even where their values tie."""
        return object.__hash__(self)

    def __bool__(self) -> bool:
        """True as any object is. Python would otherwise ask for the length."""
        return True

    def __neg__(self) -> Values:
        return -self.value

    def __pos__(self) -> Values:
        return +self.value

    def __abs__(self) -> Values:
        return abs(self.value)

    def __round__(self, digits: int | None = None) -> Values:
        if self.ndim:
            return np.round(self.value, digits or 0)
        return round(self._finite()) if digits is None else round(self.value, digits)

    def __float__(self) -> float:
        if np.size(self.value) != 1:
            raise CallError(
                f"A estimativa tem {np.size(self.value)} valores, e aqui só cabe um. Escolha-o "
                "pela posição, como em estimativa[0], ou use o vetor, estimativa.value."
            )
        return float(np.ravel(self.value)[0])

    def __int__(self) -> int:
        return int(self._finite())

    def __trunc__(self) -> int:
        return int(self)

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> Array:
        return np.array(self.value, dtype=dtype, copy=copy)

    @property
    def ndim(self) -> int:
        """O número de dimensões do valor: 0 para um número, e 1 para um vetor."""
        return np.ndim(self.value)  # pandas reads this to tell a number from a column

    def __len__(self) -> int:
        return len(self._several())

    def __iter__(self) -> Iterator[Values]:
        return iter(self._several().tolist())

    def __getitem__(self, position: Any) -> Values:
        if isinstance(position, str):
            raise CallError(
                "As partes de uma estimativa se pedem com um ponto: .value, .se, .low e .high."
            )
        values = self._several()
        try:
            return _unwrapped(values[position])
        except IndexError:
            raise IndexError(
                f"Não há a posição {position!r}: elas vão de 0 a {len(values) - 1}. Entre "
                "colchetes vai a posição na lista pedida, e não o tempo."
            ) from None

    def _finite(self) -> float:
        value = float(self)
        if not np.isfinite(value):
            raise DataError(f"Não há um inteiro para esta estimativa. {self}")
        return value

    def _several(self) -> Array:
        if not self.ndim:
            raise CallError(
                "A estimativa é um só número, e não uma lista. O valor está em .value, e os "
                "limites, em .low e .high."
            )
        return self.value
