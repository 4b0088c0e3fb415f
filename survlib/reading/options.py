"""Check the options of `read`, and turn those that name columns into a `Wanted`."""

from __future__ import annotations

from collections.abc import Hashable, Mapping

import pandas as pd

from survlib.core.arguments import check_option
from survlib.core.errors import DataError
from survlib.reading.header import COVARIATE, Wanted


def covariate_roles(covariates: object) -> dict[str, object]:
    """The name of each covariate, under a role of its own."""
    names = [] if covariates is None else [covariates]
    if isinstance(covariates, list | tuple | pd.Index) and all(n is not None for n in covariates):
        names = list(covariates)
    return {f"{COVARIATE}{position}": name for position, name in enumerate(names)}


def wanted_columns(names: Mapping[str, object], *, has_codes: bool) -> list[Wanted]:
    """The sets of columns to try, in order: intervals never displace a column of times.

    `names` has the option of each role. `has_codes` says that the code of an event, or that of a
    censoring, was passed.
    """
    roles = {role: _name(role, name) for role, name in names.items() if name is not None}
    finds_event = roles.get("event") == "auto"
    for_times = has_codes or not finds_event or roles.keys() & {"time", "start", "end", "entry"}
    if ("left" in roles) != ("right" in roles) or ("left" in roles and for_times):
        raise DataError(
            "Passe left= e right= juntos, sem time=, start=, end=, entry=, event=, event_value= "
            "nem censored_value=: os extremos do intervalo já dizem quem teve o evento."
        )
    if ("start" in roles) != ("end" in roles) or ("start" in roles and "time" in roles):
        raise DataError("Passe time=, com os tempos, ou start= e end= juntos, com as datas.")
    if has_codes and "event" not in roles:
        raise DataError("Com event=None, não há códigos para event_value= ou censored_value=.")

    without_event = {role: name for role, name in roles.items() if role != "event"}
    intervals = Wanted({"left": None, "right": None} | without_event)
    if "left" in roles:
        return [intervals]
    if finds_event:
        roles["event"] = None
    times = Wanted(roles if "start" in roles else {"time": None} | roles)
    return [times] if for_times else [times, intervals]


def _name(role: str, name: object) -> Hashable | None:
    if not isinstance(name, str | int) or isinstance(name, bool):
        raise DataError(
            f"{role.partition(':')[0]}= deve ser o nome de uma coluna, entre aspas; veio um "
            f"objeto do tipo {type(name).__name__}. Para listas de valores, use sl.Lifetimes."
        )
    return name


def check_formats(
    decimal: object, dayfirst: object, sep: object, unit: object, *, dates: bool
) -> None:
    if decimal is not None:
        check_option("decimal", decimal, (",", "."))
    if not isinstance(dayfirst, bool):
        raise DataError(f"dayfirst deve ser True ou False, mas é {dayfirst!r}.")
    one_character = isinstance(sep, str) and len(sep) == 1 and sep.isascii()
    if sep is not None and not (one_character and sep not in ('"', "\n", "\r", "\0")):
        raise DataError(f'sep deve ser um caractere, como ";", ",", "\\t" ou " ", mas é {sep!r}.')
    if unit is not None and not isinstance(unit, str):
        raise DataError(f'unit deve ser um texto, como "meses", mas é {unit!r}.')
    if dates and unit not in (None, "dias"):
        raise DataError(f"Com datas, o tempo sai em dias, e unit={unit!r} não o converte.")
