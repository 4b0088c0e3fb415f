"""The data sets of the course: one CSV each, described in `data/catalogue.toml`."""

from __future__ import annotations

import tomllib
from functools import cache
from pathlib import Path
from typing import Literal, overload

import pandas as pd

from survlib.core.arguments import check_option
from survlib.core.table import Table
from survlib.data.columns import RESERVED
from survlib.data.lifetimes import Lifetimes
from survlib.data.recurrences import Recurrences

_PACKAGE = Path(__file__).parents[1]
# A wheel carries the folder inside the package; a checkout keeps it at the top.
FOLDER = (_PACKAGE / "_bundled" if (_PACKAGE / "_bundled").is_dir() else _PACKAGE.parent) / "data"


@cache
def _catalogue() -> dict[str, dict[str, str]]:
    return tomllib.loads((FOLDER / "catalogue.toml").read_text(encoding="utf-8"))


def datasets() -> Table:
    """Lista os conjuntos de dados do livro.

    Devolve: uma tabela com `name`, `title`, `unit`, `origin`, `changes` (o que
        foi alterado) e `terms` (os termos de uso).
    Veja: abertura do livro.

    Exemplo:
        >>> nomes = list(sl.datasets()["name"])
        >>> "leukemia" in nomes
        True
    """
    fields = ("title", "unit", "origin", "changes", "terms")
    return Table(
        {"name": name} | {field: entry.get(field, "") for field in fields}
        for name, entry in _catalogue().items()
    )


@overload
def load(name: Literal["coal_disasters", "hybrid_path", "valve_seats"]) -> Recurrences: ...  # type: ignore[overload-overlap]
@overload
def load(name: str) -> Lifetimes: ...
def load(name: str) -> Lifetimes | Recurrences:
    """Carrega um conjunto de dados do livro.

    Parâmetros:
        name: um dos nomes que `sl.datasets` lista, como `"mastectomy"`.

    Devolve: um `sl.Lifetimes` ou, se o evento se repete, um `sl.Recurrences`.
    Veja: capítulo 1.

    Exemplo:
        >>> dados = sl.load("mastectomy")
        >>> print(dados.describe())
        45 observações: 26 eventos e 19 censuras
        >>> dados.groups
        ['negativo', 'positivo']
    """
    check_option("name", name, _catalogue())
    frame = pd.read_csv(FOLDER / f"{name}.csv")
    unit = _catalogue()[name].get("unit")
    if "id" in frame:
        return Recurrences(frame["time"], frame["event"], system=frame["id"], unit=unit)
    if "left" in frame:
        ends = frame["left"], frame["right"]
        return Lifetimes.from_intervals(*ends, group=frame.get("group"), unit=unit)
    covariates = frame.drop(columns=[*RESERVED, "entry"], errors="ignore")
    return Lifetimes(
        frame["time"],
        frame["event"],
        group=frame.get("group"),
        entry=frame.get("entry"),
        covariates=None if covariates.empty else covariates,
        unit=unit,
    )
