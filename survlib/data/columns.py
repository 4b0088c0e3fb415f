"""Turn what the user passed into clean columns, or say which row is at fault.

Rows are counted from 1, as in a spreadsheet without a header.
"""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterable, Mapping

import numpy as np
import pandas as pd

from survlib.core.arguments import ROUNDING, Array
from survlib.core.errors import DataError
from survlib.core.labels import listed, quoted

RESERVED = ("time", "event", "group")
MOST_ROWS = 50_000_000
"""What counts may add up to. Beyond it, repeating the rows would exhaust the memory."""


def time_column(
    values: object, name: str = "time", length: int | None = None, rows: Array | None = None
) -> Array:
    """`rows` says where the values were, if they are only a part of the user's column."""
    column = _column(name, values, length)
    lines = range(1, len(column) + 1) if rows is None else rows + 1
    if len(column) == 0:
        raise DataError(f"{name} está vazio: é preciso ao menos uma observação.")
    if pd.api.types.infer_dtype(column) in _NOT_DURATIONS:
        raise DataError(
            f"{name} deve conter números, mas a linha {lines[0]} traz {quoted(column.iloc[0])}. "
            "Passe durações em uma só unidade; com datas, por exemplo, (fim - inicio).dt.days."
        )
    numeric = column if column.dtype.kind in "fiu" else pd.to_numeric(column, errors="coerce")
    time = numeric.to_numpy(dtype=float, na_value=np.nan, copy=True)
    if not (time.min() >= 0 and time.max() < np.inf):
        row = int(np.argmin(np.isfinite(time) & (time >= 0)))
        fault = _time_fault(column.iloc[row], time[row])
        if name == "left":
            fault += " Na censura à esquerda, o intervalo começa em 0."
        raise DataError(f"{name}, linha {lines[row]}: {fault}")
    return time


def right_column(values: object, left: Array) -> Array:
    """The right ends of intervals: ∞ where one is missing, and `left` where the two are a tie."""
    column = _column("right", values)
    if len(column) != len(left):
        raise DataError(
            f"left tem {len(left)} valores, mas right tem {len(column)}. Passe um por indivíduo."
        )
    is_open = (column.isna() | (column.astype(object) == np.inf).fillna(False)).to_numpy(bool)
    right = np.full_like(left, np.inf)
    if not is_open.all():
        right[~is_open] = time_column(column[~is_open], "right", rows=np.flatnonzero(~is_open))
    backwards = right < left * (1 - ROUNDING)
    if backwards.any():
        row = int(np.argmax(backwards))
        raise DataError(
            f"Linha {row + 1}: o intervalo começa em {left[row]:g} e termina em {right[row]:g}. "
            "É preciso left ≤ right; na censura à direita, deixe right vazio (NaN ou inf)."
        )
    return np.where(right * (1 - ROUNDING) <= left, left, right)


def entry_column(values: object, time: Array) -> Array:
    entry = time_column(values, "entry", len(time))
    late = entry >= time * (1 - ROUNDING)
    if late.any():
        row = int(np.argmax(late))
        raise DataError(
            f"entry, linha {row + 1}: a entrada, em {entry[row]:g}, não vem antes da saída, em "
            f"{time[row]:g}. Conte as duas da mesma origem, e retire quem nunca esteve em risco."
        )
    return entry


_NOT_DURATIONS = {"boolean", "complex", "date", "datetime", "datetime64", "time"}
_NOT_DURATIONS |= {"timedelta", "timedelta64"}


def _time_fault(given: object, value: float) -> str:
    if value < 0:
        return f"o tempo {quoted(given)} é negativo. Os tempos contam a partir de zero."
    if value == np.inf:
        return "o tempo é infinito (inf). Passe o último tempo de observação, com event=0."
    if pd.isna(given) is True:
        return f"falta o tempo ({quoted(given)}). Preencha o valor ou retire a linha."
    return (
        f"{quoted(given)} não é um número. Use ponto decimal; "
        'para a notação "23 47 70+", use Lifetimes.parse.'
    )


def event_column(values: object, length: int) -> Array:
    if values is None:
        return np.ones(length, dtype=bool)
    column = _column("event", values, length)
    _check_complete("event", column)
    codes = column.to_numpy()
    event = codes == 1
    valid = event | (codes == 0)
    if not valid.all():
        row = int(np.argmin(valid))
        found = sorted(column.astype(object).drop_duplicates(), key=quoted)
        raise DataError(
            f"event, linha {row + 1}: o código {quoted(codes[row])} não serve. Códigos "
            f"encontrados: {listed(found, 10)}. Use 1 (ou True) "
            "para evento e 0 (ou False) para censura. Se o código do evento é "
            f"{quoted(codes[row])}, passe event=(coluna == {quoted(codes[row])})."
        )
    return event


def count_column(values: object, length: int) -> Array:
    """How many subjects each row stands for."""
    column = _column("count", values, length)
    count = np.full(length, np.nan)
    if pd.api.types.infer_dtype(column) not in _NOT_DURATIONS:
        count = pd.to_numeric(column, errors="coerce").to_numpy(dtype=float, na_value=np.nan)
    if (wrong := ~is_count(count)).any():
        row = int(np.argmax(wrong))
        raise DataError(f"count, linha {row + 1}: {quoted(column.iloc[row])} {NOT_A_COUNT}")
    if not 0 < count.sum() <= MOST_ROWS:
        raise DataError(
            f"As contagens de count somam {count.sum():.0f}, e a soma deve ir de 1 a {MOST_ROWS}. "
            "Confira se a coluna diz mesmo quantos indivíduos há em cada linha."
        )
    return count.astype(int)


NOT_A_COUNT = "não é uma contagem. Diga quantos indivíduos a linha representa: 0, 1, 2…"


def is_count(values: Array) -> Array:
    return np.isfinite(values) & (values >= 0) & (values == np.round(values))


def whole_if_possible(column: pd.Series) -> pd.Series:
    """Integers for floats such as 2.0, which is what a gap makes of a column of codes."""
    if column.dtype.kind != "f" or column.hasnans:
        return column
    is_whole = (column == column.round()) & (column.abs() < 2**53)
    return column.astype(np.int64) if is_whole.all() else column


def group_column(values: object, length: int, role: str = "group") -> pd.Categorical:
    """Groups are in alphabetical or numerical order, unless they come as a Categorical."""
    column = _column(role, values, length)
    _check_complete(role, column)
    group = pd.Categorical(column, copy=True)
    if isinstance(column.dtype, pd.CategoricalDtype):
        group = group.remove_unused_categories()
    names = [str(name) for name in group.categories]
    for name in names:
        if not name.strip():
            row = int(np.argmax(column.astype(str) == name))
            raise DataError(f"{role}, linha {row + 1}: o nome está em branco. Preencha-o.")
    if len(set(names)) < len(names):
        raise DataError(
            f"{role} mistura números e textos iguais: {group.categories.tolist()}. Use um só tipo."
        )
    return group


def covariate_columns(values: object, length: int, taken: Collection[str]) -> pd.DataFrame | None:
    """A missing value is kept here: only a model that uses its column can object to it."""
    if values is None:
        return None
    if not isinstance(values, pd.DataFrame | Mapping):
        raise DataError('covariates deve ser um DataFrame ou um dicionário, como {"idade": [...]}.')
    check_free_names(values.keys(), taken)
    columns = {
        name: _without_blanks(_column(str(name), column, length).reset_index(drop=True))
        for name, column in values.items()
    }
    return pd.DataFrame(columns, index=range(length), copy=True)


def _without_blanks(column: pd.Series) -> pd.Series:
    """Blank text is a missing value, and not a category."""
    if pd.api.types.infer_dtype(column) not in ("string", "categorical"):
        return column
    blanks = [text for text in column.unique() if isinstance(text, str) and not text.strip()]
    return column.mask(column.isin(blanks)) if blanks else column


def check_free_names(covariates: Iterable[Hashable], taken: Collection[str]) -> None:
    seen: set[Hashable] = {*RESERVED, *taken}
    for name in covariates:
        if name in seen:
            raise DataError(f"Já existe uma coluna {name!r}. Dê outro nome à covariável.")
        seen.add(name)


def check_alignment(*columns: object, covariates: object = None) -> None:
    """Rows are matched by position, so Series whose labels disagree would be paired wrongly."""
    columns += tuple(covariates.values()) if isinstance(covariates, Mapping) else (covariates,)
    indexes = [c.index for c in columns if isinstance(c, pd.Series | pd.DataFrame)]
    if not all(index.equals(indexes[0]) for index in indexes):
        raise DataError(
            "As colunas têm índices diferentes, e as linhas podem estar trocadas. Tire todas do "
            "mesmo DataFrame ou, se a ordem já está certa, passe coluna.to_numpy()."
        )


def _column(name: str, values: object, length: int | None = None) -> pd.Series:
    ordered = pd.api.types.is_list_like(values, allow_sets=False)
    if not ordered or isinstance(values, Mapping) or getattr(values, "ndim", 1) != 1:
        is_notation = name == "time" and isinstance(values, str)
        hint = " Para um texto com os tempos, use Lifetimes.parse." if is_notation else ""
        raise DataError(
            f"{name} deve ser uma lista, um array ou uma Series, com um valor por indivíduo; "
            f"veio um objeto do tipo {type(values).__name__}.{hint}"
        )
    column = pd.Series(values, copy=False)
    if length is not None and len(column) != length:
        raise DataError(
            f"time tem {length} valores, mas {name} tem {len(column)}. Passe um por indivíduo."
        )
    return column


def _check_complete(name: str, column: pd.Series) -> None:
    missing = column.isna().to_numpy()
    if missing.any():
        row = int(np.argmax(missing))
        raise DataError(
            f"{name}, linha {row + 1}: falta o valor ({quoted(column.iloc[row])}). "
            "Preencha-o ou retire a linha."
        )
