"""Find the header among the first rows, and the wanted columns in the header."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from survlib.core.errors import DataError
from survlib.reading import words
from survlib.reading.words import fold, listed, show, tidy

HEAD = 100
"""How many rows are searched for the header."""
COVARIATE = "covariates:"
"""Followed by a position in the user's list, the role of a covariate."""

_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")


class NoTimes(DataError):
    """No column has a usual name for the times, so they may yet be intervals."""


class Row(NamedTuple):
    """A row that is not empty: its line, and its filled cells by position."""

    line: int
    cells: Mapping[int, object]


@dataclass(frozen=True)
class Wanted:
    """The name given for each role (time, event, group and so on); None means a usual name."""

    roles: Mapping[str, Hashable | None]

    def matches(self, role: str, header: Row) -> list[int]:
        """The columns that may have this role. A closer spelling beats a looser one."""
        name, cells = self.roles[role], header.cells
        if name is None:
            usual = words.USUAL_NAMES[role]
            return [i for i, cell in cells.items() if usual.fullmatch(bare(cell))]
        for spell, target in ((tidy, tidy(name)), (fold, fold(name)), (bare, fold(name))):
            if found := [i for i, cell in cells.items() if spell(cell) == target]:
                return found
        return []

    def score(self, row: Row) -> int:
        return sum(bool(self.matches(role, row)) for role in self.roles)

    def times(self, row: Row) -> list[int]:
        """The columns that may hold the times, or else the first dates or the left ends."""
        return self.matches(next(r for r in ("time", "start", "left") if r in self.roles), row)

    def find_header(self, head: Sequence[Row]) -> Row:
        """The row above the data that names the most roles; failing that, the fullest."""
        best, score = max(head, key=lambda row: len(row.cells)), 0
        times: list[int] = []
        for row in head:
            if any(_is_datum(row.cells.get(i, "")) for i in times):
                break
            own = self.score(row)
            if own and (own, len(row.cells)) >= (score, len(best.cells)):
                best, score, times = row, own, self.times(row)
        return best

    def locate(self, header: Row, head: Sequence[Row] = ()) -> dict[str, int]:
        """The position of each role. Only an event column that was not named may be absent."""
        positions: dict[str, int] = {}
        for role, name in self.roles.items():
            found = self.matches(role, header)
            if role == "event" and name is None:
                named = {i for r in self.roles if r != role for i in self.matches(r, header)}
                found = [i for i in found if i not in named]
                if not found:
                    continue
            if len(found) != 1:
                kind = NoTimes if name is None and not found else DataError
                raise kind(_not_one(role.partition(":")[0], name, header, found))
            for other, position in positions.items():
                if position == found[0] and not role.startswith(COVARIATE):
                    raise DataError(
                        f"{other}= e {role}= apontam para a mesma coluna, "
                        f"{show(header.cells[position])}. Passe uma coluna para cada um."
                    )
            positions[role] = found[0]
        for row in head:
            if row.line < header.line and _is_data(row, positions):
                raise DataError(
                    f"A linha {row.line} parece ter dados ({listed(row.cells.values())}), mas está "
                    f"acima do cabeçalho, na linha {header.line}. Ponha o cabeçalho no topo."
                )
        return positions


def bare(name: object) -> str:
    """A folded name, without what it says in brackets or the "?" or ":" that ends a question."""
    return fold(_BRACKETS.sub(" ", fold(name))).rstrip("?: ")


def unit_of(name: str) -> str | None:
    """The unit in "Tempo (meses)", "tempo_dias" or "weeks", in Portuguese where it is known."""
    for said in _BRACKETS.findall(unicodedata.normalize("NFKC", name)):
        unit = re.sub(r"(?i)^(em|in) ", "", said.strip())
        if unit and not re.search(r"[=+*]", unit):
            return words.UNITS.get(fold(unit), unit)
    last = bare(name).rpartition(" ")[2]
    return words.UNITS.get(last) if len(last) > 1 else None


def _is_datum(cell: object) -> bool:
    return tidy(cell)[:1].isdigit()


def _is_data(row: Row, positions: Mapping[str, int]) -> bool:
    """Whether a row above the header is more than a title."""
    cells = {role: tidy(row.cells.get(i, "")) for role, i in positions.items()}
    if "event" in cells:
        status = fold(cells["event"])
        if not (status.isdigit() or status in words.YES_NO | words.EVENTS | words.CENSORINGS):
            return False
    time = cells.get("time", cells.get("start", cells.get("left") or cells.get("right", "")))
    needed = [cells[role] for role in ("end", "group") if role in cells]
    return all(needed) and re.fullmatch(r"\d[\d.,/: -]*[+*]?", time) is not None


def _not_one(role: str, name: Hashable | None, header: Row, found: list[int]) -> str:
    if found:
        names = [header.cells[i] for i in found]
        if len(set(map(tidy, names))) < len(names):
            return f"Há mais de uma coluna chamada {show(names[0])}. Dê um nome a cada uma."
        return (
            f"Mais de uma coluna pode servir de {role}: {listed(names)}. "
            f"Escolha uma, como em {role}={show(names[0])}."
        )
    cells = list(header.cells.values())
    where = f", na linha {header.line}," if header.line else ""
    if name is None:
        message = (
            f"Não reconheci a coluna dos tempos. As colunas{where} são: {listed(cells)}. Passe o "
            "nome dela em time= ou, se há datas, os nomes das duas colunas em start= e end=. "
            "Para intervalos, passe left= e right=."
        )
    else:
        message = f"Não há coluna {show(name)} ({role}=). As colunas{where} são: {listed(cells)}."
    if header.line and any(map(_is_datum, cells)):
        message += " Se isso já são dados, escreva acima deles uma linha com os nomes das colunas."
    elif header.line and len(cells) == 1:
        message += " Se há várias colunas aí, passe em sep= o caractere que as separa."
    return message
