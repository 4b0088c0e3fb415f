"""Groups and covariates: numbers or categories. A covariate's missing value is kept, as NaN."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from survlib.core.arguments import Array
from survlib.core.labels import brief
from survlib.data.columns import whole_if_possible
from survlib.reading import words
from survlib.reading.columns.sheet import Column, Sheet, Unreadable
from survlib.reading.numerals import is_number
from survlib.reading.values.numbers import likely_codes, read_numbers
from survlib.reading.words import is_cell_error, is_unknown, listed, show, tidy

_MEASURED = re.compile(
    r"(?i)(R\$|US\$|[$€£])?\s*(-?[\d.,]+)\s*(%|[°º]C|[kmµ]?[gmlv]|cm|mmHg|bpm|kg/m[2²]|m?g/d?l"
    r"|anos?|m[eê]s(?:es)?|dias?|semanas?|horas?|years?|months?|days?)?"
)
_FEW_LEVELS = 5
_MOST_DOUBTS = 5


def read_groups(sheet: Sheet) -> pd.Categorical:
    """Names stay the text that was typed, 2 before 10. A DataFrame's numbers are kept."""
    column, request = sheet.columns["group"], sheet.request
    as_covariate = {"group": None, "covariates": [*request.covariate_names, column.name]}
    then = f", e depois use .complete({column.name!r}).by({column.name!r})"
    way_out = f"Para deixar essas linhas de fora, leia a coluna como covariável{then}"
    if (gaps := column.gaps(lambda cell: not tidy(cell))).any():
        raise column.error(
            int(np.argmax(gaps)),
            f"falta o grupo ({gaps.sum()} ao todo). Se o nome está em células mescladas, ou só na "
            "primeira linha de cada bloco, repita-o em todas as linhas."
            + (request.offer(way_out, **as_covariate) if gaps.mean() <= 0.5 else ""),
        )
    names: dict[str, int] = {}

    def number(cell: object) -> int:
        if is_cell_error(cell):
            raise Unreadable(f"{show(cell)} é um erro de fórmula. Corrija a célula.")
        return names.setdefault(tidy(cell), len(names))

    rows = column.convert(number, np.int32)
    value = {x: float(x.replace(",", ".")) for x in names if re.fullmatch(r"-?\d+([.,]\d+)?", x)}
    codes = likely_codes(np.array([*value.values()]))
    doubtful = [x for x in names if _is_no_level(x, names) or value.get(x) in codes]
    if doubtful and not request.vouches_for(column.name):
        without = replace(request, **as_covariate)  # type: ignore[arg-type]
        column.doubt(
            int(np.argmax(rows == names[doubtful[0]])),
            f"{show(doubtful[0])} virou um grupo, mas parece indicar um valor que falta."
            + without.offer_missing(way_out, column.name, doubtful)
            + request.offer_missing("Se é mesmo um grupo", column.name, []),
        )
    _doubt_twins(column, "grupos")
    sheet.say(f"Grupo: coluna {column.name!r}.")
    is_typed = column.values.dtype.kind in "biuf" or column.is_factor
    if column.index is not None and is_typed and len(names) == len(column.distinct):
        return pd.Categorical(column.values)
    order = sorted(names, key=value.__getitem__ if len(value) == len(names) else None)
    groups = pd.Categorical.from_codes(rows, list(names))
    return groups.reorder_categories(_own_order(column, names) if column.is_factor else order)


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
        _doubt_codes(filled, sheet)
        said = f"números de {brief(filled.numbers.min())} a {brief(filled.numbers.max())}"
    elif values.dtype.kind in "Ob" and known.any():
        if pd.api.types.infer_dtype(filled.values) not in ("string", "categorical", "boolean"):
            filled = replace(filled, values=filled.values.map(str))  # a cell may hold a list
        _doubt_twins(filled, "categorias")
        _doubt_words(filled, sheet)
        levels = sorted(map(tidy, filled.distinct))
        levels = _own_order(column, levels) if column.is_factor else levels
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
    kept = [x for x in levels if not _is_no_level(x, levels) and not column.is_declared_missing(x)]
    text = text.mask(gaps & ~text.isin(kept))
    return text.astype(pd.CategoricalDtype(_own_order(column, kept))) if column.is_factor else text


def _is_no_level(name: str, levels: Iterable[str]) -> bool:
    """Among words, "none" is a level (of a treatment, say), and so is "-" beside "+"."""
    return is_unknown(name) and name.lower() != "none" and not (name == "-" and "+" in levels)


def _own_order(column: Column, names: Iterable[object]) -> list[str]:
    wanted = set(map(tidy, names))
    return [x for x in dict.fromkeys(map(tidy, column.values.cat.categories)) if x in wanted]


def _doubt_codes(column: Column, sheet: Sheet) -> None:
    values, request = column.numbers, sheet.request
    assert values is not None
    if request.vouches_for(column.name) or not (codes := likely_codes(values)):
        return
    is_code = np.isin(values, codes)
    row, others = int(np.argmax(is_code)), values[~is_code]
    column.doubt(
        row,
        f"li {column.shown(row)} como um número, mas ele pode ser um código para um valor que "
        f"falta: os demais vão de {brief(others.min())} a {brief(others.max())}."
        + request.offer_missing("Se é um código", column.name, codes)
        + request.offer_missing("Se é um valor de verdade", column.name, []),
    )


def _doubt_words(column: Column, sheet: Sheet) -> None:
    """In a DataFrame. pandas knows NA and null, so those that it left were meant to stay."""
    names = [cell for cell in column.distinct if words.is_missing(cell) and len(tidy(cell)) > 4]
    if names and not sheet.request.vouches_for(column.name):
        column.doubt(
            column.first_row(names[0]),
            f"{show(names[0])} ficou como uma categoria, mas parece indicar um valor que falta."
            + sheet.request.offer_missing("Se indica", column.name, names)
            + sheet.request.offer_missing("Se é mesmo uma categoria", column.name, []),
        )


def _doubt_twins(column: Column, what: str) -> None:
    """Two spellings of one level: in case, accents or spacing, or as "M" beside "Masculino"."""
    seen: dict[str, object] = {}
    for cell in column.distinct:
        key = words.spelling(cell)
        twin = seen.setdefault(words.SYNONYMS.get(key, key), cell)
        if tidy(twin) != tidy(cell) and len(column.doubts) < _MOST_DOUBTS:
            column.doubt(
                column.first_row(cell),
                f"{show(twin)} e {show(cell)} ficaram como {what} diferentes. Se são a mesma "
                f"coisa, troque na planilha uma grafia pela outra, a da linha "
                f"{column.line(column.first_row(twin))}, com Localizar e substituir.",
            )
