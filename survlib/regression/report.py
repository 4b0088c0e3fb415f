"""A regression's ratios as a paper prints them."""

from __future__ import annotations

from os import PathLike

import numpy as np
import pandas as pd

from survlib.core.labels import COLUMNS, percent
from survlib.core.table import Table
from survlib.regression.lines import Line

_OF_A_REFERENCE = (1.0, np.nan, np.nan, np.nan)


class Report(Table):
    """Uma `sl.Table` cujos títulos dizem de que é a razão, e qual é o nível de confiança."""

    @property
    def _constructor(self) -> type[Report]:
        return Report

    @property
    def _titles(self) -> dict[str, str]:
        """Pandas drops the `attrs` on joining tables that disagree on them."""
        return {name: self.attrs.get(name, COLUMNS[name]) for name in ("ratio", "low", "high")}

    def save(self, path: str | PathLike[str], overwrite: bool = False) -> None:
        Table(self).rename(columns=self._titles).save(path, overwrite)

    def _cells(self) -> pd.DataFrame:
        return super()._cells().rename(columns=self._titles)

    def _repr_html_(self) -> str:
        """The name to type stays under the title."""
        html = Table(self)._repr_html_()
        for name, title in self._titles.items():
            html = html.replace(f">{COLUMNS[name]}<br>", f">{title}<br>")
        return html


def report_of(lines: list[Line], by_term: Table, ratio_of: str, confidence: float) -> Report:
    """`by_term` has each coefficient's ratio, limits and p-value."""
    numbers = by_term.to_numpy()
    rows = [
        (variable, level, *(_OF_A_REFERENCE if term is None else numbers[term]))
        for variable, level, term in lines
    ]
    report = Report(rows, columns=["variable", "level", *by_term.columns])
    report.attrs["ratio"] = f"Razão de {ratio_of}"
    report.attrs |= {name: f"{COLUMNS[name]} ({percent(confidence)})" for name in ("low", "high")}
    return report
