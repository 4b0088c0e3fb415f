"""Covariates: numbers or categories. A missing value is kept, as NaN."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from survlib.core.arguments import Array
from survlib.core.labels import brief
from survlib.data.columns import whole_if_possible
from survlib.reading import words
from survlib.reading.columns.sheet import Column, Sheet
from survlib.reading.numerals import is_number
from survlib.reading.values.levels import doubt_twins, doubt_words, is_no_level, own_order
from survlib.reading.values.numbers import read_numbers
from survlib.reading.values.sentinels import doubt_covariate
from survlib.reading.words import is_unknown, listed, show, tidy

_MEASURED = re.compile(
    r"(?i)(R\$|US\$|[$€£])?\s*(-?[\d.,]+)\s*(%|[°º]C|[kmµ]?[gmlv]|cm|mmHg|bpm|kg/m[2²]|m?g/d?l"
    r"|anos?|m[eê]s(?:es)?|dias?|semanas?|horas?|years?|months?|days?)?"
)
_FEW_LEVELS = 5


def read_covariate(role: str, sheet: Sheet) -> tuple[object, pd.Series]:
    """The name that the user typed, and the values."""
    column, typed = sheet.columns[role], sheet.request.named[role]
    if name := words.category_name(typed, column.name):
        values = _as_text(column, column.gaps(is_unknown)).astype("category")
    elif column.index is not None:  # a DataFrame has chosen its types
        gaps = column.gaps(lambda cell: not tidy(cell))
        values = column.values.mask(gaps) if gaps.any() else column.values
    else:
        values = _converted(role, column.gaps(is_unknown), sheet)
    known = values.notna().to_numpy()
    filled = replace(column, values=values).without(~known)  # it shares the column's doubts
    if filled.numbers is not None and known.any():
        doubt_covariate(filled, sheet)
        said = f"números de {brief(filled.numbers.min())} a {brief(filled.numbers.max())}"
    elif values.dtype.kind in "Ob" and known.any():
        if pd.api.types.infer_dtype(filled.values) not in ("string", "categorical", "boolean"):
            filled = replace(filled, values=filled.values.map(str))  # a cell may hold a list
        doubt_twins(filled, "categorias")
        doubt_words(filled, sheet)
        levels = sorted(map(tidy, filled.distinct))
        levels = own_order(column, levels) if column.is_factor else levels
        said = f"categorias {listed(levels, most=8)}"
    else:
        said = "datas ou durações" if known.any() else "nenhum valor"
    if not known.all():
        cells = column.values[~known].dropna().unique()
        said += f"; {np.sum(~known)} sem valor" + (f" ({listed(cells, 4)})" if len(cells) else "")
    sheet.say(f"Covariável {column.name!r}: {said}.")
    return name or typed, values


def _converted(role: str, gaps: Array, sheet: Sheet) -> pd.Series:
    column = sheet.columns[role]
    if gaps.all():
        return pd.Series(np.nan, column.values.index)
    filled = column.without(gaps)
    if column.codes and any(cell not in column.codes for cell in filled.distinct):
        filled = _rewritten(filled, column.codes)  # a scale or a measure, with a few labels
    elif column.is_factor:
        return _as_text(column, gaps)
    cells = filled.distinct if filled.numbers is None else [0]
    if not any(map(is_number, cells)):
        bare = _without_units(filled)
        if bare is None:
            return _as_text(column, gaps)
        filled = bare
    values = np.full(len(gaps), np.nan)
    [values[~gaps]] = read_numbers([filled], sheet, lambda cell: _advice(cell, filled, role, sheet))
    if (infinite := np.isinf(values)).any():
        row = int(np.argmax(infinite))
        raise column.error(
            row, f"{column.shown(row)} é infinito. Corrija a célula ou deixe-a vazia."
        )
    values[column.has_missing_code(values)] = np.nan
    return whole_if_possible(pd.Series(values, column.values.index))


def _advice(cell: object, column: Column, role: str, sheet: Sheet) -> str:
    example, request = next(filter(is_number, column.distinct), cell), sheet.request
    covariates = request.with_covariate(role, f"C({request.named[role]})")
    offers = request.offer("Se são códigos de categorias", covariates=covariates)
    if not re.search(r"\d", tidy(cell)):
        offers = request.offer_missing("Se indica um valor que falta", column.name, [cell]) + offers
    return (
        f"A linha {column.line(column.first_row(example))} traz o número {show(example)}. Corrija "
        "a célula ou deixe-a vazia. Em group=, ou em um DataFrame, a coluna é lida como está."
        + offers
    )


def _rewritten(column: Column, cells: Mapping[str, object]) -> Column:
    values = column.values.astype(object).map(lambda cell: cells.get(cell, cell))
    return replace(column, values=values.astype(object))


def _without_units(column: Column) -> Column | None:
    """The numbers in cells such as 45%, if all have one unit and are not a few repeated doses."""
    cells = column.distinct
    if all(map(words.looks_like_a_date, cells)):
        column.doubt(
            0,
            f"{show(cells[0])} é uma data, e cada data virou uma categoria. Calcule na planilha "
            "o que interessa ao modelo, como a idade ou o ano.",
        )
    found = {str(cell): match for cell in cells if (match := _MEASURED.fullmatch(tidy(cell)))}
    if len(found) < len(cells) or not all(is_number(match[2]) for match in found.values()):
        return None
    units = {match[1] or match[3] for match in found.values()}
    kinds = {re.sub(r"(?<=\w\w)e?s$", "", words.spelling(unit)) for unit in units}
    are_doses = len(cells) <= _FEW_LEVELS and len(column.values) >= 2 * len(cells)
    are_numbers = len(kinds) == 1 and not (are_doses and "%" not in units)
    outcome = "Li só os números" if are_numbers else "Li cada valor como uma categoria"
    column.doubt(
        0,
        f"{show(cells[0])} é um número com unidade ({listed(sorted(units))}). {outcome}. Para uma "
        "medida, deixe nas células só os números, todos na mesma unidade, e ponha-a no cabeçalho.",
    )
    numbers = {cell: match[2] for cell, match in found.items()}
    return _rewritten(column, numbers) if are_numbers else None


def _as_text(column: Column, gaps: Array) -> pd.Series:
    text = column.values.astype(object).map(tidy, na_action="ignore")
    levels = text.dropna().unique()
    kept = [x for x in levels if not is_no_level(x, levels) and not column.is_declared_missing(x)]
    text = text.mask(gaps & ~text.isin(kept))
    return text.astype(pd.CategoricalDtype(own_order(column, kept))) if column.is_factor else text
