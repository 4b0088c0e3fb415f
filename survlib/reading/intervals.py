"""Times known only to lie in (left, right]."""

from __future__ import annotations

import numpy as np

from survlib.core.arguments import ROUNDING, Array
from survlib.core.errors import warn
from survlib.reading.header import Row, Wanted
from survlib.reading.numbers import check_times, read_numbers
from survlib.reading.sheet import Sheet
from survlib.reading.words import INFINITY, is_cell_error, is_unknown, tidy

_ADVICE = "Deixe só o número; na censura à direita, deixe vazio o fim do intervalo."


def read_intervals(sheet: Sheet, decimal: str | None) -> tuple[Array, Array]:
    """An open left end becomes 0, and an open right end ∞."""
    left, right = sheet.columns["left"], sheet.columns["right"]
    no_left = left.gaps(lambda cell: _is_open(cell, "-"))
    no_right = right.gaps(lambda cell: _is_open(cell, "+"))
    if (neither := no_left & no_right).any():
        raise left.error(
            int(np.argmax(neither)),
            f"falta o valor, e {right.name!r} também não limita o intervalo. Preencha ao menos "
            "um dos dois ou retire a linha.",
        )
    lower, upper = np.zeros(len(no_left)), np.zeros(len(no_right))
    filled = [left.without(no_left), right.without(no_right)]
    lower[~no_left], upper[~no_right] = read_numbers(filled, sheet, decimal, _ADVICE)
    check_times(left, lower)
    check_times(right, upper)
    upper[no_right] = np.inf
    if (backwards := upper < lower * (1 - ROUNDING)).any():
        row = int(np.argmax(backwards))
        raise right.error(
            row,
            f"o intervalo termina em {right.shown(row)}, antes de começar, em "
            f"{left.shown(row)} (coluna {left.name!r}). Corrija-o ou confira left= e "
            "right=; na censura à direita, deixe o fim vazio.",
        )
    return lower, upper


def warn_of_unread_status(header: Row) -> None:
    if found := Wanted({"event": None}).matches("event", header):
        warn(
            f"Li intervalos, sem tirar os eventos da coluna {header.cells[found[0]]!r}: "
            "só um fim vazio é censura à direita. Para confirmar, passe left= e right=."
        )


def _is_open(cell: object, sign: str) -> bool:
    """A broken formula may hide a finite end, so it is left to be refused."""
    text = tidy(cell).casefold()
    signed = text if text.startswith(("+", "-")) else f"+{text}"
    infinite = signed.removeprefix(sign) in INFINITY
    return infinite or (is_unknown(cell) and not is_cell_error(cell))
