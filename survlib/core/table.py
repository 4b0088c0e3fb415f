"""A DataFrame that displays in Portuguese."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Hashable
from inspect import Signature
from os import PathLike
from typing import Any

import numpy as np
import pandas as pd

from survlib.core.cells import grid, heading, with_row_names
from survlib.core.labels import COLUMNS, escape, title
from survlib.core.printing import printable

_LONGEST = 60


class Table(pd.DataFrame):  # type: ignore[misc]
    """Uma tabela: um `DataFrame` do pandas que se mostra em português.

    Cria-se e usa-se como qualquer `DataFrame`. Na tela, os números têm quatro
    casas decimais, e uma tabela longa mostra só as duas pontas. As colunas se
    pedem pelo nome em inglês: no Jupyter, ele aparece sob o título; fora dele,
    use `list(tabela)`. Para levá-la a um relatório, use `save`.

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

    def __getitem__(self, key: object) -> Any:
        """Como no pandas. A quem pede uma coluna pelo título, diz o nome dela."""
        try:
            return super().__getitem__(key)
        except KeyError:
            from survlib.core.guidance.attributes import no_column

            if error := no_column(self, key):
                raise error from None
            raise

    def save(self, path: str | PathLike[str], overwrite: bool = False) -> None:
        """Grava a tabela como ela aparece na tela, com todas as linhas.

        Os títulos saem em português, e os nomes das linhas vão junto. A
        extensão escolhe o formato:

        - `.xlsx`: uma planilha, de onde a tabela pode ser colada no Word. Os
          números mostram as casas da tela, e guardam as demais;
        - `.csv`: para o Excel brasileiro, com ponto e vírgula entre as colunas
          e vírgula decimal. Um texto que o Excel tomaria por fórmula, número
          ou data, como `=A1`, `007` ou `1-2`, ganha um apóstrofo na frente;
        - `.tex`: um `tabular`, para incluir em um documento LaTeX;
        - `.md` e `.html`: uma tabela em Markdown, e uma página da web.

        De um resultado, grava-se uma das tabelas: `curva.table`,
        `ajuste.intervals()`, `teste.summary` ou `estimativa.to_frame()`.

        Parâmetros:
            path: o nome do arquivo, como `"tabela.xlsx"`.
            overwrite: `True` permite substituir um arquivo que já exista.

        Devolve: nada.
        Veja: apêndice "Seus dados".

        Exemplo:
            >>> dados = sl.load("leukemia")["controle"]
            >>> km = sl.kaplan_meier(dados)
            >>> km.table.save("curva.xlsx")
        """
        from survlib.core.saving.files import save  # few programs need it

        save(grid(with_row_names(pd.DataFrame(self))), path, overwrite)

    def _cells(self) -> pd.DataFrame:
        """The rows to show, as text; a long table keeps its two ends."""
        frame = pd.DataFrame(self)
        cut = len(frame) > _LONGEST
        frame = with_row_names(frame.iloc[np.r_[:10, -10:0]] if cut else frame)
        rows = [[cell.text for cell in row] for row in grid(frame).rows]
        if cut:
            rows.insert(10, ["…"] * len(frame.columns))
        return pd.DataFrame(rows, columns=frame.columns)

    def _footer(self) -> str:
        return f"{len(self)} linhas" if len(self) > _LONGEST or self.empty else ""

    def __repr__(self) -> str:
        cells = self._cells().rename(columns=title)
        cells = cells.map(printable).rename(columns=_printable_name)  # before they are aligned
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


def _printable_name(name: Hashable) -> Hashable:
    return printable(name) if isinstance(name, str) else name


def _heading(name: Hashable) -> str:
    if title(name) != name:
        typed = str(name).replace("_", "_<wbr>") if len(str(name)) > 10 else name
        return f"{COLUMNS[str(name)]}<br><small><code>{typed}</code></small>"
    return escape(heading(name).text)
