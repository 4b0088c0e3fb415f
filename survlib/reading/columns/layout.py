"""Which of the grids has the data, which row is its header, and which column is what."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from survlib.core.errors import DataError, warn
from survlib.core.labels import counted
from survlib.reading import words
from survlib.reading.cells.grid import Grid, Row
from survlib.reading.numerals import is_number
from survlib.reading.request import Request, Roles, as_list
from survlib.reading.words import bare, find_name, fold, is_datum, listed, show, tidy


@dataclass(frozen=True, eq=False)
class Layout:
    """A way to read a grid: under this header, looking for these roles."""

    grid: Grid
    header: Row
    roles: Roles
    has_row_names: bool = False

    @cached_property
    def below(self) -> list[Row]:
        return [row for row in self.grid.head if row.line > self.header.line]

    @property
    def above(self) -> list[Row]:
        return [row for row in self.grid.head if 0 < row.line < self.header.line]

    def name(self, position: int) -> str:
        return tidy(self.header.cells[position])

    def matches(self, role: str) -> list[int]:
        """The columns that may have this role."""
        name, cells = self.roles.get(role), self.header.cells
        if name is not None:
            return find_name(name, cells)
        return [i for i, cell in cells.items() if words.USUAL_NAMES[role].fullmatch(bare(cell))]

    @cached_property
    def score(self) -> int:
        return sum(bool(self.matches(role)) for role in self.roles)

    @property
    def times(self) -> list[int]:
        """The columns that may hold the times, or else the first dates or the left ends."""
        if "left" in self.roles:
            return self.matches("left") if self.matches("right") else []
        return self.matches("time" if "time" in self.roles else "start")

    @property
    def is_even(self) -> bool:
        """Whether each of the first rows has as many cells as the header."""
        rows = [self.header, *self.below]
        return len({len(row.cells) if self.grid.sep == " " else row.fields for row in rows}) == 1


def lay_out(grids: Sequence[Grid], request: Request) -> Layout:
    """The one table that has the times; failing that, the likeliest, for the error to describe."""
    grids = _chosen_tabs(grids, request)
    tried = []
    for roles in request.roles():
        layouts = [_with_header(grid, roles, request) for grid in grids]
        if len(layouts) > 1 and layouts[0].grid.sep:
            layouts = [_best_split(layouts, request)]
        tried.append(layouts)
        if found := [layout for layout in layouts if layout.times]:
            break
    layout, *others = found or tried[0]
    if others:
        titles = [one.grid.title for one in (layout, *others)]
        offers = (request.offer(f"Para ler {show(title)}", sheet=title) for title in titles[:3])
        raise DataError(
            f"Os dados podem estar em mais de uma aba ou tabela: {listed(titles)}. "
            f"Escolha uma, em sheet=.{''.join(offers)}"
        )
    if request.names is None:
        return _with_row_names(layout)
    _check_names(layout)
    return layout


def _chosen_tabs(grids: Sequence[Grid], request: Request) -> Sequence[Grid]:
    """The tab that was named, or else those that are visible and have something."""
    if request.sheet is None:
        if grids and grids[0].sep:
            return grids
        if filled := [grid for grid in grids if not grid.is_hidden and grid.head]:
            return filled
        chosen = grids[:1]
    else:
        found = find_name(request.sheet, {i: grid.title for i, grid in enumerate(grids)})
        if len(found) != 1:
            titles = [grid.title for grid in grids]
            raise DataError(
                f"Não há aba {show(request.sheet)}. Passe em sheet= um nome: {listed(titles)}."
            )
        chosen = [grids[found[0]]]
    if not chosen or not chosen[0].head:
        raise DataError("A aba está vazia: não há cabeçalho nem dados.")
    return chosen


def _with_header(grid: Grid, roles: Roles, request: Request) -> Layout:
    """Under the row above the data that names the most roles; failing that, the likeliest."""
    if request.names is not None:
        return Layout(grid, _header_from_names(grid, as_list(request.names)), roles)
    head = grid.head[:1] if grid.head and grid.head[0].line == 0 else grid.head
    best, score, times = Layout(grid, _likeliest_header(head), roles), 0, list[int]()
    for row in head:
        if any(is_datum(row.cells.get(i, "")) for i in times):
            break
        own = Layout(grid, row, roles)
        if not own.times and any(map(is_datum, row.cells.values())):
            continue  # a patient's "óbito", and not the column's
        if own.score and (own.score, len(row.cells)) >= (score, len(best.header.cells)):
            best, score, times = own, own.score, own.times
    return best


def _likeliest_header(head: Sequence[Row]) -> Row:
    """The fullest row, or one of words above it that lacks only the name of R's first column."""
    fullest = max(head, key=lambda row: len(row.cells), default=Row(0, {}))
    for row in head:
        is_wide = row.line < fullest.line and len(row.cells) == len(fullest.cells) - 1 > 1
        if is_wide and any(map(is_datum, fullest.cells.values())):
            return row
    return fullest


def _header_from_names(grid: Grid, names: list[object]) -> Row:
    """It takes the place of the first rows that have no data: a title, or another header."""
    line = 0
    for row in grid.head:
        if any(is_datum(cell) or words.is_missing(cell) for cell in row.cells.values()):
            break
        line = row.line
    is_tab = grid.sep is None and grid.head[0].line > 0
    first = min(min(row.cells) for row in grid.head) if is_tab else 0
    return Row(line if is_tab or grid.sep else 0, dict(enumerate(names, first)), len(names))


def _fits_names(layout: Layout) -> bool:
    rows, last = layout.below or layout.grid.head, max(layout.header.cells)
    if layout.grid.head and layout.grid.head[0].line == 0:
        rows = layout.grid.head[:1]
    widest = max((max(row.cells) for row in rows), default=-1)
    return widest == last or (widest < last and any(row.fields == last + 1 for row in rows))


def _check_names(layout: Layout) -> None:
    if not _fits_names(layout) and (rows := layout.below or layout.grid.head):
        row = max(rows, key=lambda row: max(row.cells))
        raise DataError(
            f"Há {counted(len(layout.header.cells), 'nome', 'nomes')} em names=, mas a linha "
            f"{row.line} tem {counted(len(row.cells), 'célula', 'células')}: "
            f"{listed(row.cells.values())}. Dê um nome a cada coluna, ou confira sep=."
        )


def _best_split(layouts: Sequence[Layout], request: Request) -> Layout:
    """Of the ways to split a text. Spaces come last, since titles and names have them too."""
    if request.names is not None:
        return max(layouts, key=lambda one: (_fits_names(one), _count_numbers(one.below)))
    *marked, spaced = layouts
    best = max(marked, key=lambda one: (one.score, len(one.header.cells)))
    if max((len(row.cells) for row in spaced.below), default=0) < len(spaced.header.cells):
        return best
    if best.grid.sep == "\t" and best.score:  # tabs alone, unless spaces split some cells too
        names = map(tidy, spaced.header.cells.values())
        are_whole = not any(re.match(r"(?i)[(\[]|(?:d[aeo]|em|até)$", name) for name in names)
        is_better = (spaced.score, spaced.is_even) > (best.score, best.is_even)
        return spaced if is_better and are_whole and (spaced.is_even or not best.is_even) else best
    # Decimal commas split the rows too, so spaces still win where they name two roles or more.
    to_beat = best.score if len(best.header.cells) < 2 else max(best.score, 1)
    return spaced if spaced.score > to_beat else best


def _count_numbers(rows: Sequence[Row]) -> int:
    return sum(is_number(cell) for row in rows for cell in row.cells.values())


def _with_row_names(layout: Layout) -> Layout:
    """R starts each row with a name, quoted or numbered, above which the header has nothing."""
    header, rows, sep = layout.header, layout.below, layout.grid.sep
    if sep is None or not rows or 0 not in header.cells:
        return layout
    width = max(header.cells) + 2
    has_one_more = max(max(row.cells) + 1 for row in rows) == width
    if not has_one_more or any(row.fields < width for row in rows):
        return layout
    names = [tidy(row.cells.get(0, "")) for row in rows]
    is_quoted = rows[0].is_quoted and len(set(names)) == len(names)
    is_numbered = names == [str(n + 1) for n in range(len(names))]
    if not is_quoted and not is_numbered:
        return layout
    if not is_quoted and sep not in " \t":  # the extra cell may be the decimals of its neighbour
        if len(rows) < 3 or words.IDENTIFIER.fullmatch(bare(header.cells[0])):
            return layout
        if 0 in layout.times:
            warn(
                f"Da linha {rows[0].line} em diante, há uma célula a mais que no cabeçalho, e "
                "tomei a primeira (1, 2, 3…) pelo número da linha. Se ela é o começo de "
                f"{show(header.cells[0])}, dê nome a cada coluna e separe-as por ponto e vírgula."
            )
    cells = {i + 1: cell for i, cell in header.cells.items()}
    shifted = header._replace(cells=cells, fields=header.fields + 1)
    return replace(layout, header=shifted, has_row_names=True)


def check_above(layout: Layout, positions: dict[str, int]) -> None:
    """Refuse a row above the header that is more than a title."""
    statuses = words.YES_NO | words.EVENTS | words.CENSORINGS
    for row in layout.above:
        cells = {role: tidy(row.cells.get(i, "")) for role, i in positions.items()}
        status = fold(cells.get("event", "1"))
        time = cells.get("time", cells.get("start", cells.get("left") or cells.get("right", "")))
        is_filled = all(cells[role] for role in ("end", "group") if role in cells)
        is_time = re.fullmatch(r"\d[\d.,/: -]*[+*]?", time)
        if is_filled and is_time and (status.isdigit() or status in statuses):
            raise DataError(
                f"A linha {row.line} parece ter dados ({listed(row.cells.values())}), mas está "
                f"acima do cabeçalho, na linha {layout.header.line}. Ponha o cabeçalho no topo."
            )
