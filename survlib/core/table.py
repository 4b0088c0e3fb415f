"""A DataFrame that displays in Portuguese."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Hashable
from inspect import Signature

import numpy as np
import pandas as pd

from survlib.core.labels import COLUMNS, PARAMETERS, TESTS, brief, escape, number

_LONGEST = 60
_AS_TYPED = {"time", "start", "end", "entry", "left", "right", "p", "t"}
_TITLED: dict[Hashable, dict[str, str]] = {"parameter": PARAMETERS, "test": TESTS}
"""The columns whose cells, like the headers, show a title beside the name to type."""


class Table(pd.DataFrame):  # type: ignore[misc]
    """Uma tabela: um `DataFrame` do pandas que se mostra em português.

    Cria-se e usa-se como qualquer `DataFrame`. Na tela, os números têm quatro
    casas decimais, e uma tabela longa mostra só as duas pontas. As colunas se
    pedem pelo nome em inglês: no Jupyter, ele aparece sob o título; fora dele,
    use `list(tabela)`.

    Veja: capítulo 4.

    Exemplo:
        >>> dados = sl.load("leukemia")["controle"]
        >>> tabela = sl.kaplan_meier(dados).table
        >>> tabela[["time", "at_risk"]].head(3)
        Tempo Em risco
            0       21
            1       21
            2       19
    """

    @property
    def _constructor(self) -> type[Table]:
        return Table

    def _cells(self) -> pd.DataFrame:
        """The rows to show, as text; a long table keeps its two ends."""
        frame = pd.DataFrame(self)
        cut = len(frame) > _LONGEST
        if cut:
            frame = frame.iloc[np.r_[:10, -10:0]]
        if any(frame.index.names) or not pd.api.types.is_integer_dtype(frame.index):
            names = [name or "" for name in frame.index.names]
            frame = frame.rename_axis(names).reset_index(allow_duplicates=True)
        columns = [_as_text(name, column) for name, column in frame.items()]
        rows = [list(row) for row in zip(*columns, strict=True)]
        if cut:
            rows.insert(10, ["…"] * len(columns))
        return pd.DataFrame(rows, columns=frame.columns)

    def _footer(self) -> str:
        return f"{len(self)} linhas" if len(self) > _LONGEST or self.empty else ""

    def __repr__(self) -> str:
        cells = self._cells().rename(columns=COLUMNS)
        body = " ".join(map(str, cells.columns)) if cells.empty else cells.to_string(index=False)
        return f"{body}\n{self._footer()}".rstrip()

    def _repr_html_(self) -> str:
        cells = self._cells()
        head = "".join(f'<th scope="col">{_heading(name)}</th>' for name in cells.columns)
        body = "\n".join(
            "<tr>" + "".join(f"<td>{escape(cell)}</td>" for cell in row) + "</tr>"
            for row in cells.itertuples(index=False)
        )
        footer = self._footer() and f"<p>{self._footer()}</p>"
        return (
            '<div class="sl-table" style="overflow-x:auto" tabindex="0"><table>\n'
            f"<thead><tr>{head}</tr></thead>\n<tbody>\n{body}\n</tbody></table></div>{footer}"
        )


class Result:
    """What only survlib constructs, so that `help` shows no constructor and its private fields."""

    __signature__ = Signature()


class Displayed(Result, ABC):
    """A result that shows itself as a few lines of text over a table."""

    @abstractmethod
    def _lines(self) -> list[str]: ...

    @abstractmethod
    def _table(self) -> Table: ...

    def __repr__(self) -> str:
        table, lines = self._table(), "\n".join(self._lines())
        return f"{lines}\n{table!r}" if len(table) else lines

    def _repr_html_(self) -> str:
        table, lines = self._table(), "<br>".join(map(escape, self._lines()))
        return f"<p>{lines}</p>{table._repr_html_() if len(table) else ''}"


def _heading(name: Hashable) -> str:
    if name in COLUMNS:
        typed = str(name).replace("_", "_<wbr>") if len(str(name)) > 10 else name
        return f"{COLUMNS[str(name)]}<br><small><code>{typed}</code></small>"
    return escape(name)


def _as_text(name: Hashable, column: pd.Series) -> list[str]:
    if titles := _TITLED.get(name):
        return [str(n) if titles.get(n, n) == n else f"{titles[n]} ({n})" for n in column]
    write = brief if name in _AS_TYPED else number
    return [
        write(float(cell)) if isinstance(cell, float | np.floating) else str(cell)
        for cell in column
    ]
