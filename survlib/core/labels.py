"""How numbers and names are written for the student."""

from __future__ import annotations

import html
import math
from collections.abc import Callable, Hashable, Iterable

COLUMNS = {
    "aic": "AIC",
    "area": "Retângulo",
    "area_right": "Área à direita",
    "at_risk": "Em risco",
    "censored": "Censuras",
    "changes": "Alterações",
    "cumulative_hazard": "H(t)",
    "delta_aic": "ΔAIC",
    "density": "f(t)",
    "df": "Graus de liberdade",
    "difference": "Diferença",
    "end": "Fim",
    "entries": "Entradas",
    "entry": "Entrada",
    "estimate": "Estimativa",
    "event": "Evento",
    "events": "Eventos",
    "expected": "Esperados",
    "fraction": "Fração",
    "group": "Grupo",
    "group1": "Grupo 1",
    "group2": "Grupo 2",
    "group_at_risk": "Em risco no grupo",
    "group_events": "Eventos no grupo",
    "high": "Limite superior",
    "iteration": "Iteração",
    "left": "Início",
    "level": "Nível",
    "loglik": "Log-verossim.",
    "low": "Limite inferior",
    "mass": "Massa",
    "mean": "Média",
    "model": "Modelo",
    "name": "Nome",
    "observed": "Observados",
    "origin": "Origem",
    "parameter": "Parâmetro",
    "parameters": "Parâmetros",
    "pvalue": "Valor-p",
    "pvalue_adjusted": "Valor-p ajustado",
    "rate": "Taxa",
    "ratio": "Razão",
    "right": "Fim",
    "scale": "Escala",
    "se": "Erro padrão",
    "shape": "Forma",
    "size": "Tamanho",
    "skewness": "Assimetria",
    "start": "Início",
    "statistic": "Estatística",
    "survival": "S(t)",
    "system": "Sistema",
    "term": "Termo",
    "terms": "Termos de uso",
    "test": "Teste",
    "time": "Tempo",
    "title": "Conteúdo",
    "total": "Total",
    "ttt": "TTT",
    "unit": "Unidade",
    "variable": "Variável",
    "variance": "Variância",
    "weight": "Peso",
}
PARAMETERS: dict[str, str] = {}
"""The label of each parameter's name, as the laws declare them."""
TESTS = {"lr": "verossimilhança", "wald": "Wald", "score": "escore"}
NUDGE = 1 + 1e-14
"""A factor that rounds 0.90625 up, as one does by hand, on every processor."""


class Verbatim(str):
    """A user's name as a header: a group called "high" is not a "Limite superior"."""


def title(name: Hashable) -> Hashable:
    """The header that a column shows."""
    is_ours = isinstance(name, str) and not isinstance(name, Verbatim)
    return COLUMNS.get(str(name), name) if is_ours else name


def number(value: float) -> str:
    """Write a result with four decimals, unless that would hide it."""
    if math.isnan(value):
        return "—"
    if math.isinf(value):
        return "∞" if value > 0 else "-∞"
    if value != 0 and not 1e-4 <= abs(value) < 1e9:
        return f"{value:.2e}"
    return f"{value * NUDGE + 0.0:.4f}"  # adding 0 unsigns -0


def brief(value: float) -> str:
    """Write a time or an argument as the user would have typed it: 47, not 47.0000."""
    return f"{value + 0.0:.10g}" if math.isfinite(value) else number(value)


def percent(share: float) -> str:
    return f"{100 * share:.6g}%"


def counted(count: int, one: str, many: str) -> str:
    return f"{count} {one if count == 1 else many}"


def quoted(value: object) -> str:
    """A user's value in a message: text in quotes, so that "1" differs from 1."""
    return repr(str(value)) if isinstance(value, str) else str(value)


def listed(
    values: Iterable[object], most: int = 20, write: Callable[[object], str] = quoted
) -> str:
    every = [write(value) for value in values]
    return ", ".join(every if len(every) <= most else [*every[:most], "…"])


def statistic_line(statistic: float, df: int | None) -> str:
    freedom = "" if df is None else f", com {counted(df, 'grau', 'graus')} de liberdade"
    return f"Estatística: {number(statistic)}{freedom}"


def time_axis(unit: str | None) -> str:
    return f"Tempo ({unit})" if unit else "Tempo"


def escape(text: object) -> str:
    """Make text safe for HTML, and for MathJax, which would read `$5 a $10` as a formula."""
    safe = html.escape(str(text))
    for sign in "$\\":
        safe = safe.replace(sign, f"<span>{sign}</span>")
    return safe
