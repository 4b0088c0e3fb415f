"""A name that does not exist: a habit from another library, a column, or a misspelling."""

from __future__ import annotations

import tomllib
from collections.abc import Collection, Iterable
from functools import cache
from importlib.resources import files
from typing import Any

import pandas as pd

from survlib.core.guidance.call import lineage
from survlib.core.guidance.spelling import nearest, simplified
from survlib.core.labels import COLUMNS, listed


@cache
def habits() -> dict[str, dict[str, str]]:
    """For each class or module, the advice for each foreign name."""
    text = files("survlib.core.guidance").joinpath("habits.toml").read_text(encoding="utf-8")
    return {
        owner: {name: advice for names, advice in entries.items() for name in names.split()}
        for owners, entries in tomllib.loads(text).items()
        for owner in owners.split()
    }


def no_attribute(thing: Any, name: str) -> AttributeError:
    names = [other for other in dir(thing) if not other.startswith("_")]
    advice = _held(thing, name, names) or _advice(name, lineage(thing), names)
    advice = advice or f"Há: {', '.join(names)}."
    return _error(f"Um {type(thing).__name__} não tem .{name}. {advice}")


def no_name(package: str, name: str, names: Collection[str]) -> AttributeError:
    """For the `__getattr__` of a public package."""
    prefix = package.replace("survlib", "sl", 1)
    advice = _advice(name, [prefix], names, prefix) or f"Veja os nomes em help({prefix})."
    return _error(f"Não existe {prefix}.{name}. {advice}")


def no_column(table: pd.DataFrame, key: object) -> KeyError | None:
    """For a table's column that was asked for by its title on the screen, or misspelt."""
    names = [name for name in table.columns if isinstance(name, str)]
    spellings = {COLUMNS.get(name, name): name for name in names} | {name: name for name in names}
    for asked in key if isinstance(key, list) else [key]:
        if isinstance(asked, str) and asked not in names:
            close = nearest(asked, spellings)
            advice = f"Use {spellings[close]!r}." if close else f"Há: {listed(table.columns)}."
            if asked in table.index:
                advice = f"Esse é o nome de uma linha: use .loc[{asked!r}]."
            return KeyError(f"Não há coluna {asked!r}. {advice}")
    return None


def _error(message: str) -> AttributeError:
    return AttributeError(message, name=None)  # given the name, Python adds a guess in English


def _advice(
    name: str, owners: Iterable[str], names: Collection[str], prefix: str = ""
) -> str | None:
    known: dict[str, str] = {}
    for owner in owners:
        known = habits().get(owner, {}) | known
    if simplified(name) in known:
        return known[simplified(name)]
    if close := nearest(name, names):
        return f"Você quis dizer {prefix}.{close}?"
    return known.get(nearest(name, known) or "")


def _held(thing: Any, name: str, names: Collection[str]) -> str | None:
    """Where to find a covariate, a parameter or a column that was asked for as an attribute."""
    holders = ["covariates", "params", *(["table"] if name in COLUMNS else [])]
    for holder in holders:
        contents = getattr(thing, holder) if holder in names else None
        if contents is not None and name in contents:
            return f'Use .{holder}["{name}"].'
    return None
