"""Give each role its column of a layout, or say what to pass; then fetch those columns."""

from __future__ import annotations

import difflib
from collections.abc import Mapping

import pandas as pd

from survlib.core.errors import DataError
from survlib.core.labels import counted
from survlib.reading.cells.grid import UNSAVED, FrameGrid, Kinds, RowGrid
from survlib.reading.columns.layout import Layout, check_above
from survlib.reading.columns.lookalikes import last_contacts, offers_for_times
from survlib.reading.columns.sheet import Column, Sheet
from survlib.reading.request import COVARIATE, Request, as_list
from survlib.reading.words import find_name, fold, is_datum, listed, show

_TEXT_ROLES = ("start", "end", "contact", "group")


def locate(layout: Layout, request: Request) -> dict[str, int]:
    """The position of each role. Only an event column that was not named may be absent."""
    positions: dict[str, int] = {}
    for role, name in layout.roles.items():
        found = layout.matches(role)
        if role == "event" and name is None:
            taken = {i for other in layout.roles if other != role for i in layout.matches(other)}
            found = [i for i in found if i not in taken]
            if not found:
                continue
        if not found:
            raise DataError(_absent(role, layout, request))
        if len(found) > 1:
            raise DataError(_several(role, [layout.name(i) for i in found], request))
        for other, position in positions.items():
            if position == found[0] and not role.startswith(COVARIATE):
                raise DataError(
                    f"{other}= e {role}= apontam para a mesma coluna, "
                    f"{show(layout.name(position))}. Passe uma coluna para cada um."
                )
        positions[role] = found[0]
    check_above(layout, positions)
    return positions


def every_column(layout: Layout) -> str:
    where = f", na linha {layout.header.line}," if layout.header.line else ""
    return f"As colunas{where} são: {listed(layout.header.cells.values(), most=1000)}."


def _absent(role: str, layout: Layout, request: Request) -> str:
    name, names = layout.roles[role], list(map(layout.name, layout.header.cells))
    if not names:
        list(layout.grid.rows())  # a text that does not split says why
    if name is None:
        return (
            f"Não reconheci a coluna dos tempos. {every_column(layout)} Passe o nome dela em "
            "time= ou, se há datas, os nomes das duas colunas em start= e end=. Para intervalos, "
            f"passe left= e right=.{offers_for_times(layout, request)}"
        )
    message = f"Não há coluna {show(name)} ({role.partition(':')[0]}=). {every_column(layout)}"
    by_fold = {fold(other): other for other in names}
    if near := difflib.get_close_matches(fold(name), by_fold, 1):
        meant = by_fold[near[0]]
        return message + request.offer(
            f"Se você quis dizer {show(meant)}", **_set(role, meant, request)
        )
    if any(map(is_datum, names)) or len(names) == 1:
        return message + offers_for_times(layout, request)
    return message


def _several(role: str, names: list[str], request: Request) -> str:
    if len(set(names)) < len(names):
        return f"Há mais de uma coluna chamada {show(names[0])}. Dê um nome a cada uma."
    offers = (
        request.offer(f"Se é {show(name)}", **_set(role, name, request)) for name in names[:4]
    )
    option = role.partition(":")[0]
    return f"Mais de uma coluna pode servir em {option}=: {listed(names)}.{''.join(offers)}"


def _set(role: str, name: str, request: Request) -> dict[str, object]:
    """The option that gives a role to a column."""
    if role.startswith(COVARIATE):
        return {"covariates": request.with_covariate(role, name)}
    if role in ("end", "contact") and "contact" in request.named:
        return {"end": [name if one == role else request.named[one] for one in ("end", "contact")]}
    return {role: name}


def fetch(layout: Layout, positions: Mapping[str, int], request: Request) -> Sheet:
    grid, missing = layout.grid, _missing_codes(layout, request)
    body = grid.body(layout.header, _kinds(layout, positions))
    if not body.tail:
        where = f" abaixo do cabeçalho, que está na linha {layout.header.line}"
        raise DataError(f"Não há dados{where if layout.header.line else ': o quadro está vazio'}.")
    columns = {}
    for role, i in positions.items():
        values, is_typed = body.columns[i], isinstance(grid, FrameGrid)
        if is_typed and values.dtype == object and not role.startswith(COVARIATE):
            # A cell may hold anything, even what cannot be hashed.
            values = values.map(lambda cell: cell if pd.api.types.is_scalar(cell) else str(cell))
        columns[role] = Column(
            layout.name(i),
            values,
            index=grid.index,
            typed=body.typed.get(i, ()),
            is_factor=is_typed and values.dtype == "category",
            codes=grid.codes.get(i, {}),
            missing=missing.get(i, ()),
        )
        if isinstance(grid, RowGrid) and (unsaved := values.to_numpy() == UNSAVED).any():
            raise columns[role].error(
                int(unsaved.argmax()),
                "há uma fórmula sem valor salvo. Abra o arquivo no Excel ou no LibreOffice e "
                "salve-o de novo, para que ela seja calculada.",
            )
    contacts = last_contacts(layout, positions.values())
    return Sheet(columns, request, layout.below, body.tail, grid.sep, contacts)


def _kinds(layout: Layout, positions: Mapping[str, int]) -> Kinds:
    texts = [*_TEXT_ROLES, "entry"] if "start" in positions else [*_TEXT_ROLES]
    texts += [role for role, name in layout.roles.items() if str(name).startswith("C(")]
    return {
        **dict.fromkeys(positions.values(), "number"),
        **{i: "code" for role, i in positions.items() if role == "event"},
        **{i: "text" for role, i in positions.items() if role in texts},
    }


def _missing_codes(layout: Layout, request: Request) -> dict[int, list[object]]:
    """For each column: `missing=` is for them all, or a dictionary with the codes of some."""
    if not isinstance(request.missing, Mapping):
        return dict.fromkeys(layout.header.cells, as_list(request.missing))
    codes: dict[int, list[object]] = {}
    for name, given in request.missing.items():
        if not (found := find_name(name, layout.header.cells)):
            raise DataError(f"Não há coluna {show(name)} (missing=). {every_column(layout)}")
        for i in found:
            codes[i] = codes.get(i, []) + as_list(given)
    return codes


def left_aside(layout: Layout, positions: Mapping[str, int], request: Request) -> list[str]:
    """For the account of the reading: what the file has, and the data do not."""
    unused = [cell for i, cell in layout.header.cells.items() if i not in positions.values()]
    parts = []
    if unused:
        size = f" ({len(unused)} ao todo)" if len(unused) > 30 else ""
        columns = "a coluna" if len(unused) == 1 else "as colunas"
        parts.append(f"{columns} {listed(unused, most=30)}{size}")
    if layout.has_row_names:
        parts.append("a primeira coluna, sem nome, que identifica as linhas")
    if layout.above:
        parts.append(f"{counted(len(layout.above), 'linha', 'linhas')} acima do cabeçalho")
    if request.names is not None and layout.header.line:
        parts.append(f"a linha {layout.header.line}, que deu lugar a names=")
    return [f"De fora: {'; '.join(parts)}."] if parts else []
