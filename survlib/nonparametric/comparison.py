"""Rank tests of the hypothesis that several groups have one survival curve."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, fields
from functools import cached_property
from itertools import combinations

import numpy as np
from scipy.special import chdtrc

from survlib.core.arguments import Array, as_number, check_option, find_level
from survlib.core.chunks import chunks
from survlib.core.errors import DataError, warn
from survlib.core.labels import brief, number, statistic_line
from survlib.core.table import Result, Table
from survlib.data.lifetimes import Lifetimes, check_lifetimes
from survlib.nonparametric.estimators import survival_before
from survlib.nonparametric.risk_sets import risk_sets, risk_sets_at

TESTS = {
    "mantel-haenszel": "Teste de Mantel–Haenszel",
    "logrank": "Teste logrank",
    "wilcoxon": "Teste de Wilcoxon",
    "tarone-ware": "Teste de Tarone–Ware",
    "harrington-fleming": "Teste de Harrington–Fleming",
}


@dataclass(frozen=True, eq=False)
class _Counts:
    """The book's table: a column per event time j, and in `n_g` and `d_g` a row per group."""

    time: Array
    n: Array
    d: Array
    n_g: Array
    d_g: Array

    def take(self, times: slice) -> _Counts:
        return _Counts(*(getattr(self, field.name)[..., times] for field in fields(self)))

    @cached_property
    def share(self) -> Array:
        """π_gj = n_gj/nⱼ."""
        return self.n_g / self.n

    @property
    def expected(self) -> Array:
        """E_gj = dⱼ·n_gj/nⱼ."""
        return self.d * self.share

    @cached_property
    def c(self) -> Array:
        """cⱼ = dⱼ·(nⱼ − dⱼ)/(nⱼ − 1); 0 where one is at risk."""
        return self.d * (self.n - self.d) / np.maximum(self.n - 1, 1)

    @property
    def variance(self) -> Array:
        """The hypergeometric V_gj = cⱼ·π_gj·(1 − π_gj)."""
        return self.c * self.share * (1 - self.share)


@dataclass(frozen=True, repr=False, eq=False)
class Comparison(Result):
    """O resultado de `sl.compare`.

    Atributos:
        title: o nome do teste.
        statistic, df: a estatística e os graus de liberdade.
        data: a amostra.

    Veja: capítulo 7.

    Exemplo:
        >>> dados = sl.load("effort_test")
        >>> teste = sl.compare(dados)
        >>> teste.summary[["observed", "expected"]]
        Observados Esperados
                 6    9.4410
                 8    4.5590

        O segundo grupo teve mais eventos do que se esperaria com curvas iguais.
    """

    title: str
    statistic: float
    df: int
    data: Lifetimes
    _counts: _Counts
    _weight: Array

    @property
    def pvalue(self) -> float:
        """O valor-p, pela qui-quadrado."""
        return float(chdtrc(self.df, self.statistic))

    @property
    def summary(self) -> Table:
        """Uma linha por grupo, com `group`, `size`, `observed` e `expected`, sem pesos."""
        assert self.data.group is not None
        columns = {"group": self.data.groups, "size": np.bincount(self.data.group.codes)}
        observed, expected = self._counts.d_g.sum(axis=1), self._counts.expected.sum(axis=1)
        return Table(columns | {"observed": observed, "expected": expected})

    @property
    def table(self) -> Table:
        """A tabela de `table_for`, para o primeiro grupo."""
        return self.table_for(self.data.groups[0])

    def table_for(self, group: Hashable) -> Table:
        """Mostra as parcelas de um grupo, em cada tempo de evento.

        Parâmetros:
            group: o nome do grupo.

        Devolve: uma tabela com as contagens, os esperados E (`expected`), o peso u
            (`weight`), u·(d − E) (`difference`) e u²·V (`variance`).
        """
        g = find_level(self.data.groups, group, "Não há grupo")
        counts, u = self._counts, self._weight
        n, d, n_g, d_g = counts.n, counts.d, counts.n_g[g], counts.d_g[g]
        columns = {"time": counts.time, "at_risk": n, "group_at_risk": n_g, "events": d}
        columns |= {"group_events": d_g, "expected": counts.expected[g], "weight": u}
        columns["difference"] = u * ((d_g * n - d * n_g) / n)  # in integers, so that a 0 is exact
        columns["variance"] = u**2 * counts.variance[g]
        return Table(columns)

    def __repr__(self) -> str:
        return "\n".join([*self._lines(), repr(self.summary)])

    def _repr_html_(self) -> str:
        title, *rest = self._lines()
        return f"<p><b>{title}</b><br>{'<br>'.join(rest)}</p>{self.summary._repr_html_()}"

    def _lines(self) -> list[str]:
        statistic = statistic_line(self.statistic, self.df)
        return [self.title, statistic, f"Valor-p: {number(self.pvalue)}"]


def compare(data: Lifetimes, test: str = "logrank", *, rho: float | None = None) -> Comparison:
    """Testa se todos os grupos têm a mesma curva de sobrevivência.

    Em cada tempo de evento, com n em risco, a diferença entre os eventos
    observados e os esperados ganha um peso, que depende do teste:

    - `"logrank"`: 1;
    - `"wilcoxon"`, o de Gehan: n;
    - `"tarone-ware"`: √n;
    - `"harrington-fleming"`: S^ρ, em que S é a curva de Kaplan–Meier dos grupos
      reunidos, logo antes desse tempo.

    Já `"mantel-haenszel"` é Σ (O − E)²/E, uma aproximação conservadora do
    logrank.

    Parâmetros:
        data: uma amostra com dois ou mais grupos. Aceita entrada tardia, mas
            não intervalos.
        test: um dos cinco nomes acima.
        rho: o expoente ρ de Harrington–Fleming, que vale 1 se for omitido.

    Devolve: o teste, um `sl.Comparison`.
    Veja: capítulo 7.

    Exemplo:
        >>> teste = sl.compare(sl.load("mastectomy"))
        >>> print(f"{teste.pvalue:.4f}")
        0.0608

        Ao nível de 5%, o logrank não rejeita a igualdade das curvas.
    """
    _check_comparable(data, test, rho)
    rho = 1.0 if rho is None else float(rho)
    counts = _count(data)
    u = _weights(test, counts.n, counts.d, rho)
    s, v = _scores(counts, u)
    used = _informative_groups(data, np.diag(v))
    _check_linked(v[np.ix_(used, used)])
    if test == "mantel-haenszel":  # Σ (O − E)²/E
        statistic = np.sum(s[used] ** 2 / counts.expected.sum(axis=1)[used])
    else:  # sᵀV⁻¹s, which for two groups is [Σ u·(d − E)]² / Σ u²·V
        free = used[:-1]  # the scores add up to zero, so the last one says nothing new
        statistic = s[free] @ np.linalg.solve(v[np.ix_(free, free)], s[free])
    title = TESTS[test] + (f" (ρ = {brief(rho)})" if test == "harrington-fleming" else "")
    return Comparison(title, float(statistic), len(used) - 1, data, counts, u)


def compare_pairs(
    data: Lifetimes, test: str = "logrank", *, adjust: str = "holm", rho: float | None = None
) -> Table:
    """Compara os grupos dois a dois, cada par só com as suas linhas.

    Um par que não pode ser comparado, como um sem eventos, fica com `NaN` e
    rende um aviso. Ele não conta na correção dos valores-p.

    Parâmetros:
        data, test: como em `sl.compare`.
        adjust: a correção dos valores-p pelo número de pares: `"holm"`,
            `"bonferroni"` ou `"none"`.
        rho: como em `sl.compare`.

    Devolve: uma tabela com `group1`, `group2`, `statistic`, `pvalue` e
        `pvalue_adjusted`.
    Veja: capítulo 7.

    Exemplo:
        >>> filmes = sl.load("insulating_film")
        >>> pares = sl.compare_pairs(filmes)
        >>> len(pares)
        6

        As quatro tensões formam seis pares.
    """
    _check_comparable(data, test, rho)
    check_option("adjust", adjust, ("holm", "bonferroni", "none"))
    assert data.group is not None
    rows, refusals = [], []
    for pair in combinations(data.groups, 2):
        try:
            result = compare(data.subset(data.group.isin(pair)), test, rho=rho)
            rows.append((*pair, result.statistic, result.pvalue))
        except DataError as error:
            rows.append((*pair, np.nan, np.nan))
            refusals.append(f"No par {pair[0]!r} e {pair[1]!r}: {error}")
    if len(refusals) == len(rows):
        raise DataError(refusals[0])
    for refusal in refusals:
        warn(f"{refusal} Esse par fica sem teste, e não conta na correção dos valores-p.")

    table = Table(rows, columns=["group1", "group2", "statistic", "pvalue"])
    tested = table["pvalue"].dropna()
    table.loc[tested.index, "pvalue_adjusted"] = _adjusted(tested.to_numpy(), adjust)
    return table


def _count(data: Lifetimes) -> _Counts:
    assert data.group is not None
    sets = risk_sets(data._outcome)
    n, d = sets.at_risk, sets.events
    n_g, d_g = np.empty((2, len(data.groups), len(n)), dtype=np.int64)
    for g in range(len(data.groups) - 1):
        own = risk_sets_at(sets.rows.take(np.flatnonzero(data.group.codes == g)), sets.time)
        n_g[g], d_g[g] = own.at_risk, own.events
    n_g[-1], d_g[-1] = n - n_g[:-1].sum(axis=0), d - d_g[:-1].sum(axis=0)  # the rest
    return _Counts(sets.time, n, d, n_g, d_g)


def _scores(counts: _Counts, u: Array) -> tuple[Array, Array]:
    """Each group's s_g = Σ uⱼ·(d_gj − E_gj), and their covariance matrix V."""
    groups = len(counts.n_g)
    s, v = np.zeros(groups), np.zeros((groups, groups))
    for times in chunks(len(u)):
        part, u_j = counts.take(times), u[times]
        s += (part.d_g - part.expected) @ u_j
        between = -(part.share * (u_j**2 * part.c)) @ part.share.T  # −Σ u²·c·π_g·π_l
        np.fill_diagonal(between, part.variance @ u_j**2)  # Σ u²·V_g
        v += between
    return s, v


def _weights(test: str, n: Array, d: Array, rho: float) -> Array:
    """uⱼ."""
    if test == "wilcoxon":
        return n
    if test == "tarone-ware":
        return np.sqrt(n)
    if test == "harrington-fleming":
        before = survival_before(n, d)[:-1]
        if before[-1] == 0:
            raise DataError(
                "O conjunto de risco se esvazia, e os pesos vão a zero. Comece mais tarde, com "
                "data.after(t), ou use o logrank."
            )
        if abs(rho * np.log10(before[-1])) > 100:
            raise DataError(
                f"Com rho={rho:g} os pesos ficam extremos. Use um valor mais perto de 0."
            )
        return before**rho
    return np.ones_like(n)


def _adjusted(pvalues: Array, adjust: str) -> Array:
    if adjust == "none":
        return pvalues
    if adjust == "bonferroni":
        return np.minimum(len(pvalues) * pvalues, 1)
    order = np.argsort(pvalues)
    stepped = np.maximum.accumulate(np.arange(len(pvalues), 0, -1) * pvalues[order])
    return np.minimum(stepped, 1)[np.argsort(order)]


def _check_comparable(data: Lifetimes, test: str, rho: float | None) -> None:
    check_lifetimes(data, entry=True)
    check_option("test", test, TESTS)
    if rho is not None and test != "harrington-fleming":
        raise DataError(f'rho só vale com test="harrington-fleming", mas o teste é "{test}".')
    if rho is not None:
        as_number("rho", rho)
    if len(data.groups) < 2:
        raise DataError(
            "Uma comparação pede ao menos dois grupos, e estes dados têm um só. "
            "Informe o grupo de cada linha: sl.Lifetimes(tempos, eventos, group=grupos)."
        )
    if not data.event.any():
        raise DataError("Todos os tempos são censurados: sem eventos, não há o que comparar.")


def _check_linked(covariance: Array) -> None:
    if np.linalg.matrix_power(covariance != 0, len(covariance)).all():
        return
    raise DataError(
        "Há grupos que nunca estiveram em risco junto com os demais, e nada permite compará-los. "
        "Compare à parte os que foram observados nos mesmos tempos."
    )


def _informative_groups(data: Lifetimes, variance: Array) -> Array:
    used = np.flatnonzero(variance > 0)
    if len(used) < 2:
        raise DataError(
            "Não há o que comparar: em nenhum tempo de evento havia dois grupos em risco e "
            "algum sobrevivente."
        )
    for absent in np.flatnonzero(variance == 0):
        warn(
            f"O grupo {data.groups[absent]!r} nunca esteve em risco junto com outro, em um tempo "
            "de evento com algum sobrevivente. Ele não entra na estatística, e o teste perde um "
            "grau de liberdade."
        )
    return used
