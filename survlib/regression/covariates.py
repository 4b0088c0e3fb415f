"""The columns that a regression may use: the covariates, and the group by either of its names."""

from __future__ import annotations

from collections.abc import Collection, Container, Iterable, Mapping

import numpy as np
import pandas as pd

from survlib.core.arguments import find_level
from survlib.core.errors import DataError
from survlib.core.guidance.spelling import simplified
from survlib.core.labels import listed
from survlib.data.lifetimes import Lifetimes


def available(data: Lifetimes) -> dict[str, pd.Series]:
    known = {} if data.covariates is None else dict(data.covariates.items())
    for name in _names_of_the_group(data):
        known.setdefault(name, pd.Series(data.group))
    return known


def _names_of_the_group(data: Lifetimes) -> list[str]:
    return [] if data.group is None else ["group", data._group_name or "group"]


def check_known(names: Iterable[str], known: Collection[str]) -> None:
    for name in names:
        if name not in known:
            offer = f"Há: {listed(known)}." if known else "Passe covariates= ao criá-los."
            if alike := [other for other in known if simplified(other) == simplified(name)]:
                offer = f"Escreva {alike[0]!r}: maiúsculas e acentos contam."
            raise DataError(f"Os dados não têm a coluna {name!r}. {offer}")


def by_names_used(
    values: Mapping[str, object], used: Container[str], data: Lifetimes
) -> dict[str, object]:
    """The values that the user named, with the group's under the name that the model has for it."""
    check_known(values, available(data))
    names = _names_of_the_group(data)
    given = [values[name] for name in names if name in values]
    wanted = [name for name in names if name in used]
    if not (given and wanted):
        return dict(values)
    if str(given[0]) != str(given[-1]):
        raise DataError(f"{names[0]!r} e {names[1]!r} são a mesma coluna. Passe só uma delas.")
    kept = {name: value for name, value in values.items() if name not in names or name in wanted}
    return kept | dict.fromkeys(wanted, given[0])


def columns(data: Lifetimes, names: list[str]) -> pd.DataFrame:
    """The named columns, with text as categories. None may lack a value."""
    known, chosen = available(data), {}
    check_known(names, known)
    if incomplete := [name for name in names if known[name].hasnans]:
        missing = known[incomplete[0]].isna().to_numpy()
        raise DataError(
            f"{incomplete[0]}, {data._place(int(np.argmax(missing)))}: falta o valor "
            f"({missing.sum()} ao todo). Preencha-o, ou deixe de fora as linhas incompletas: "
            f"data.complete({listed(incomplete, len(incomplete))})."
        )
    for name in names:
        column = known[name].infer_objects() if known[name].dtype == object else known[name]
        usable = column.dtype != object or column.map(pd.api.types.is_hashable).all()
        if column.dtype.kind == "c" or not usable:
            raise DataError(f"{name} deve ter um número real ou um texto em cada linha.")
        if not pd.api.types.is_numeric_dtype(column):
            column = column.astype("category").cat.remove_unused_categories()
        chosen[name] = column
    return pd.DataFrame(chosen, index=range(len(data)), copy=False)


def level_of(name: str, column: pd.Series, value: object) -> pd.Series:
    """The level that the user named, as a column of one row."""
    levels = column.drop_duplicates().sort_values()
    return levels.iloc[[find_level(levels.tolist(), value, f"{name} não tem o nível")]]
