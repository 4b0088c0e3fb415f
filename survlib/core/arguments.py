"""Checks on arguments other than the data: levels, probabilities, times, options, seeds."""

from __future__ import annotations

import math
from collections.abc import Collection, Hashable, Sequence
from numbers import Integral, Real
from types import UnionType
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from survlib.core.errors import DataError
from survlib.core.guidance.spelling import nearest
from survlib.core.labels import listed

Array: TypeAlias = NDArray[Any]
Values: TypeAlias = Any
"""A float where one number was passed, an array where several were. As a union, it would have
every caller check which."""
Seed: TypeAlias = int | np.random.Generator | None

ROUNDING = 1e-10
"""Numbers whose relative difference is smaller than this differ by rounding error alone."""


def plain(values: ArrayLike) -> Values:
    """Give a Python float for a single number, and an array otherwise."""
    array = np.asarray(values, dtype=float)
    return float(array) if array.ndim == 0 else array


def check_option(name: str, value: object, options: Collection[str]) -> None:
    if not isinstance(value, str) or value not in options:
        offered = ", ".join(f'"{option}"' for option in options)
        close = nearest(value, options) if isinstance(value, str) else None
        guess = f' Você quis dizer "{close}"?' if close else ""
        raise DataError(f"{name}={value!r} não é uma opção. Use uma destas: {offered}.{guess}")


def check_type(value: object, kind: type | UnionType, wanted: str) -> None:
    """`wanted` says what to pass, as in "o resultado de sl.cox"."""
    if not isinstance(value, kind):
        raise DataError(f"É preciso {wanted}; veio um {type(value).__name__}.")


def find_level(levels: Sequence[object], value: object, complaint: str) -> int:
    """The position of a group or level, which may be named as it is or as it prints: 5 or "5"."""
    if isinstance(value, Hashable) and value is not pd.NA:
        for position, level in enumerate(levels):
            if level == value or str(level) == str(value):
                return position
    raise DataError(f"{complaint} {value!r}. Há: {listed(levels)}.")


def as_number(name: str, value: object, *, positive: bool = False) -> float:
    if getattr(value, "ndim", None) == 0:  # an Estimate, or NumPy's own
        value = np.asarray(value).item()
    if isinstance(value, bool) or not isinstance(value, Real) or not _is_finite(value):
        raise DataError(f"{name} deve ser um número finito, mas é {value!r}.")
    if positive and value <= 0:
        raise DataError(f"{name} deve ser maior que zero, mas é {value}.")
    return float(value)


def _is_finite(value: Real) -> bool:
    try:
        return math.isfinite(value)
    except OverflowError:  # an integer too long for a float
        return False


def as_count(name: str, value: object) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < 1:
        raise DataError(f"{name} deve ser um inteiro positivo, mas é {value!r}.")
    return int(value)


def as_level(level: object) -> float:
    value = as_number("level", level)
    if not 0 < value < 1:
        raise DataError(f"level deve estar entre 0 e 1, mas é {level}. Para 95%, use level=0.95.")
    return value


def as_numbers(name: str, values: ArrayLike) -> Array:
    try:
        array = np.asarray(values, dtype=float)
    except (OverflowError, TypeError, ValueError):
        array = np.asarray(np.nan)
    if np.isnan(array).any():
        raise DataError(f"{name} deve ser um número ou uma lista de números, mas é {values!r}.")
    return array


def as_times(values: ArrayLike) -> Array:
    times = as_numbers("t", values)
    if (times < 0).any():
        raise DataError(f"t não pode ser negativo, mas vale {times.min():g}.")
    return times


def as_probabilities(values: ArrayLike) -> Array:
    p = as_numbers("p", values)
    outside = (p <= 0) | (p >= 1)
    if outside.any():
        raise DataError(
            f"p deve estar entre 0 e 1, exclusive, mas vale {p[outside][0]:g}. "
            "Para a mediana, use 0.5."
        )
    return p


def as_generator(seed: Seed) -> np.random.Generator:
    try:
        return np.random.default_rng(seed)
    except (TypeError, ValueError):
        raise DataError(f"seed deve ser um inteiro não negativo, mas é {seed!r}.") from None
