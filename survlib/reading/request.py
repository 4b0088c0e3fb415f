"""What the user asked of `read`: the options, checked, and the call that would work instead."""

from __future__ import annotations

import json
import os
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import TypeAlias

import numpy as np
import pandas as pd

from survlib.core.arguments import check_option
from survlib.core.errors import DataError
from survlib.reading.words import find_name

COVARIATE = "covariates:"
"""Followed by a position in the user's list, the role of a covariate."""
Roles: TypeAlias = Mapping[str, object]
"""The column named for each role (time, event, group and so on); None means a usual name."""

DAYS_IN = {"horas": 1 / 24, "dias": 1, "semanas": 7, "meses": 365.25 / 12, "anos": 365.25}
"""The units in which the time between two dates may be asked for."""

_ROLES = ("time", "start", "end", "left", "right", "event", "group", "entry", "count")


@dataclass(frozen=True, eq=False)
class Request:
    """The arguments of `read`, whose docstring says what they mean."""

    source: object
    time: str | None
    event: str | None
    event_value: object
    censored_value: object
    group: str | None
    start: str | None
    end: object
    left: str | None
    right: str | None
    entry: str | None
    covariates: object
    unit: str | None
    decimal: str | None
    dayfirst: bool | None
    sep: str | None
    encoding: str | None
    sheet: str | None
    missing: object
    closing: object
    names: object
    count: str | None

    @cached_property
    def named(self) -> Roles:
        """The roles whose column the user named."""
        given = {role: name for role in _ROLES if (name := getattr(self, role)) is not None}
        if isinstance(self.event, str) and self.event == "auto":
            del given["event"]
        if isinstance(self.end, list | tuple) and len(self.end) == 2:
            given["end"], given["contact"] = self.end
        return given | {f"{COVARIATE}{i}": name for i, name in enumerate(self.covariate_names)}

    @property
    def covariate_names(self) -> list[object]:
        is_list = isinstance(self.covariates, list | tuple | pd.Index | np.ndarray)
        return as_list(self.covariates) if is_list or self.covariates is None else [self.covariates]

    def with_covariate(self, role: str, name: str) -> list[object]:
        """The covariates, with another name for one of them."""
        names = self.covariate_names
        names[int(role.removeprefix(COVARIATE))] = name
        return names

    @property
    def tells_events_by_dates(self) -> bool:
        """Whether a row may have no end date, and is then censored."""
        return self.closing is not None or "contact" in self.named

    @property
    def has_codes(self) -> bool:
        return self.event_value is not None or self.censored_value is not None

    def roles(self) -> list[Roles]:
        """The sets of columns to look for, in order: intervals never displace a column of times."""
        intervals = {"left": None, "right": None, **self.named}
        if "left" in self.named:
            return [intervals]
        times: dict[str, object] = {} if "start" in self.named else {"time": None}
        times |= {**self.named} if self.event is None else {"event": None, **self.named}
        return [times] if self._is_about_times else [times, intervals]

    @property
    def _is_about_times(self) -> bool:
        named = self.named.keys() & {"time", "start", "end", "entry", "event"}
        return bool(named) or self.has_codes or self.event is None

    def check(self) -> None:
        for role, name in self.named.items():
            if not isinstance(name, str | int) or isinstance(name, bool):
                raise DataError(
                    f"{role.partition(':')[0]}= deve ser o nome de uma coluna, entre aspas; veio "
                    f"um {type(name).__name__}. Para listas de valores, use sl.Lifetimes."
                )
        self._check_pairs()
        self._check_formats()

    def _check_pairs(self) -> None:
        named = self.named
        if ("left" in named) != ("right" in named) or ("left" in named and self._is_about_times):
            raise DataError(
                "Passe left= e right= juntos, sem time=, start=, end=, entry=, event=, "
                "event_value= nem censored_value=: os extremos do intervalo já dizem quem teve o "
                "evento."
            )
        if ("start" in named) != ("end" in named) or ("start" in named and "time" in named):
            raise DataError("Passe time=, com os tempos, ou start= e end= juntos, com as datas.")
        if self.has_codes and self.event is None:
            raise DataError("Com event=None, não há códigos para event_value= ou censored_value=.")
        if self.closing is not None and "start" not in named:
            raise DataError("closing= é uma data, e pede as colunas de datas, em start= e end=.")

    def _check_formats(self) -> None:
        sep, unit = self.sep, self.unit
        if self.decimal is not None:
            check_option("decimal", self.decimal, (",", "."))
        if not isinstance(self.dayfirst, bool | None):
            raise DataError(f"dayfirst deve ser True ou False, mas é {self.dayfirst!r}.")
        one_character = isinstance(sep, str) and len(sep) == 1 and sep.isascii()
        if sep is not None and not (one_character and sep not in ('"', "\n", "\r", "\0")):
            raise DataError(
                f'sep deve ser um caractere, como ";", ",", "\\t" ou " ", mas é {sep!r}.'
            )
        if not isinstance(unit, str | None):
            raise DataError(f'unit deve ser um texto, como "meses", mas é {unit!r}.')
        if "start" in self.named and unit is not None:
            check_option("unit", unit, DAYS_IN)
        names = as_list(self.names)
        are_names = names and all(isinstance(name, str) and name.strip() for name in names)
        if self.names is not None and (
            isinstance(self.names, str | Mapping | set) or not are_names
        ):
            raise DataError('names deve listar os nomes das colunas, como ["tempo", "status"].')

    def refuse(self, kind: str, *options: str) -> None:
        """For the options that mean nothing in this kind of source."""
        for option in options:
            if getattr(self, option) is not None:
                advice = self.offer("Retire essa opção", **{option: None})
                raise DataError(f"{option}= não se aplica a {kind}.{advice}")

    def offer(self, when: str, /, **changes: object) -> str:
        """The end of a message: the user's own call with some changes, ready to be copied."""
        wanted = replace(self, **changes)  # type: ignore[arg-type]
        is_frame = isinstance(self.source, pd.DataFrame)
        arguments = ["tabela" if is_frame else _literal(self.source)]
        for field in fields(self)[1:]:
            value = getattr(wanted, field.name)
            if value != "auto" if field.name == "event" else value is not None:
                arguments.append(f"{field.name}={_literal(value)}")
        return f"\n{when}:\n    sl.read({', '.join(arguments)})"

    def offer_missing(self, when: str, column: str, codes: Sequence[object]) -> str:
        """The call with more codes for a missing value. With none, it `vouches_for` the column."""
        declared = self.missing
        if not isinstance(declared, Mapping):
            declared = self.missing_by_column()
        own = [key for key in declared if find_name(key, {0: column})] or [column]
        more = [*as_list(declared.get(own[0])), *map(as_typed, codes)] if codes else []
        return self.offer(when, missing={**declared, own[0]: more})

    def missing_by_column(self) -> dict[object, object]:
        """A plain list of codes, as the dictionary that gives it to each covariate."""
        return dict.fromkeys(self.covariate_names, self.missing) if as_list(self.missing) else {}

    def vouches_for(self, column: str) -> bool:
        """Whether the user said, by an empty list in `missing=`, that the column has no codes."""
        if not isinstance(self.missing, Mapping):
            return self.missing is not None and not as_list(self.missing)
        return any(
            find_name(key, {0: column}) and not as_list(x) for key, x in self.missing.items()
        )


def as_list(value: object) -> list[object]:
    """An option that may be absent, one value or several."""
    if isinstance(value, Iterable) and pd.api.types.is_list_like(value):
        return list(value)
    return [] if value is None else [value]


def as_typed(cell: object) -> object:
    """A code as one would type it in a call: 2 rather than "2" or 2.0."""
    text = str(cell).strip()
    if re.fullmatch(r"-?\d{1,15}(\.0)?", text):
        return int(float(text))
    return cell if isinstance(cell, float) else text


def _literal(value: object) -> str:
    if isinstance(value, Mapping):
        pairs = (f"{_literal(key)}: {_literal(codes)}" for key, codes in value.items())
        return "{" + ", ".join(pairs) + "}"
    if pd.api.types.is_list_like(value):
        return f"[{', '.join(map(_literal, as_list(value)))}]"
    if value is None or isinstance(value, int | float | np.number | np.bool_):
        return str(value)
    text = os.fspath(value) if isinstance(value, os.PathLike) else str(value)
    return json.dumps(text, ensure_ascii=False)
