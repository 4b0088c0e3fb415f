"""Mistakes about the data, which other libraries take as columns, frames or separate groups."""

from __future__ import annotations

import os
import re
from collections.abc import Callable

import pandas as pd

from survlib.core.guidance.call import (
    DATA_TYPES,
    Call,
    is_column,
    is_data,
    lineage,
    typed,
)
from survlib.core.guidance.keywords import SYNONYMS
from survlib.core.labels import COLUMNS

_R_FORMULA = re.compile(r"\s*(?:Surv\((?P<outcome>[^()]*)\)|[^~]*)\s*~(?P<terms>.*)", re.DOTALL)
_USUAL_NAMES = {
    "time": ("time", "tempo", "t"),
    "event": ("event", "evento", "status", "e"),
    "group": ("group", "grupo"),
    "entry": ("entry", "entrada"),
}


def not_a_sample(call: Call) -> str | None:
    """Something else came where a `Lifetimes` belongs."""
    wanted = data_wanted(call)
    if not wanted:
        return None
    if any(map(is_data, call.values)):
        return _r_formula(call)
    if wanted == "Drawable" and any(map(_is_ours, call.args)):
        return None
    meant = _with_data(call)
    frame = next((value for value in call.values if isinstance(value, pd.DataFrame)), None)
    columns = [x for x in call.values if is_column(x) and not _holds(x, _is_ours)]
    first = call.given.get("data", call.args[0] if call.args else None)
    if frame is not None and wanted == "Drawable" and "survival" in frame:
        return f"Passe a própria curva, e não a tabela dela: {call.name}(curva)."
    if frame is not None:
        complaint, making = "um DataFrame", _from_frame(call, frame)
    elif columns and is_column(first if call.args else columns[0]):
        complaint, making = "colunas soltas", _from_columns(call, len(columns))
    elif isinstance(first, os.PathLike) or (isinstance(first, str) and len(call.args) == 1):
        complaint, making = "um nome", _from_name(first)
    elif _is_ours(first) and "data" in dir(first):
        return _results_for_data(call, meant)
    else:
        return None
    if wanted == "Recurrences":
        making = "sl.Recurrences(tempos, eventos, system=sistemas)"
    kind = "Recurrences" if wanted == "Recurrences" else "Lifetimes"
    return (
        f"{call.name} recebe os dados em um {kind}, e não {complaint}. Crie-o antes:\n"
        f"    dados = {making}\n    {meant}"
    )


def groups_apart(call: Call) -> str | None:
    """Several samples, or the name of a grouping, where one sample holds all the groups."""
    wanted, compares = data_wanted(call), call.word.startswith("compare")
    if not wanted or not call.args or call.owner:
        return None
    first, second = [*call.args, None][:2]
    if compares and (_holds(first, is_data) or (is_data(first) and is_data(second))):
        return (
            f"{call.name} recebe uma só amostra, com todos os grupos: {call.written({})}. Se a e b "
            "foram criadas em separado, junte-as antes:\n"
            "    dados = sl.Lifetimes(\n"
            "        [*a.time, *b.time],\n"
            "        [*a.event, *b.event],\n"
            '        group=["A"] * len(a) + ["B"] * len(b),\n'
            "    )"
        )
    if not is_data(first):
        return None
    if is_data(second) and wanted != "Drawable":
        return f"{call.name} recebe uma amostra por vez: {call.written({})}."
    if _is_covariate(second, first):
        grouped = f"dados.by({typed(second)})"
        if compares or wanted == "Drawable":
            return f"Os grupos se definem nos dados: {call.name}({grouped})."
        if call.has_too_many and len(call.positional) == 1:
            return f'Escolha um grupo nos dados: {call.name}({grouped}["nome do grupo"]).'
    if is_column(second) and compares:
        return (
            "Os grupos se definem nos dados: crie-os com sl.Lifetimes(tempos, eventos, "
            f"group=grupos), e use {call.written({})}."
        )
    return None


def frame_for_columns(call: Call) -> str | None:
    """A whole table, or a file, came to the constructor of the data."""
    if call.word != "__init__" or "Lifetimes" not in lineage(call.receiver):
        return None
    first = call.args[0] if call.args else call.kwargs.get("data")
    if isinstance(first, pd.DataFrame):
        return (
            "Em sl.Lifetimes, time deve ser uma lista, um array ou uma Series, e não a tabela "
            f"inteira. Para um DataFrame, use {_from_frame(call, first)}."
        )
    if isinstance(first, str) and re.search(r"\.[a-z]{3,4}$", first):
        return f"sl.Lifetimes recebe listas. Para um arquivo, use sl.read({typed(first)})."
    return None


def not_a_group(call: Call) -> str | None:
    """The brackets of the data choose a group, and pandas's choose columns or rows."""
    if call.word != "__getitem__" or not is_data(call.receiver):
        return None
    key = next(iter(call.args), None)
    start = "Nos dados, os colchetes escolhem um grupo."
    if _is_covariate(key, call.receiver):
        return (
            f"{start} A covariável {typed(key)} está em dados.covariates[{typed(key)}]; para "
            f"agrupar por ela, use dados.by({typed(key)})."
        )
    if isinstance(key, str) and key in ("time", "event", "group", "entry", "left", "right"):
        return f"{start} Para essa coluna, use dados.{key}."
    if is_column(key) or isinstance(key, slice):
        return (
            f"{start} Para escolher linhas, use dados.subset(condição), como em "
            "dados.subset(dados.time > 10); para ver a tabela, dados.to_frame()."
        )
    return None


def _is_covariate(name: object, data: object) -> bool:
    covariates = getattr(data, "covariates", None)
    return isinstance(name, str) and covariates is not None and name in covariates


def _holds(value: object, test: Callable[[object], bool]) -> bool:
    """Whether it is a list of such things, to judge by the first."""
    return isinstance(value, list | tuple) and any(map(test, value[:1]))


def data_wanted(call: Call) -> str | None:
    """The annotation of the first parameter, if it asks for data and takes no DataFrame."""
    first = next(iter(call.parameters.values()), None)
    annotation = "" if first is None else str(first.annotation).removesuffix(" | None")
    is_for_data = annotation == "Drawable" or set(annotation.split(" | ")) <= DATA_TYPES
    return annotation if is_for_data and call.word != "__init__" else None


def _is_ours(value: object) -> bool:
    return type(value).__module__.startswith("survlib.") and not isinstance(value, pd.DataFrame)


def _formula(call: Call) -> re.Match[str] | None:
    texts = [value for value in call.values if isinstance(value, str)]
    if "formula" not in call.parameters:
        texts = [text for text in texts if text.startswith("Surv")]
    matches = map(_R_FORMULA.fullmatch, texts)
    return next(filter(None, matches), None)


def _r_formula(call: Call) -> str | None:
    if not (formula := _formula(call)):
        return None
    terms = formula["terms"].strip()
    if "formula" in call.parameters:
        meant = _with_data(call)
    else:
        meant = call.written({}, data="dados" if terms == "1" else f"dados.by({typed(terms)})")
    return (
        "O tempo e o evento já estão nos dados, e a fórmula fica só com as covariáveis, sem Surv e "
        f"sem ~. Escreva {meant}."
    )


def _with_data(call: Call) -> str:
    """The call that was meant, with the formula or the family that came in any position."""
    if not call.positional:
        return f"{call.name}(dados)"
    values: dict[str, object] = {}
    texts = [value for value in call.args if isinstance(value, str)]
    if formula := _formula(call):
        values["formula"] = formula["terms"].strip()
    elif "formula" in call.kwargs:
        values["formula"] = call.kwargs["formula"]
    elif len(texts) == 1 and len(call.values) > 1:
        values["formula"] = texts[0]
    if families := [value for value in call.values if isinstance(value, type)]:
        values["law"] = families[0]
    return call.written(values, **{call.positional[0].name: "dados"})


def _from_frame(call: Call, frame: pd.DataFrame) -> str:
    """`sl.read` of the frame, with the columns that the call names in any library's way."""
    named = _columns_named(call)
    roles = ["time", "event", *(["group"] if call.word.startswith("compare") else [])]
    for role in roles:
        usual = (name for name in frame.columns if str(name).lower() in _USUAL_NAMES[role])
        named.setdefault(role, next(usual, f"coluna do {COLUMNS[role].lower()}"))
    pieces = [f"{role}={typed(named[role])}" for role in _USUAL_NAMES if role in named]
    if "formula" in call.parameters:
        words = set(re.findall(r"\w+", _with_data(call)))
        used = [typed(name) for name in frame.columns if name in words]
        pieces.append(f"covariates=[{', '.join(used) or '...'}]")
    return f"sl.read(df, {', '.join(pieces)})"


def _columns_named(call: Call) -> dict[str, object]:
    named: dict[str, object] = {}
    outcome = [value for value in call.args if isinstance(value, str)]
    if formula := _formula(call):
        outcome = re.findall(r"([\w.]+)[^,]*", formula["outcome"] or "")
        if len(outcome) == 3:
            named["entry"] = outcome.pop(0)
        if "formula" not in call.parameters and formula["terms"].strip() != "1":
            named["group"] = formula["terms"].strip()
    if len(outcome) >= 2:
        named |= {"time": outcome[0], "event": outcome[1]}
    for keyword, value in call.kwargs.items():
        for role in _USUAL_NAMES:
            if isinstance(value, str) and keyword in (role, *SYNONYMS[role].split()):
                named[role] = value
    return named


def _from_columns(call: Call, count: int) -> str:
    if call.word.startswith("compare"):
        return "sl.Lifetimes(tempos, eventos, group=grupos)"
    if "formula" in call.parameters:
        return 'sl.Lifetimes(tempos, eventos, covariates={"idade": idades, "sexo": sexos})'
    if call.word == "turnbull" and count == 2:
        return "sl.Lifetimes.from_intervals(inicios, fins)"
    return "sl.Lifetimes(tempos, eventos)"


def _from_name(name: str | os.PathLike[str]) -> str:
    if isinstance(name, str) and name[:1].isdigit() and not re.search("[a-z]", name):
        return f"sl.Lifetimes.parse({typed(name)})"
    is_file = not isinstance(name, str) or "." in name
    return f"sl.{'read' if is_file else 'load'}({typed(os.fspath(name))})"


def _results_for_data(call: Call, meant: str) -> str:
    if call.word.startswith("compare") and "Model" in lineage(call.values[0]):
        return (
            f"{call.name} compara grupos. Para comparar modelos, use sl.aic_table(a, b) ou "
            "sl.likelihood_ratio_test(menor, maior)."
        )
    return (
        f"{call.name} recebe os dados, um Lifetimes, e não uma curva ou um ajuste feito com "
        f"eles: {meant}."
    )
