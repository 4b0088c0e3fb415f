"""A regression's ratios as a paper prints them."""

from __future__ import annotations

from os import PathLike

import numpy as np
import pandas as pd

from survlib.core.labels import COLUMNS
from survlib.core.table import Table
from survlib.regression.lines import Line

_OF_A_REFERENCE = (1.0, np.nan, np.nan, np.nan)


class Report(Table):
    """Uma `sl.Table` em que o título de `ratio` diz se a razão é de riscos ou de tempos."""

    @property
    def _constructor(self) -> type[Report]:
        return Report

    @property
    def _title(self) -> str:
        """Pandas drops the `attrs` on joining tables that disagree on them."""
        return self.attrs.get("ratio", COLUMNS["ratio"])

    def save(self, path: str | PathLike[str], overwrite: bool = False) -> None:
        Table(self).rename(columns={"ratio": self._title}).save(path, overwrite)

    def _cells(self) -> pd.DataFrame:
        return super()._cells().rename(columns={"ratio": self._title})

    def _repr_html_(self) -> str:
        """The name to type stays under the title."""
        return Table(self)._repr_html_().replace(f">{COLUMNS['ratio']}<br>", f">{self._title}<br>")


def report_of(lines: list[Line], by_term: Table, ratio_of: str) -> Report:
    """`by_term` has each coefficient's ratio, limits and p-value."""
    numbers = by_term.to_numpy()
    rows = [
        (variable, level, *(_OF_A_REFERENCE if term is None else numbers[term]))
        for variable, level, term in lines
    ]
    report = Report(rows, columns=["variable", "level", *by_term.columns])
    report.attrs["ratio"] = f"Razão de {ratio_of}"
    return report
