"""Late entry: when each subject came under observation, on the clock of the times."""

from __future__ import annotations

import numpy as np

from survlib.core.arguments import ROUNDING, Array
from survlib.reading.dates import read_durations
from survlib.reading.numbers import check_times, read_numbers
from survlib.reading.sheet import Sheet

_ADVICE = "Escreva a entrada na unidade dos tempos ou, se são datas, passe também start= e end=."


def read_entries(sheet: Sheet, times: Array, decimal: str | None, dayfirst: bool) -> Array:
    column = sheet.columns["entry"]
    if "start" in sheet.columns:
        entry = read_durations(sheet.columns["start"], column, dayfirst)
    else:
        [entry] = read_numbers([column], sheet, decimal, _ADVICE)
        check_times(column, entry)
    if (late := entry >= times * (1 - ROUNDING)).any():
        row = int(np.argmax(late))
        end = sheet.columns.get("time") or sheet.columns["end"]
        raise column.error(
            row,
            f"a entrada, em {column.shown(row)}, não vem antes da saída, em {end.shown(row)} "
            f"(coluna {end.name!r}). Conte as duas da mesma origem, e retire quem nunca esteve "
            "em risco.",
        )
    return entry
