"""A keyword that the function does not have: misspelt, translated, or from another library."""

from __future__ import annotations

from inspect import Parameter
from typing import get_args

from survlib.core.guidance.call import Call, lineage, typed
from survlib.core.guidance.spelling import nearest, simplified
from survlib.core.labels import PARAMETERS

SYNONYMS = {
    "at_risk": "at_risk_counts risk_table show_at_risk em_risco",
    "band": "ci ci_show ci_band conf_int faixa",
    "covariates": "covariaveis covariate x",
    "data": "df dados dataframe",
    "entry": "entry_col entrada",
    "event": "e events event_col event_observed status evento eventos delta",
    "formula": "covariates covariaveis x",
    "group": "by groups hue grupo grupos",
    "interval": "conf_type method intervalo",
    "labels": "label legend legend_labs rotulos legenda",
    "law": "dist distribution family model distribuicao familia modelo",
    "level": "ci conf conf_int conf_level confidence nivel confianca",
    "mu": "meanlog",
    "n": "size tamanho",
    "p": "q probs",
    "resamples": "b r n n_boot n_resamples nsim reamostras",
    "scale": "escala eta",
    "seed": "random_state rng semente",
    "sep": "delimiter separador",
    "shape": "forma k",
    "sheet": "sheet_name aba planilha",
    "sigma": "sdlog",
    "source": "file path arquivo",
    "strata": "estratos",
    "t": "time times tempo tempos",
    "test": "method weightings teste",
    "ties": "method empates",
    "time": "t times durations duration_col tempo tempos",
    "unit": "unidade",
    "upto": "tau rmean tmax xmax xlim ate",
}
"""Each of our keywords, and what students write for it."""
_OF_THE_SAMPLE = ("time", "event", "group", "entry", "unit")
_OF_THE_AXES = {"title", "titulo", "main", "xlabel", "ylabel", "xlab", "ylab", "ylim"}
_OF_THE_LINES = {"color", "colors", "col", "cor", "palette", "linestyle", "lty", "linewidth", "lw"}
_CENSORING = {"censored", "censoring", "censor", "cens", "censura", "censuras", "censurado"}


def unknown_keyword(call: Call) -> str | None:
    accepted = [p.name for p in call.named if p.kind != p.POSITIONAL_ONLY]
    if others := call.starred(Parameter.VAR_KEYWORD):
        unpacked = get_args(call.hint(others))
        if not (unpacked and str(others.annotation).startswith("Unpack")):
            return None
        accepted += unpacked[0].__annotations__
    for name in call.kwargs:
        if name not in accepted:
            offer = f"Os argumentos são: {', '.join(accepted)}." if accepted else ""
            advice = _advice(call, name, accepted)
            return " ".join(filter(None, [f"{call.name} não tem {name}=.", advice, offer]))
    return None


def _advice(call: Call, name: str, accepted: list[str]) -> str | None:
    word, is_law = simplified(name), "Law" in lineage(call.receiver)
    meanings = [ours for ours, theirs in SYNONYMS.items() if word in (ours, *theirs.split())]
    if meant := [ours for ours in meanings if ours in accepted]:
        return f"Aqui, o nome é {meant[0]}=."
    if is_law and call.word == "__init__" and word in ("rate", "taxa", "lambda", "lam"):
        return (
            "Use scale=, que na exponencial é 1/taxa. O glossário compara os parâmetros com os do "
            "R e do SciPy."
        )
    if word in ("alpha", "alfa") and not is_law:
        return _about_level(call.kwargs[name], accepted)
    if word in _CENSORING and "event" in accepted:
        return "Use event=, que é o contrário: 1 para evento, e 0 para censura."
    if "ax" in accepted and word in _OF_THE_AXES:
        return (
            f"Guarde os eixos, com ax = {call.name}(...), e altere-os depois: "
            'ax.set(title="Título", xlabel="Meses").'
        )
    if "ax" in accepted and word == "figsize":
        return "Crie os eixos com fig, ax = plt.subplots(figsize=(8, 4)), e passe ax=ax."
    if "ax" in accepted and word in _OF_THE_LINES:
        return (
            f"Guarde os eixos, com ax = {call.name}(...), e altere as linhas depois: "
            'ax.lines[0].set(color="red"). Para refazer a legenda, use sl.plot.legend(ax).'
        )
    if "fixed" in accepted and name in PARAMETERS:
        return f'Para fixar um parâmetro, use fixed={{"{name}": {typed(call.kwargs[name]) or 1}}}.'
    if close := nearest(name, accepted):
        return f"Você quis dizer {close}=?"
    if "level" in meanings and not is_law:
        return _about_level(None, accepted)
    of_sample = [ours for ours in meanings if ours in _OF_THE_SAMPLE]
    if of_sample and not call.owner and ("data" in accepted or "ax" in accepted):
        by = ' Para agrupar por uma covariável, use dados.by("nome").' * ("group" in of_sample)
        return (
            f"Isso se informa ao criar os dados: {of_sample[0]}=, em sl.Lifetimes ou sl.read.{by}"
        )
    return None


def _about_level(alpha: object, accepted: list[str]) -> str:
    share = alpha if isinstance(alpha, float) and 0 < alpha < 0.5 else 0.05
    level = f"level={1 - share:.6g}"
    if "level" in accepted:
        return f"O nível de confiança, 1 − alfa, vai em {level}."
    return (
        "O nível de confiança se escolhe a cada pergunta ao resultado, como em "
        f"curva.survival(10, {level}) ou modelo.intervals({level})."
    )
