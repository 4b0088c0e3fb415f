"""A paper's first table: the subjects, the events and each covariate, by group."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import pandas as pd

from survlib.core.arguments import Array
from survlib.core.labels import NUDGE, Verbatim
from survlib.core.table import Table
from survlib.data.columns import whole_if_possible
from survlib.data.rows import Rows

_MOST_CODES = 6
"""Whole numbers with no more values than this are taken for the codes of categories."""
_MOST_LEVELS = 30

Line = tuple[str, list[str]]
"""A row's name, and its cell in each part of the sample."""


def summary_table(rows: Rows, group_name: str | None) -> Table:
    names, parts = [], []
    if rows.group is not None:
        names = [Verbatim(x) if isinstance(x, str) else x for x in rows.group.categories.tolist()]
        parts = [rows.group.codes == code for code in range(len(names))]
    parts.append(np.ones(len(rows.time), dtype=bool))
    lines = [
        ("Observações", [str(part.sum()) for part in parts]),
        ("Eventos", [_share(rows.event[part]) for part in parts]),
    ]
    if rows.covariates is not None:
        for name, column in rows.covariates.drop(columns=[group_name], errors="ignore").items():
            lines += [(f"{name}: {what}", cells) for what, cells in _describe(column, parts)]
    titles, cells = zip(*lines, strict=True)
    header = pd.Index([*names, "total"], dtype=object)
    return Table(list(cells), pd.Index(titles, name="variable"), header)


def _describe(column: pd.Series, parts: list[Array]) -> Iterator[Line]:
    is_known = column.notna().to_numpy()
    known = whole_if_possible(column[is_known].infer_objects())
    if known.dtype == object:
        known = known.map(str)
    samples = [known[part[is_known]] for part in parts]
    levels = known.drop_duplicates().sort_values().tolist()
    are_codes = known.dtype.kind in "iu" and len(levels) <= _MOST_CODES
    if levels and known.dtype.kind in "fiu" and not are_codes:
        yield "mediana (quartis)", [_quartiles(sample.to_numpy(float)) for sample in samples]
    elif len(levels) > _MOST_LEVELS:
        yield "valores distintos", [str(sample.nunique()) for sample in samples]
    else:
        for level in levels:
            name = ("sim" if level else "não") if isinstance(level, bool) else str(level)
            yield name, [_share((sample == level).to_numpy(bool)) for sample in samples]
    if not is_known.all():
        yield "sem valor", [str(np.sum(part & ~is_known)) for part in parts]


def _share(flags: Array) -> str:
    if not len(flags):
        return "—"
    return f"{flags.sum()} ({100 * flags.mean() * NUDGE:.1f}%)"


def _quartiles(values: Array) -> str:
    if not len(values):
        return "—"
    with np.errstate(invalid="ignore"):
        quartiles = np.quantile(values, [0.25, 0.5, 0.75]) * NUDGE
    first, median, third = (f"{x:.0f}" if abs(x) >= 1000 else f"{x:.4g}" for x in quartiles)
    return f"{median} ({first} a {third})"
