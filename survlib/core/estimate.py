"""An estimate with its uncertainty: what every question to a curve or a fit returns."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

from survlib.core.arguments import Array, Values, as_level, check_option, plain
from survlib.core.labels import brief, number, percent
from survlib.core.numeric import Numeric
from survlib.core.table import Table

SURVIVAL_INTERVALS = ("log-log", "log", "plain")


def normal_quantile(level: float) -> float:
    """The z of a two-sided interval: 1.959964 for a level of 0.95."""
    return float(-ndtri((1 - as_level(level)) / 2))


def plain_limits(value: Values, variance: Values, level: float) -> tuple[Values, Values]:
    """value ± z·se, for a quantity that cannot be negative."""
    margin = normal_quantile(level) * np.sqrt(variance)
    return np.maximum(value - margin, 0), value + margin


def log_limits(value: Values, variance: Values, level: float) -> tuple[Values, Values]:
    """The symmetric interval for log(value), mapped back: value·exp(±z·se/value)."""
    with np.errstate(all="ignore"):
        se_of_log = np.where(variance == 0, 0, np.sqrt(variance) / value)
        factor = np.exp(normal_quantile(level) * se_of_log)
        return value / factor, value * factor


@dataclass(frozen=True, repr=False, eq=False)
class Estimate(Numeric):
    """Uma estimativa, com o erro padrão e o intervalo.

    É o que uma curva ou um modelo devolve a cada pergunta. Os valores são
    números ou, se a pergunta foi sobre uma lista, vetores. O que não existe
    vale `NaN`, e a tela diz por quê.

    Em contas, comparações e funções, a estimativa vale pelo seu valor:
    `1 - e`, `e > 0.5`, `round(e, 2)`, `f"{e:.2f}"` e, se há vários, `e[0]`. O
    resultado é um número comum, sem intervalo. Para gravá-la, use
    `e.to_frame().save("tabela.xlsx")`.

    Atributos:
        value, variance, se: o valor estimado, a variância e o erro padrão.
        low, high, level: os limites e o nível do intervalo.
        at: os tempos ou as probabilidades da pergunta, ou `None`.
        name, argument, kind: para a tela, os nomes da quantidade, como
            `"S({})"`, do argumento e do intervalo.
        missing, missing_limit: para a tela, a explicação da falta do valor, e
            da de um limite.

    Veja: capítulo 4.

    Exemplo:
        >>> dados = sl.load("leukemia")["controle"]
        >>> s = sl.kaplan_meier(dados).survival(10)
        >>> s
        S(10) = 0.3810
        Erro padrão: 0.1060
        IC de 95%: [0.1831; 0.5778]
        >>> print(f"de {s.low:.0%} a {s.high:.0%}")
        de 18% a 58%
    """

    value: Values
    variance: Values
    low: Values
    high: Values
    level: float
    name: str
    at: Array | None = None
    argument: str = "t"
    missing: str = "sem estimativa (a curva não vai até esse tempo)"
    missing_limit: str = "indefinido"
    kind: str = "IC"

    def __post_init__(self) -> None:
        for field in ("value", "variance", "low", "high"):
            object.__setattr__(self, field, plain(getattr(self, field)))

    @property
    def se(self) -> Values:
        """O erro padrão."""
        return plain(np.sqrt(self.variance))

    def __format__(self, spec: str) -> str:
        if not spec:
            return repr(self)
        numbers = "; ".join(format(value, spec) for value in np.ravel(self.value))
        return f"[{numbers}]" if self.ndim else numbers

    def to_frame(self) -> Table:
        """Põe cada tempo, ou cada probabilidade, em uma linha.

        Devolve: uma tabela com `estimate`, `se`, `low` e `high`.
        """
        columns = {} if self.at is None else {self.argument: self.at}
        columns |= {"estimate": self.value, "se": self.se, "low": self.low, "high": self.high}
        return Table({name: np.ravel(column) for name, column in columns.items()})

    def __repr__(self) -> str:
        if np.ndim(self.value):
            return f"{self._title()}\n{self.to_frame()!r}{self._footnote()}"
        name = self.name if self.at is None else self.name.format(brief(float(self.at)))
        unknown = math.isnan(self.value)
        lines = [f"{name}: {self.missing}" if unknown else f"{name} = {number(self.value)}"]
        if not math.isnan(self.variance):
            lines.append(f"{'Erro' if self.kind == 'IC' else 'Desvio'} padrão: {number(self.se)}")
        low, high = (
            self.missing_limit if math.isnan(limit) else number(limit)
            for limit in (self.low, self.high)
        )
        if not math.isnan(self.low):
            lines.append(f"{self.kind} de {percent(self.level)}: [{low}; {high}]")
        elif not unknown:
            lines.append(f"{self.kind} de {percent(self.level)}: {low}")
        return "\n".join(lines)

    def _repr_html_(self) -> str | None:
        if not np.ndim(self.value):
            return None
        footnote = self._footnote() and f"<p>{self._footnote().strip()}</p>"
        return f"<p>{self._title()}</p>{self.to_frame()._repr_html_()}{footnote}"

    def _title(self) -> str:
        kind = self.kind.replace("Intervalo", "intervalo")
        return f"{self.name.format(self.argument)}, com {kind} de {percent(self.level)}"

    def _footnote(self) -> str:
        notes = []
        if np.isnan(self.value).any():
            notes.append(f"\nTraço na estimativa: {self.missing}.")
        if np.isnan(self.high).any():
            notes.append(f"\nTraço em um limite: {self.missing_limit}.")
        return "".join(notes)


def positive_estimate(
    value: Values, variance: Values, interval: str, level: float, name: str, at: Array | None = None
) -> Estimate:
    """A quantity that cannot be negative, with a "log" or "plain" interval."""
    check_option("interval", interval, ("log", "plain"))
    limits = (log_limits if interval == "log" else plain_limits)(value, variance, level)
    return Estimate(value, variance, *limits, level, name, at)


def survival_estimate(
    t: Array, s: Array, H: Array, V: Array, interval: str, level: float
) -> Estimate:
    """Ŝ with one of the three intervals, given H = −log Ŝ and its variance V."""
    check_option("interval", interval, SURVIVAL_INTERVALS)
    variance = s**2 * V
    if interval == "plain":  # Ŝ ± z·√Var(Ŝ)
        low, high = plain_limits(s, variance, level)
    elif interval == "log":  # Ŝ·exp(∓z·√V), from H ± z·√V
        least, most = plain_limits(H, V, level)
        low, high = np.exp(-most), np.exp(-least)
    else:  # Ŝ^exp(±w), from H·exp(±w) with w = z·√V/H
        least, most = log_limits(H, V, level)
        low, high = np.exp(-most), np.exp(-least)
    # exp(−H) can miss S by a rounding error, which must not put S outside its own interval.
    return Estimate(s, variance, np.minimum(low, s), np.clip(high, s, 1), level, "S({})", t)
