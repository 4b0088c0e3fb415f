"""The column names, units and statuses that are recognised, all in the spelling of `fold`."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Mapping
from functools import lru_cache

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
# Under these it is less likely, so they are read, with a warning.
UNEVENTFUL_NAME = re.compile(
    r"^(?:sem|nao|no|not|ainda|continua|permanece|livre|ativ[oa]|em|funcion\w+)\b"
    r"|\bperd\w+ (?:d[eo] )?(?:seguimento|acompanhamento)|\blost\b"
)
LAST_CONTACT = re.compile(r"contato|ultim|ultinfo|visita|consulta|last|contact")

# Names that are too vague to go by, but worth a word when their column is left aside.
LIKELY_NAMES = {
    "time": re.compile(r"\b(?:tempo|time|sobrev|surv|seguimento|follow|dura)|^(?:os|[dpr]fs)\b"),
    "event": re.compile(
        rf"^(?!causa|cause|tipo|motivo|local|.*name).*\b(?:{_END}|recaida|relapse|recurr|progress|viv[oa]"
        rf"|alive|dead|died|cens)|^(?:vital |ultim[oa] )?(?:{NEUTRAL_NAME.pattern}|situacao"
        r"|condicao) ?(?:final|vital|atual|\d)?$"
    ),
    "count": re.compile(r"^(?:freq|frequencia|frequency|count|contagem|quantidade|qtde?)$"),
    "tally": re.compile(r"^(?:falhas|obitos|mortes|eventos|censuras|(?:censurad|suspens)\w*s)$"),
    "subject": re.compile(r"^(?:(?:record |id )?(?:id|paciente|patient|subject)|prontuario)$"),
}
IDENTIFIER = re.compile(r"id\b.*|n|num|numero|cod|codigo|obs|caso|case|paciente|patient|subject")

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
_MISSING = re.compile(
    r"|\?|n ?a|n ?d|n i|s i|nan|null|none|(?:\d+ )?(?:missing|unknown|em branco|ign|ignorad[oa]"
    r"|nao (?:informad[oa]|preenchid[oa]|declarad[oa]|consta|sabe|sei|respondeu|disponivel)"
    r"|sem (?:info|informacao|informacoes|dados?|registro|resposta)|desconhecid[oa]"
    r"|not (?:available|reported))"
)
SYNONYMS = _meanings(
    "sim, s, yes", "nao, n, no", "masculino, masc, m, homem", "feminino, fem, f, mulher"
)
_IN_C = re.compile(r"C\((.+)\)")
_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_CELL_ERROR = re.compile(r"#(?:N/[AD]|[A-ZÚ/0]+[!?])")


def tidy(cell: object) -> str:
    """The text of a cell, without stray spaces and with accents composed."""
    if isinstance(cell, float) and cell.is_integer():
        cell = int(cell)
    return unicodedata.normalize("NFC", str(cell)).replace("\xa0", " ").strip()


def spelling(cell: object) -> str:
    """The text without its case, accents and doubled spaces."""
    letters = unicodedata.normalize("NFKD", tidy(cell)).casefold()
    if not letters.isascii():
        letters = "".join(c for c in letters if unicodedata.category(c) not in ("Mn", "Cf"))
    return " ".join(letters.split())


def fold(cell: object) -> str:
    """Drop what does not tell two names apart: their spelling, and how the words are joined."""
    return _folded(cell if isinstance(cell, str) else tidy(cell))


@lru_cache(maxsize=4096)  # the search for the header folds each cell for each role
def _folded(text: str) -> str:
    return re.sub(r"[\s_./-]+", " ", spelling(text)).strip()


def bare(name: object) -> str:
    """A folded name, without what it says in brackets or the "?" or ":" that ends a question."""
    return fold(_BRACKETS.sub(" ", fold(name))).rstrip("?: ")


def find_name(name: object, names: Mapping[int, object]) -> list[int]:
    """Which of the names the user may have meant. A closer spelling beats a looser one."""
    for spell, target in ((tidy, tidy(name)), (fold, fold(name)), (bare, fold(name))):
        if found := [i for i, other in names.items() if spell(other) == target]:
            return found
    in_c = _IN_C.fullmatch(str(name))
    return find_name(in_c[1], names) if in_c else []


def category_name(typed: object, column: str) -> str | None:
    """The x of C(x), which asks for a column as categories, unless that is the column's name."""
    in_c = _IN_C.fullmatch(str(typed))
    return in_c[1] if in_c and fold(typed) != fold(column) else None


def unit_of(name: str) -> str | None:
    """The unit in "Tempo (meses)", "tempo_dias" or "weeks", in Portuguese where it is known."""
    for said in _BRACKETS.findall(unicodedata.normalize("NFKC", name)):
        unit = re.sub(r"(?i)^(em|in) ", "", said.strip())
        if unit and not re.search(r"[=+*]", unit):
            return UNITS.get(fold(unit), unit)
    last = bare(name).rpartition(" ")[2]
    return UNITS.get(last) if len(last) > 1 else None


def code(cell: object) -> str:
    """One spelling for each code: 1, "1,0" and "1.0" are all "1"."""
    text = tidy(cell)
    if re.fullmatch(r"-?\d+([.,]\d*)?([eE][-+]?\d+)?", text):
        return f"{float(text.replace(',', '.')):.15g}"
    return fold(text) or text


def is_datum(cell: object) -> bool:
    return tidy(cell)[:1].isdigit()


def looks_like_a_date(cell: object) -> bool:
    return bool(re.match(r"\d{1,4}([/.-])(?:\d\d?|[^\W\d]{3})\1\d{1,4}\b(?![.,]\d)", tidy(cell)))


def is_cell_error(cell: object) -> bool:
    return _CELL_ERROR.fullmatch(tidy(cell)) is not None


def is_missing(cell: object) -> bool:
    return _MISSING.fullmatch(fold(cell)) is not None or is_cell_error(cell)


def is_unknown(cell: object) -> bool:
    """Missing, or a long dash: an en dash, an em dash or a minus sign."""
    return is_missing(cell) or tidy(cell) in ("\u2013", "\u2014", "\u2212")


def show(cell: object) -> str:
    text = tidy(cell)
    return repr(text if len(text) <= 60 else text[:60] + "…")


def listed(cells: Iterable[object], most: int = 20) -> str:
    return labels.listed(cells, most, show)
