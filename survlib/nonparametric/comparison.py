"""Rank tests of the hypothesis that several groups have one survival curve."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from scipy.special import chdtrc

from survlib.core.arguments import Array, as_number, check_option, find_level
from survlib.core.chunks import chunks, weighted_square
from survlib.core.errors import DataError, warn
from survlib.core.labels import brief, number, statistic_line
from survlib.core.table import Table
from survlib.data.lifetimes import Lifetimes, check_lifetimes
from survlib.nonparametric.risk_sets import RiskSets, risk_sets_by_group

TESTS = {
    "mantel-haenszel": "Teste de Mantel–Haenszel",
    "logrank": "Teste logrank",
    "wilcoxon": "Teste de Wilcoxon",
    "tarone-ware": "Teste de Tarone–Ware",
    "harrington-fleming": "Teste de Harrington–Fleming",
}


@dataclass(frozen=True, repr=False, eq=False)
class Comparison:
    """The `statistic`, its degrees of freedom `df`, and the chi-squared `pvalue`."""

    title: str
    statistic: float
    df: int
    data: Lifetimes
    _sets: RiskSets
    _weight: Array

    @property
    def pvalue(self) -> float:
        return float(chdtrc(self.df, self.statistic))

    @property
    def summary(self) -> Table:
        """A row per group: its size, and the events observed and expected, without weights."""
        assert self.data.group is not None
        columns = {"group": self.data.groups, "size": np.bincount(self.data.group.codes)}
        observed, expected = self._sets.events.sum(axis=1), _expected(self._sets).sum(axis=1)
        return Table(columns | {"observed": observed, "expected": expected})

    @property
    def table(self) -> Table:
        """The worked table of the first group."""
        return self.table_for(self.data.groups[0])

    def table_for(self, group: Hashable) -> Table:
        """A row per event time. `difference` is u·(d − E) and `variance` is u²·V, for weight u."""
        row = find_level(self.data.groups, group, "Não há grupo")
        sets, weight = self._sets, self._weight
        n, d = sets.at_risk.sum(axis=0), sets.events.sum(axis=0)
        own_n, own_d = sets.at_risk[row], sets.events[row]
        columns = {"time": sets.time, "at_risk": n, "group_at_risk": own_n, "events": d}
        columns |= {"group_events": own_d, "expected": _expected(sets)[row], "weight": weight}
        columns["difference"] = weight * (own_d * n - d * own_n) / n
        columns["variance"] = weight**2 * _spread(n, d) * own_n * (n - own_n) / n**2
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
    """Test whether all groups share one curve.

    The weights are 1 ("logrank"), n ("wilcoxon", Gehan's), √n ("tarone-ware"), or the pooled
    Kaplan–Meier just before each time to the power `rho`, 1 by default ("harrington-fleming").
    "mantel-haenszel" is the conservative Σ(O − E)²/E.
    """
    _check_comparable(data, test, rho)
    rho = 1.0 if rho is None else as_number("rho", rho)
    sets = risk_sets_by_group(data)
    weight = _weights(test, sets, rho)
    score, covariance = _scores(sets, weight)
    used = _informative_groups(data, np.diag(covariance))
    if data.entry is not None:
        _check_linked(covariance[np.ix_(used, used)])
    if test == "mantel-haenszel":
        statistic = np.sum(score[used] ** 2 / _expected(sets).sum(axis=1)[used])
    else:
        free = used[:-1]  # the scores add up to zero, so the last one says nothing new
        statistic = score[free] @ np.linalg.solve(covariance[np.ix_(free, free)], score[free])
    title = TESTS[test] + (f" (ρ = {brief(rho)})" if test == "harrington-fleming" else "")
    return Comparison(title, float(statistic), len(used) - 1, data, sets, weight)


def compare_pairs(
    data: Lifetimes, test: str = "logrank", *, adjust: str = "holm", rho: float | None = None
) -> Table:
    """Test each pair of groups on its own rows; `adjust` is "holm", "bonferroni" or "none"."""
    _check_comparable(data, test, rho)
    check_option("adjust", adjust, ("holm", "bonferroni", "none"))
    assert data.group is not None
    rows = []
    for pair in combinations(data.groups, 2):
        try:
            result = compare(data.subset(data.group.isin(pair)), test, rho=rho)
        except DataError as error:
            raise DataError(f"No par {pair[0]!r} e {pair[1]!r}: {error}") from None
        rows.append((*pair, result.statistic, result.pvalue))
    table = Table(rows, columns=["group1", "group2", "statistic", "pvalue"])
    return table.assign(pvalue_adjusted=_adjusted(table["pvalue"].to_numpy(), adjust))


def _scores(sets: RiskSets, weight: Array) -> tuple[Array, Array]:
    """Each group's Σ u·(d − E), and their multivariate hypergeometric covariance."""
    groups = len(sets.at_risk)
    score, covariance = np.zeros(groups), np.zeros((groups, groups))
    for chunk in chunks(len(sets.time)):
        at_risk, events, u = sets.at_risk[:, chunk], sets.events[:, chunk], weight[chunk]
        n, d = at_risk.sum(axis=0), events.sum(axis=0)
        share = at_risk / n
        score += np.einsum("gt,t->g", events - share * d, u)
        covariance -= weighted_square(share, u**2 * _spread(n, d))
    np.fill_diagonal(covariance, 0)
    np.fill_diagonal(covariance, -covariance.sum(axis=1))  # the shares add up to 1
    return score, covariance


def _weights(test: str, sets: RiskSets, rho: float) -> Array:
    n = sets.at_risk.sum(axis=0)
    if test == "wilcoxon":
        return n
    if test == "tarone-ware":
        return np.sqrt(n)
    if test == "harrington-fleming":
        before = np.cumprod(np.append(1.0, 1 - sets.events.sum(axis=0) / n)[:-1])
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


def _expected(sets: RiskSets) -> Array:
    return sets.at_risk * (sets.events.sum(axis=0) / sets.at_risk.sum(axis=0))


def _spread(n: Array, d: Array) -> Array:
    """d(n − d)/(n − 1), the factor of the hypergeometric variance; 0 where one is at risk."""
    return d * (n - d) / np.maximum(n - 1, 1)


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
            f"O grupo {data.groups[absent]!r} não tinha ninguém em risco nos tempos de evento. "
            "Ele não entra na estatística, e o teste perde um grau de liberdade."
        )
    return used
