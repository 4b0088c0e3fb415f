"""Times given as numbers: a column of them, two ends of intervals, late entries; and counts."""

from __future__ import annotations

import datetime as dt
import re
from collections.abc import Mapping

import numpy as np

from survlib.core.arguments import ROUNDING, Array
from survlib.core.labels import brief, counted
from survlib.data.columns import NOT_A_COUNT, is_count
from survlib.reading.columns.sheet import MISSING, Column, Sheet, Unreadable
from survlib.reading.numerals import parse
from survlib.reading.values.numbers import decimal_mark, other_mark, read_numbers
from survlib.reading.values.sentinels import doubt_time
from survlib.reading.words import (
    INFINITY,
    UNITS,
    fold,
    is_cell_error,
    is_missing,
    is_unknown,
    looks_like_a_date,
    show,
    tidy,
    unit_of,
)

_NO_TIME = (
    "Preencha a célula. Quem não teve o evento também tem um tempo, o do último contato, e "
    "retirar essas linhas faria a sobrevivência parecer menor."
)


def read_times(sheet: Sheet) -> tuple[Array, Array]:
    """The times, and whether each bears a mark of censoring."""
    column = sheet.columns["time"]
    if (blank := column.values.isna().to_numpy()).any():
        raise column.error(int(np.argmax(blank)), f"falta o valor. {_NO_TIME}")
    if column.numbers is not None:
        time, marked = column.numbers, np.zeros(len(column.numbers), dtype=bool)
    else:
        mark = decimal_mark([column], sheet)
        pairs = column.convert(lambda cell: _time(cell, mark))
        time, marked = pairs[:, 0], pairs[:, 1] == 1
    _check_times(column, time, sheet)
    given, written = UNITS.get(fold(sheet.request.unit)), unit_of(column.name)
    if given and written in UNITS and given != written:
        column.doubts.append(
            f"A coluna {column.name!r} está em {written}, e unit={sheet.request.unit!r} só troca o "
            "nome da unidade: nenhum tempo foi convertido."
        )
    sheet.say(f"Tempo: coluna {column.name!r}, de {brief(time.min())} a {brief(time.max())}.")
    return time, marked


def _time(cell: object, mark: str) -> tuple[float, bool]:
    if parsed := parse(cell, mark):
        return parsed
    if parse(cell, "," if mark == "." else "."):
        raise other_mark(cell, mark)
    if is_missing(cell):
        raise Unreadable(f"há {show(cell)} no lugar do tempo. {_NO_TIME}")
    if isinstance(cell, dt.timedelta | dt.time) or re.fullmatch(r"\d+(:\d\d)+", tidy(cell)):
        raise Unreadable(
            f"{show(cell)} é uma duração, e não um número. Para tê-la em horas, multiplique a "
            "coluna por 24 na planilha, e formate-a como número; no pandas, divida-a por "
            "pd.Timedelta(hours=1)."
        )
    if looks_like_a_date(cell) or re.match(r"\s*\d+[/-]\d+[/-]\d+", str(cell)):
        raise Unreadable(
            f"{show(cell)} é uma data. Escreva a duração como número ou passe as colunas das "
            "datas em start= e end=."
        )
    raise Unreadable(
        f"{show(cell)} não é um número. Deixe na célula só o tempo, na unidade das outras linhas; "
        "um + ou * depois dele marca uma censura."
    )


def _check_times(column: Column, time: Array, sheet: Sheet) -> None:
    if not (time.min() >= 0 and time.max() < np.inf):
        row = int(np.argmin(np.isfinite(time) & (time >= 0)))
        if np.isnan(time[row]):
            raise column.error(row, MISSING)
        fault = "negativo" if time[row] < 0 else "infinito"
        raise column.error(row, f"o tempo {column.shown(row)} é {fault}. Corrija-o.")
    request = sheet.request
    if column.missing and (declared := column.has_missing_code(time)).any():
        row = int(np.argmax(declared))
        if isinstance(request.missing, Mapping):
            raise column.error(row, f"{column.shown(row)} indica que falta o tempo. {_NO_TIME}")
        by_column = request.missing_by_column()
        column.doubt(
            row,
            f"{column.shown(row)} está em missing=, mas um tempo não pode faltar, e o li como "
            "tempo. Se é mesmo um código, preencha a célula."
            + request.offer("Se é um tempo", missing=by_column | {column.name: []}),
        )
    elif not request.vouches_for(column.name):
        doubt_time(column, time, sheet)


def read_intervals(sheet: Sheet) -> tuple[Array, Array]:
    """(left, right]. An open left end becomes 0, and an open right end ∞."""
    left, right = sheet.columns["left"], sheet.columns["right"]
    no_left = left.gaps(lambda cell: _is_open(cell, "-"))
    no_right = right.gaps(lambda cell: _is_open(cell, "+"))
    if (neither := no_left & no_right).any():
        raise left.error(
            int(np.argmax(neither)),
            f"falta o valor, e {right.name!r} também não limita o intervalo. Preencha ao menos "
            "um dos dois ou retire a linha.",
        )
    advice = "Deixe só o número; na censura à direita, deixe vazio o fim do intervalo."
    lower, upper = np.zeros(len(no_left)), np.zeros(len(no_right))
    filled = [left.without(no_left), right.without(no_right)]
    lower[~no_left], upper[~no_right] = read_numbers(filled, sheet, lambda _: advice)
    for column, ends in zip(filled, (lower[~no_left], upper[~no_right]), strict=True):
        if len(ends):
            _check_times(column, ends, sheet)
    upper[no_right] = np.inf
    if (backwards := upper < lower * (1 - ROUNDING)).any():
        row = int(np.argmax(backwards))
        raise right.error(
            row,
            f"o intervalo termina em {right.shown(row)}, antes de começar, em "
            f"{left.shown(row)} (coluna {left.name!r}). Corrija-o ou confira left= e "
            "right=; na censura à direita, deixe o fim vazio.",
        )
    sheet.say(
        f"Intervalos: da coluna {left.name!r} à coluna {right.name!r}. É censura à direita o que "
        f"não tem fim ({counted(no_right.sum(), 'linha', 'linhas')})."
    )
    return lower, upper


def _is_open(cell: object, sign: str) -> bool:
    """A broken formula may hide a finite end, so it is left to be refused."""
    text = tidy(cell).casefold()
    signed = text if text.startswith(("+", "-")) else f"+{text}"
    infinite = signed.removeprefix(sign) in INFINITY
    return infinite or (is_unknown(cell) and not is_cell_error(cell))


def read_entries(sheet: Sheet) -> Array:
    column = sheet.columns["entry"]
    advice = "Escreva a entrada na unidade dos tempos ou, se são datas, passe também start= e end=."
    [entry] = read_numbers([column], sheet, lambda _: advice)
    _check_times(column, entry, sheet)
    return entry


def check_entries(sheet: Sheet, entry: Array, time: Array) -> None:
    column, end = sheet.columns["entry"], sheet.columns.get("time") or sheet.columns["end"]
    if (late := entry >= time * (1 - ROUNDING)).any():
        row = int(np.argmax(late))
        raise column.error(
            row,
            f"a entrada, em {column.shown(row)}, não vem antes da saída, em {end.shown(row)} "
            f"(coluna {end.name!r}). Conte as duas da mesma origem, e retire quem nunca esteve "
            "em risco.",
        )
    sheet.say(f"Entrada tardia: coluna {column.name!r}.")


def read_counts(sheet: Sheet) -> Array:
    column = sheet.columns["count"]
    [count] = read_numbers([column], sheet, lambda _: "Diga quantos indivíduos há na linha.")
    if (wrong := ~is_count(count) | column.has_missing_code(count)).any():
        row = int(np.argmax(wrong))
        fault = MISSING if np.isnan(count[row]) else f"{column.shown(row)} {NOT_A_COUNT}"
        raise column.error(row, fault)
    sheet.say(f"Contagem: cada linha vale pelos indivíduos da coluna {column.name!r}.")
    return count
