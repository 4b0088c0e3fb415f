"""Why a call failed. Each rule gives its advice, or None if the mistake is not of its kind."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Mapping
from os import PathLike
from typing import Any

from survlib.core.errors import DataError
from survlib.core.guidance import samples
from survlib.core.guidance.call import Call, is_data, is_number, lineage, typed
from survlib.core.guidance.keywords import unknown_keyword
from survlib.core.labels import counted

_USUAL_LEVELS = (0.8, 0.9, 0.95, 0.99)


def explain(
    function: Callable[..., Any],
    args: tuple[object, ...],
    kwargs: Mapping[str, object],
    error: Exception,
) -> str | None:
    """Advice that is better than the error's own message, if there is any."""
    call = Call(function, args, kwargs)
    rules = [
        _method_of_a_class,
        _result_constructed,
        _parentheses_forgotten,
        samples.not_a_sample,
        samples.groups_apart,
        samples.frame_for_columns,
        samples.not_a_group,
        _for_another_function,
        unknown_keyword,
        _list_for_several,
        _several_for_list,
        _out_of_place,
        _data_not_first,
        _too_many,
        _missing,
    ]
    if not isinstance(error, DataError):
        rules.append(_wrong_kind)
    return next(filter(None, (rule(call) for rule in rules)), None)


def _method_of_a_class(call: Call) -> str | None:
    if not call.owner or call.receiver is not None:
        return None
    if call.owner in ("Law", "TwoRisks"):
        return (
            f"{call.name} pede uma distribuição com os parâmetros preenchidos, e não só a família. "
            f"Por exemplo: sl.Weibull(shape=2, scale=10){call.written({})}."
        )
    return (
        f"{call.name} se aplica a um objeto, e não ao nome do tipo. Guarde os dados ou o resultado "
        f"em uma variável, e escreva variavel{call.written({})}."
    )


def _result_constructed(call: Call) -> str | None:
    if call.word != "__init__" or "Result" not in lineage(call.receiver):
        return None
    summary = (inspect.getdoc(type(call.receiver)) or "").replace("`", "").partition("\n")[0]
    return (
        f"{call.name} é o tipo de um resultado, e não se chama. {summary} Os nomes das funções "
        f"são em minúsculas; há um exemplo em help({call.name})."
    )


def _parentheses_forgotten(call: Call) -> str | None:
    for value in call.given.values() if call.named else call.args:
        if inspect.isroutine(value) and str(getattr(value, "__module__", "")).startswith("survlib"):
            return (
                f"{call.name} recebeu a função {value.__name__}, e não o resultado dela. Faltam "
                f"os parênteses: {value.__name__}(...)."
            )
    return None


def _for_another_function(call: Call) -> str | None:
    first = call.args[0] if call.args else None
    if call.word == "__init__" and "Parametric" in lineage(call.receiver) and is_data(first):
        return f"Para ajustar essa família aos dados, use sl.fit(dados, {call.name})."
    if call.name == "sl.load" and "." in str(first) and isinstance(first, str | PathLike):
        return (
            "sl.load só carrega os conjuntos do livro, que sl.datasets() lista. Para um arquivo "
            f"seu, use sl.read({typed(str(first))})."
        )
    is_drawing = samples.data_wanted(call) == "Drawable" or call.name == "sl.plot.hazard"
    if is_drawing and "Regression" in lineage(first):
        return (
            "Em uma regressão, a curva depende das covariáveis. Escolha os valores delas: "
            f"{call.name}(modelo.at(idade=60)). Para os efeitos, use sl.plot.forest(modelo)."
        )
    return None


def _list_for_several(call: Call) -> str | None:
    if call.starred(inspect.Parameter.VAR_POSITIONAL) and len(call.args) > len(call.positional):
        last = call.args[-1]
        if isinstance(last, list | tuple) and last and not is_number(last[0]):
            before = "dados, " * len(call.positional)
            return (
                f"{call.name} recebe os itens separados por vírgulas, sem colchetes: "
                f"{call.name}({before}a, b). Se já estão em uma lista, {call.name}({before}*lista)."
            )
    return None


def _several_for_list(call: Call) -> str | None:
    if not (call.has_too_many and call.positional and all(map(is_number, call.args))):
        return None
    first = call.positional[0]
    ends_in_level = len(call.args) == 2 and call.args[1] in _USUAL_LEVELS and first.name != "p"
    if first.annotation != "ArrayLike" or (ends_in_level and "level" in call.parameters):
        return None
    numbers = ", ".join(typed(value) or "..." for value in call.args)
    meant = call.written({}, **{first.name: f"[{numbers}]"})
    return f"Vários valores vão em uma lista, entre colchetes: {meant}."


def _out_of_place(call: Call) -> str | None:
    """Move each value that is not of its parameter's kind to the first free one that it suits."""
    if call.starred(inspect.Parameter.VAR_POSITIONAL):
        return None
    placed, strays = dict(call.kwargs), []
    for parameter, value in zip(call.positional, call.args, strict=False):
        if parameter.name in placed or call.suits(value, parameter) is False:
            strays.append(value)
        else:
            placed[parameter.name] = value
    strays += call.args[len(call.positional) :]
    for value in strays:
        free = [p.name for p in call.named if p.name not in placed and call.suits(value, p)]
        if is_number(value) and not 0 < value < 1 and "level" in free:
            free.remove("level")
        if not free:
            return None
        is_level = "level" in free and is_number(value) and value in _USUAL_LEVELS
        placed["level" if is_level else free[0]] = value
    if not strays or not placed.keys() >= set(call.required):
        return None
    if call.has_too_many:
        return f"Em {call.name}, é preciso dar nome aos argumentos: {call.written(placed)}."
    return f"Em {call.name}, há argumento fora do lugar. Escreva {call.written(placed)}."


def _data_not_first(call: Call) -> str | None:
    if samples.data_wanted(call) and call.positional and any(map(is_data, call.args[1:])):
        return f"Em {call.name}, os dados vêm primeiro: {call.written({})}."
    return None


def _too_many(call: Call) -> str | None:
    for parameter in call.positional[: len(call.args)]:
        if parameter.name in call.kwargs and parameter.kind != parameter.POSITIONAL_ONLY:
            return (
                f"{call.name} recebeu {parameter.name} duas vezes, pela posição e pelo nome. "
                f"A chamada tem a forma {call.written({})}."
            )
    if not call.has_too_many:
        return None
    if call.starred(inspect.Parameter.VAR_KEYWORD) and call.owner:
        return f"Em {call.name}, passe os valores pelo nome: {call.name}(idade=60, estagio=4)."
    options = [f"{p.name}=" for p in call.named if p.name not in call.required]
    given = counted(len(call.args), "argumento", "argumentos")
    taken = f"só aceita {len(call.positional)}" if call.positional else "não aceita nenhum"
    others = f", e as opções vão pelo nome: {', '.join(options)}" if options else ""
    return (
        f"{call.name} recebeu {given} sem nome, e {taken}. "
        f"A chamada tem a forma {call.written({})}{others}."
    )


def _missing(call: Call) -> str | None:
    missing = [name for name in call.required if name not in call.given]
    if not missing:
        return None
    lack = "falta o argumento" if len(missing) == 1 else "faltam os argumentos"
    lines = [
        f"Em {call.name}, {lack} {', '.join(missing)}. "
        f"A chamada tem a forma {call.written(call.given)}.",
        *dict.fromkeys(call.described(name) for name in missing),
    ]
    return "\n".join(filter(None, lines))


def _wrong_kind(call: Call) -> str | None:
    for name, value in call.given.items():
        if call.suits(value, call.parameters[name]) is False:
            complaint = f"Em {call.name}, {name} não pode ser um {type(value).__name__}."
            return f"{complaint}\n{call.described(name)}".strip()
    return None
