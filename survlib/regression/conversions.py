"""Quantities that are not stored as numbers, and so would get one indicator for each value."""

from __future__ import annotations

import re

import pandas as pd

from survlib.core.errors import DataError, warn
from survlib.core.labels import quoted
from survlib.regression.backticks import as_typed

_NUMBER = re.compile(r"\s*(R?\$\s*)?[-+−]?[\d.,]*\d([eE][-+]?\d+)?\s*%?\s*")
_DATE = re.compile(r"\s*\d{1,4}([-/.])\d{1,2}\1\d{1,4}([ T][\d:.]+)?\s*")
_MOST_CODES = 10
_LEAST_ROWS_PER_CODE = 3


def check_categories(name: str, column: pd.Series) -> None:
    """For a column of categories that the user did not declare as such.

    Two levels give one coefficient either way. A few whole numbers, each on several rows, may well
    be codes, and stay categories.
    """
    advice = how_to_convert(name, column)
    if not advice or len(column.cat.categories) <= 2:
        return
    in_c = f"C({as_typed(name)})"
    if _are_codes(column):
        warn(f"{advice} Aqui, cada valor virou uma categoria; se é isso mesmo, escreva {in_c}.")
    else:
        raise DataError(f"{advice} Para fazer de cada valor uma categoria, escreva {in_c}.")


def how_to_convert(name: str, column: pd.Series) -> str | None:
    """None for what looks like true categories."""
    levels, own = column.cat.categories, f"tabela[{name!r}]"
    kind, texts = pd.api.types.infer_dtype(levels), [str(level) for level in levels]
    numbers = [text for text in texts if _NUMBER.fullmatch(text)]

    def advice(holds: str, code: str) -> str:
        return (
            f"A coluna {name!r} traz {holds}. Para usá-la como número, converta-a antes de criar "
            f"os dados: {own} = {code}."
        )

    if kind.startswith("timedelta"):
        return advice("durações", f"{own} / pd.Timedelta(days=1)")
    if kind.startswith(("date", "period")) or _is_most(sum(map(_is_date, texts)), texts):
        dates = f"{own}.dt.start_time" if kind == "period" else _as_dates(own, texts)
        return advice("datas", f"({dates} - pd.Timestamp('2000-01-01')).dt.days")
    if len(numbers) == len(texts):
        return advice(f"números guardados como texto, como {numbers[0]!r}", _parsed(own, numbers))
    if _is_most(len(numbers), texts) and not _are_few(column):
        other = next(text for text in texts if not _NUMBER.fullmatch(text))
        holds = f"números e também textos, como {quoted(other)}, que ficarão em falta"
        return advice(holds, _parsed(own, numbers, ", errors='coerce'"))
    return None


def _is_most(count: int, texts: list[str]) -> bool:
    return 2 * count > len(texts)


def _is_date(text: str) -> bool:
    return bool(_DATE.fullmatch(text)) and not re.fullmatch(r"\d+\.\d\.\d", text)  # a code, 1.2.3


def _are_few(column: pd.Series) -> bool:
    return len(column.cat.categories) <= min(_MOST_CODES, len(column) / _LEAST_ROWS_PER_CODE)


def _are_codes(column: pd.Series) -> bool:
    return _are_few(column) and all(str(level).isdecimal() for level in column.cat.categories)


def _as_dates(own: str, texts: list[str]) -> str:
    is_year_first = any(text.strip()[:4].isdecimal() for text in texts)
    return f"pd.to_datetime({own}{'' if is_year_first else ', dayfirst=True'})"


def _parsed(own: str, numbers: list[str], options: str = "") -> str:
    """The code that reads these numbers. In a text with both marks, the last is the decimal one."""
    changes = {sign: "" for sign in ("R$", "$", "%") if any(sign in text for text in numbers)}
    if any("−" in text for text in numbers):
        changes["−"] = "-"
    if any(0 <= text.find(",") < text.rfind(".") for text in numbers):
        changes[","] = ""
    elif any("," in text for text in numbers):
        if any(0 <= text.find(".") < text.rfind(",") for text in numbers):
            changes["."] = ""
        changes[","] = "."
    steps = "".join(f".str.replace({old!r}, {new!r})" for old, new in changes.items())
    return f"pd.to_numeric({own}{steps}{options})"
