"""The column names, units and statuses that are recognised, all in the spelling of `fold`."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable

from survlib.core import labels


def _meanings(*families: str) -> dict[str, str]:
    """Map each word of each family to the family's first word."""
    return {word: family.split(", ")[0] for family in families for word in family.split(", ")}


UNITS = _meanings(
    "segundos, segundo, seg, s, seconds",
    "minutos, minuto, min, minutes",
    "horas, h, hours, hrs",
    "dias, d, days",
    "semanas, weeks",
    "meses, months",
    "anos, years",
    "ciclos, cycles",
)
_UNIT = "|".join(UNITS)
_PLURAL_UNIT = "|".join(word for word in UNITS if len(word) > 3 and word.endswith("s"))
_SPAN = "vida|sobrevida|sobrevivencia|seguimento|acompanhamento|observacao|survival|follow ?up"
_END = "evento|falha|obito|morte|recidiva|censura|event|failure|death"
_IN_UNIT = rf"(?: (?:em |in )?(?:{_UNIT}))?"
NEUTRAL_NAME = re.compile("status|fustat|desfecho|outcome")
USUAL_NAMES = {
    "time": re.compile(
        rf"(?:(?:tempos?|times?|duracao|duration)(?: (?:(?:de|do|da|ate|ate [ao]|to) )?"
        rf"(?:{_SPAN}|{_END}))?|(?:survival|failure|follow ?up|event) time|t|futime|lifetime"
        rf"|sobrevida|seguimento){_IN_UNIT}|{_PLURAL_UNIT}"
    ),
    "left": re.compile(rf"(?:left|esquerda|limite inferior){_IN_UNIT}"),
    "right": re.compile(rf"(?:right|direita|limite superior){_IN_UNIT}"),
    # No plurals: "falhas" may count the failures at each time, in a table that is not one row each.
    "event": re.compile(
        rf"(?:indicadora? (?:d[eao] )?)?(?:{_END}|falhou|morreu|failed|died|dead|delta"
        rf"|observado|observed|cens|censurad[oa]|censor|censored|censoring)|{NEUTRAL_NAME.pattern}"
    ),
}
# Under such a name, 1 or "sim" may well stand for a censoring.
REVERSED_NAME = re.compile(r"\b(?:cens(?:\b|ur|or)|viv[oa]|alive|sobreviv|surviv|suspens)")
TOTAL = re.compile(r"\b(?:sub ?)?(?:total|totais|soma|somatori[oa]|sum)\b")
MEAN = re.compile(r"(?:media|tempo medio|mean|average)\b")

YES_NO = _meanings("1, sim, yes, true, verdadeiro", "0, nao, no, false, falso")
EVENTS = _meanings(
    "1",
    "evento, event",
    "obito, morte, morto, morta, morreu, faleceu, falecido, falecida, death, dead, died, deceased",
    "falha, falhou, quebrou, failure, failed, fail",
    "recidiva, recaida, relapse, recurrence",
)
CENSORINGS = _meanings(
    "0, censura, censurado, censurada, cens, censored, censor, vivo, viva, alive, suspenso, "
    "suspensao, suspended, funcionando, nao falhou, sem evento"
)
INFINITY = {"inf", "infinity", "infinito", "∞"}
_MISSING = {"", "na", "n a", "nan", "null", "none", "nd", "n d", "?", "ignorado"}
_CELL_ERROR = re.compile(r"#(?:N/[AD]|[A-ZÚ/0]+[!?])")


def tidy(cell: object) -> str:
    """The text of a cell, without stray spaces and with accents composed."""
    if isinstance(cell, float) and cell.is_integer():
        cell = int(cell)
    return unicodedata.normalize("NFC", str(cell)).replace("\xa0", " ").strip()


def fold(cell: object) -> str:
    """Drop what does not tell two names apart: case, accents, and how the words are joined."""
    letters = unicodedata.normalize("NFKD", tidy(cell)).casefold()
    bare = "".join(c for c in letters if unicodedata.category(c) not in ("Mn", "Cf"))
    return re.sub(r"[\s_./-]+", " ", bare).strip()


def is_cell_error(cell: object) -> bool:
    return _CELL_ERROR.fullmatch(tidy(cell)) is not None


def is_missing(cell: object) -> bool:
    return fold(cell) in _MISSING or is_cell_error(cell)


def is_unknown(cell: object) -> bool:
    """Missing, or a long dash: an en dash, an em dash or a minus sign."""
    return is_missing(cell) or tidy(cell) in ("\u2013", "\u2014", "\u2212")


def show(cell: object) -> str:
    text = tidy(cell)
    return repr(text if len(text) <= 60 else text[:60] + "…")


def listed(cells: Iterable[object], most: int = 20) -> str:
    return labels.listed(cells, most, show)
