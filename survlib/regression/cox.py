"""Proportional hazards (Cox, 1972): h(t | x) = h₀(t)·exp(x·β), with h₀ left unspecified."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, overload

import numpy as np
from scipy.special import chdtrc, xlogy

from survlib.core.arguments import Array, check_option
from survlib.core.errors import DataError, FitError
from survlib.core.labels import number
from survlib.core.table import Table
from survlib.data.lifetimes import Lifetimes, check_lifetimes
from survlib.likelihood.base import Solution, solve
from survlib.likelihood.newton import Derivatives
from survlib.likelihood.partial import PartialLikelihood, Sums
from survlib.likelihood.wide_partial import WidePartialLikelihood
from survlib.nonparametric.risk_sets import RiskSets, risk_sets, stratified_risk_sets
from survlib.regression.baseline import FARTHEST, CoxCurve, curve_at
from survlib.regression.concordance import concordance
from survlib.regression.design import design
from survlib.regression.model import Regression, describe_subject
from survlib.regression.outliers import solve_for_terms
from survlib.regression.proportionality import trend_statistics
from survlib.regression.strata import Strata, check_within_risk_sets, stratify
from survlib.regression.whitening import Whitened, is_peak

_RESIDUALS = ("martingale", "deviance", "schoenfeld", "scaled-schoenfeld", "score", "dfbeta")


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Cox(Regression):
    """O modelo de riscos proporcionais que `sl.cox` devolve.

    Aqui, `loglik` é a log-verossimilhança parcial.

    Atributos:
        ties: o tratamento dos empates.

    Veja: capítulo 18.

    Exemplo:
        >>> pulmao = sl.load("veteran")
        >>> formula = "group + celltype + karno"
        >>> modelo = sl.cox(pulmao, formula)
        >>> print(f"{modelo.concordance:.2f}")
        0.74

        Em 74% dos pares comparáveis, o modelo acerta quem morre primeiro.
    """

    ties: str
    _terms: Whitened
    _strata: Strata
    _sets: RiskSets

    @property
    def null_loglik(self) -> float:
        """A log-verossimilhança parcial em β = 0."""
        return float(self._at_zero.loglik[0])

    @property
    def title(self) -> str:
        title, strata = (
            f"Modelo de Cox em {self._design.formula.text}",
            " e ".join(self._strata.frame),
        )
        return f"{title}, estratificado por {strata}" if strata else title

    def hazard_ratios(self, *, level: float = 0.95) -> Table:
        """Calcula exp(β): por quanto uma unidade a mais do termo multiplica o risco.

        Parâmetros:
            level: o nível de confiança, entre 0 e 1.

        Devolve: uma tabela com `ratio`, `low` e `high`, e uma linha por termo.
        """
        return self._ratios(self._beta, np.sqrt(np.diag(self._covariance)), level)

    def tests(self) -> Table:
        """Testa, de três modos, se todos os coeficientes são zero.

        Devolve: uma tabela com `statistic`, `df` e `pvalue`, nas linhas `"lr"`
            (razão de verossimilhanças), `"wald"` e `"score"` (escore).
        """
        self._check_terms()
        (U,), (information,) = self._at_zero.score, self._at_zero.information
        (theta,) = self._solution.top.theta
        statistics: list[float] = [
            max(2 * (self.loglik - self.null_loglik), 0.0),
            theta @ self._solution.information @ theta,  # βᵀV⁻¹β
            U @ np.linalg.solve(information, U),  # U(0)²/I(0)
        ]
        return _chi_squared(statistics, [len(self._beta)] * 3, ["lr", "wald", "score"], "test")

    @cached_property
    def concordance(self) -> float:
        """A concordância de Harrell.

        Entre dois indivíduos em risco ao mesmo tempo, é a frequência com que falha
        primeiro o de maior risco.
        """
        return concordance(self._sets, np.sum(self._design.matrix * self._beta, axis=1))

    def at(self, values: Mapping[str, object] | None = None, /, **named: object) -> CoxCurve:
        """Prevê a curva de um indivíduo, como em `at(age=60, stage=4)`.

        Parâmetros:
            values, **named: as covariáveis dele, em um dicionário ou pelo nome. Se
                há estratos, informe também o dele.

        Devolve: a curva, um `sl.CoxCurve`.
        """
        subject = self._subject(values, named)
        return self._curve(self._design.row(subject), subject, describe_subject(subject))

    def baseline(self, values: Mapping[str, object] | None = None, /, **named: object) -> CoxCurve:
        """Estima a curva de base, a de quem tem todos os termos iguais a zero.

        Parâmetros:
            values, **named: o estrato, se há estratos, como em `at`.

        Devolve: a curva, um `sl.CoxCurve`.
        """
        return self._curve(0 * self._beta, self._subject(values, named), "Curva de base")

    @overload
    def residuals(self, kind: Literal["martingale", "deviance"] = "martingale") -> Array: ...
    @overload
    def residuals(
        self, kind: Literal["schoenfeld", "scaled-schoenfeld", "score", "dfbeta"]
    ) -> Table: ...
    def residuals(self, kind: str = "martingale") -> Array | Table:
        """Calcula os resíduos, de um destes tipos.

        - `"martingale"`: os eventos do indivíduo menos os esperados.
        - `"deviance"`: o anterior, tornado mais simétrico.
        - `"schoenfeld"`: r, os termos de quem falhou menos a média ponderada dos
          que estavam em risco.
        - `"scaled-schoenfeld"`: β + d·V·r, para d eventos e a matriz de
          covariâncias V. A tendência dele no tempo estima β(t).
        - `"score"`: a parcela do indivíduo no escore.
        - `"dfbeta"`: quanto β diminuiria, aproximadamente, sem o indivíduo.

        Parâmetros:
            kind: o tipo.

        Devolve: um vetor, nos dois primeiros tipos, ou uma tabela com uma coluna
            por termo. Há uma linha por indivíduo ou, nos de Schoenfeld, por evento,
            com o tempo no índice.
        """
        check_option("kind", kind, _RESIDUALS)
        if kind == "dfbeta":
            return self._dfbeta()
        if kind == "score":
            return Table(self._partial.scores(self._beta[None]), columns=self.terms)
        if kind.endswith("schoenfeld"):
            return self._schoenfeld(scaled=kind == "scaled-schoenfeld")
        event, expected = self.data.event, self._sums.expected()
        m = event - expected
        if kind == "martingale":
            return m
        return np.sign(m) * np.sqrt(np.maximum(-2 * (m + xlogy(event, expected)), 0))

    def _schoenfeld(self, *, scaled: bool) -> Table:
        values, events = self._partial.schoenfeld(self._sums).T, self._partial.events
        if scaled:
            values = self._beta + len(values) * values @ self._covariance
        pooled = risk_sets(self.data._outcome)
        time = pooled.time[pooled.runs.stop[events] - 1]
        rows = np.lexsort((events, self._partial.set_of_event, time))  # ties as in the data
        return Table(values[rows], index=time[rows], columns=self.terms).rename_axis("time")

    def proportionality(self) -> Table:
        """Testa se os riscos são proporcionais (Grambsch e Therneau, 1994).

        É o teste do escore de θ = 0 em β(t) = β + θ·g(t), em que g é 1 menos a
        curva de Kaplan–Meier logo antes de t, como no `cox.zph` do R.

        Devolve: uma tabela com `statistic`, `df` e `pvalue`, uma linha por termo e
            a linha `"global"`.
        """
        self._check_terms()
        terms = self.terms
        statistics = trend_statistics(self.data, self._partial, self._sums, self._covariance, terms)
        return _chi_squared(statistics, [1] * len(terms) + [len(terms)], [*terms, "global"], "term")

    @property
    def _beta(self) -> Array:
        return np.array([*self.params.values()])

    @cached_property
    def _at_zero(self) -> Derivatives:
        likelihood = self._solution.likelihood
        if self._terms.weight is not None:  # at β = 0, an outlier that is at risk counts in full
            is_at_risk = self._sets.runs.first < self._sets.runs.stop
            x = np.linalg.qr((self._partial.x * is_at_risk).T).Q.T
            likelihood = WidePartialLikelihood(
                self._sets, x, self.ties == "efron", self._design.named
            )
        return likelihood(likelihood.start)

    @cached_property
    def _partial(self) -> PartialLikelihood:
        """The likelihood in the terms' own units."""
        x = self._design.matrix - self._terms.centres[self._strata.of_row]
        return _likelihood(self._terms)(self._sets, x.T, self.ties == "efron", self._design.named)

    @cached_property
    def _sums(self) -> Sums:
        return self._partial.sums(self._beta)

    @property
    def _columns(self) -> list[str]:
        return [*self._design.frame, *self._strata.frame]

    @property
    def _kind_of_likelihood(self) -> Hashable:
        return "parcial", self.ties, self._strata.partition(self.data.time)

    def _curve(self, x: Array, subject: dict[str, object], title: str) -> CoxCurve:
        """H(t | x) = H₀(t)·exp(x·β), with Breslow's H₀(t) = Σⱼ dⱼ / Σ exp(xₖ·β) over Rⱼ."""
        member, sums = self._strata.members(subject), self._sums
        x = x - self._terms.centres[self._strata.of_row[member][0]]
        own = member[self._partial.events]
        log_steps = x @ self._beta - sums.log_total[own]
        if own.any() and np.abs(log_steps).min() > FARTHEST:
            raise DataError(f"{title}: fica longe demais dos dados. Use .at com valores típicos.")
        gaps = x[:, None] - sums.mean[:, own]
        return curve_at(title, self.data.subset(member).pooled(), log_steps, gaps, self._covariance)

    def _check_terms(self) -> None:
        if not self.terms:
            raise DataError("O modelo não tem covariáveis, e não há o que testar.")

    def _lines(self) -> list[str]:
        return [
            f"{self.title}. {self.data.describe()}.",
            f"Log-verossimilhança parcial ({self.ties.capitalize()}): {number(self.loglik)}.",
        ]


def cox(
    data: Lifetimes,
    formula: str,
    ties: str = "efron",
    strata: str | Sequence[str] | None = None,
    *,
    reference: Mapping[str, object] | None = None,
) -> Cox:
    """Ajusta o modelo de Cox (1972), pela verossimilhança parcial.

    O risco de base, h₀, pode ter qualquer forma:

        h(t | x) = h₀(t)·exp(β₁x₁ + … + βₚxₚ)

    Parâmetros:
        data: uma amostra. Aceita entrada tardia, mas não intervalos.
        formula: nomes de covariáveis, ou `group`, ligados por `+`, como
            `"age + C(stage)"`, em que `C` trata os números como categorias. Uma
            conta vai dentro de `I`, como em `I(age - 60)`, e um nome de coluna
            com espaços, entre crases.
        ties: o tratamento dos empates, `"efron"` ou `"breslow"`.
        strata: o nome de uma covariável, ou `"group"`, ou uma lista de nomes.
            Cada combinação de valores ganha o seu risco de base.
        reference: o nível de referência de cada covariável categórica, como
            `{"stage": 4}`. Se omitido, é o primeiro em ordem numérica ou
            alfabética, com as maiúsculas antes e as letras acentuadas por
            último. Em uma coluna que já é categórica (rótulos do SPSS, fatores
            do R), é o primeiro na ordem do arquivo.

    Devolve: o modelo, um `sl.Cox`.
    Veja: capítulo 18.

    Exemplo:
        >>> pulmao = sl.load("veteran")
        >>> modelo = sl.cox(pulmao, "karno")
        >>> modelo.hazard_ratios()[["ratio"]]
        Termo  Razão
        karno 0.9671

        A cada ponto a mais no índice de Karnofsky, o risco é cerca de 3% menor.
    """
    check_lifetimes(data, entry=True)
    check_option("ties", ties, ("efron", "breslow"))
    covariates, layers = design(data, formula, reference), stratify(data, strata)
    events = int(data.event.sum())
    if not events:
        raise FitError("Todos os tempos são censurados: sem eventos, não há o que estimar.")
    sets = stratified_risk_sets(data._outcome, layers.of_row)

    def solve_for(terms: Whitened) -> Solution:
        return solve(_likelihood(terms)(sets, terms.x, ties == "efron", terms.coefficients))

    terms, solution = solve_for_terms(covariates, solve_for, events, layers.of_row)
    if not is_peak(solution, events):
        check_within_risk_sets(covariates, sets)
        terms.check_finite(solution, [], events)
    return Cox(
        data=data,
        ties=ties,
        _design=covariates,
        _solution=solution,
        _terms=terms,
        _strata=layers,
        _sets=sets,
    )


def _likelihood(terms: Whitened) -> type[PartialLikelihood]:
    return PartialLikelihood if terms.weight is None else WidePartialLikelihood


def _chi_squared(statistics: list[float], df: list[int], rows: list[str], axis: str) -> Table:
    values = {"statistic": statistics, "df": df, "pvalue": chdtrc(df, statistics)}
    return Table(values, index=rows).rename_axis(axis)
