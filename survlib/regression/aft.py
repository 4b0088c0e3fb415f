"""Accelerated failure time: log T = β₀ + x·β + σε, on the location-scale likelihood."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, cast, overload

import numpy as np

from survlib.core.arguments import ROUNDING, Array, check_option
from survlib.core.errors import DataError
from survlib.core.table import Table
from survlib.data.lifetimes import Lifetimes, check_lifetimes
from survlib.distributions.continuous import Exponential, Weibull
from survlib.distributions.continuous_law import ContinuousFamily, ContinuousLaw
from survlib.likelihood.base import Named, Solution, solve
from survlib.likelihood.location_scale import STANDARD_LAWS, B, LocationScale, own_parameters
from survlib.likelihood.newton import ALL, Maximum, Problems
from survlib.parametric.delta_method import Prediction
from survlib.parametric.maximum_likelihood import check_times, fit
from survlib.regression.design import design
from survlib.regression.model import Regression, describe_subject
from survlib.regression.outliers import solve_for_terms
from survlib.regression.whitening import Whitened


class _Likelihood(LocationScale):
    """μ = β₀ + x·β differs from row to row."""

    def __init__(self, family: type[ContinuousFamily], data: Lifetimes, terms: Whitened) -> None:
        super().__init__(family, data._outcome.as_batch(), {}, terms.x)
        self.terms, self.means = terms, terms.centres[0]
        if terms.weight is not None:
            self.watched = self.v[0]

    def location_of(self, x: Array, theta: Array) -> tuple[Array, Array]:
        """μ (m, rows) at rows of the design, and σ (m, 1).

        It counts from the terms' means, so that a distant origin costs no precision.
        """
        centre, sigma = (value[:, None] for value in self.location_and_scale(theta))
        return centre + sigma * (self.terms.beta(theta) @ (x - self.means).T), sigma

    def law_at(self, theta: Array, samples: Problems = ALL) -> ContinuousLaw:
        mu, sigma = self.location_of(self.terms.design.matrix, theta)
        return self.family._many(**own_parameters(self.family, mu, sigma))

    def cumulative_hazard(self, t: Array, theta: Array) -> Array:
        """Of each row at its own t. It goes by z, since an outlier's e^μ overflows."""
        (mu,), (sigma,) = self.location_of(self.terms.design.matrix, theta)
        with np.errstate(all="ignore"):
            H = -self.standard_law((np.log(t) - mu) / sigma, 0.0).value
        return np.where((t > 0) & (t < np.inf), H, t)

    def parameters(self, theta: Array, samples: Problems = ALL) -> Named:
        intercept, sigma = (x[:, 0] for x in self.location_of(0 * self.means[None], theta))
        beta = {name: sigma * value for name, value in self.terms.coefficients(theta).items()}
        return {"Intercept": intercept} | beta | {"sigma": sigma}

    def why_not(self, end: Maximum) -> str:
        if self.free[B] and end.theta[0, B] > 1 and self.terms.design.names:  # 1/σ has run off
            return (
                "as covariáveis preveem todos os tempos sem erro, e a verossimilhança só cresce "
                "quando sigma tende a zero. Retire termos, ou use sl.Exponential."
            )
        if self.rows.entry is not None:
            return (
                "nos trechos observados, a verossimilhança só cresce rumo a um valor extremo dos "
                "parâmetros. Retire termos, ou use outra distribuição."
            )
        return super().why_not(end)


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class AFT(Regression):
    """O modelo de tempo de falha acelerado que `sl.aft` devolve.

    Os parâmetros são `Intercept`, os termos e `sigma`, que é fixado em 1 na
    exponencial.

    Veja: capítulo 17.

    Exemplo:
        >>> dados = sl.load("larynx")
        >>> modelo = sl.aft(dados, "age + C(stage)")
        >>> modelo.time_ratios()[["ratio"]]
                Termo  Razão
                  age 0.9827
        C(stage)[T.2] 0.8627
        C(stage)[T.3] 0.5562
        C(stage)[T.4] 0.2135

        Na mesma idade, quem está no estágio 4 vive cerca de um quinto do que
        vive quem está no 1.
    """

    _ratio_of = "tempos"

    @property
    def _likelihood(self) -> _Likelihood:
        return cast(_Likelihood, self._solution.likelihood)

    @property
    def law(self) -> type[ContinuousFamily]:
        """A família da distribuição."""
        return self._likelihood.family

    @property
    def title(self) -> str:
        name = self.law.title if self.law is Weibull else self.law.title.lower()  # a surname
        return f"Regressão {name} em {self._design.formula.text}"

    def time_ratios(self, *, level: float = 0.95) -> Table:
        """Calcula exp(β): por quanto uma unidade a mais do termo multiplica o tempo.

        Parâmetros:
            level: o nível de confiança, entre 0 e 1.

        Devolve: uma tabela com `ratio`, `low` e `high`, e uma linha por termo.
        """
        table = self.intervals().loc[self.terms]
        return self._ratios(table["estimate"].to_numpy(), table["se"].to_numpy(), level)

    def hazard_ratios(self, *, level: float = 0.95) -> Table:
        """Calcula as razões de riscos, exp(−β/σ), com limites pelo método delta.

        Só vale para a Weibull e a exponencial, cujos riscos são proporcionais.

        Parâmetros:
            level: o nível de confiança, entre 0 e 1.

        Devolve: uma tabela com `ratio`, `low` e `high`, e uma linha por termo.
        """
        if self.law not in (Weibull, Exponential):
            raise DataError(
                f"Com sl.{self.law.__name__}, a razão de riscos muda com o tempo. "
                "Use time_ratios(), ou ajuste sl.Weibull ou sl.cox."
            )
        log_ratios = -self._likelihood.terms.beta(self._solution.top.theta)[0]
        covariance = self._solution.covariance(self._likelihood.terms.coefficients)
        return self._ratios(log_ratios, np.sqrt(np.diag(covariance)), level)

    def at(self, values: Mapping[str, object] | None = None, /, **named: object) -> Prediction:
        """Prevê a distribuição de um indivíduo, como em `at(age=60, stage=4)`.

        Parâmetros:
            values, **named: as covariáveis dele, em um dicionário ou pelo nome.

        Devolve: a previsão, um `sl.Prediction`.
        """
        subject = self._subject(values, named)
        x, top = self._design.row(subject)[None], self._solution.top.theta
        if abs(self._likelihood.location_of(x, top)[0].item()) > 300:  # or variances overflow
            raise DataError(f"{describe_subject(subject)} fica longe demais dos dados.")

        def own(theta: Array) -> Named:
            return own_parameters(self.law, *self._likelihood.location_of(x, theta))

        return Prediction(
            data=self.data.pooled(),
            distribution=self.law(**{name: value.item() for name, value in own(top).items()}),
            _subject=describe_subject(subject),
            _law_covariance=self._solution.covariance(own),
        )

    @overload
    def residuals(self, kind: Literal["cox-snell"] = "cox-snell") -> Lifetimes: ...
    @overload
    def residuals(self, kind: Literal["dfbeta"]) -> Table: ...
    def residuals(self, kind: str = "cox-snell") -> Lifetimes | Table:
        """Calcula os resíduos, de um destes tipos.

        - `"cox-snell"`: o H ajustado de cada indivíduo no seu tempo. Se o modelo
          vale, eles vêm da exponencial de média 1.
        - `"dfbeta"`: quanto cada estimativa diminuiria, aproximadamente, sem o
          indivíduo.

        Parâmetros:
            kind: o tipo.

        Devolve: uma amostra censurada como a original ou, com `"dfbeta"`, uma
            tabela com uma linha por indivíduo e uma coluna por parâmetro estimado.
        """
        check_option("kind", kind, ("cox-snell", "dfbeta"))
        if kind == "dfbeta":
            return self._dfbeta()
        return self._cox_snell()

    def _cox_snell(self) -> Lifetimes:
        data, theta = self.data, self._solution.top.theta

        def H(t: Array) -> Array:
            return self._likelihood.cumulative_hazard(t, theta)

        if data.has_intervals:
            return Lifetimes.from_intervals(H(data.left), H(data.right))
        if data.entry is None:
            return Lifetimes(H(data.time), data.event)
        # An outlier's H can hardly move from entry to exit. The exponential has no memory, so
        # such a row may as well start at 0.
        entry, time = H(data.entry), H(data.time)
        is_still = entry >= time * (1 - ROUNDING)
        time = np.where(is_still, np.maximum(time - entry, np.finfo(float).tiny), time)
        return Lifetimes(time, data.event, entry=np.where(is_still, 0, entry))


def aft(
    data: Lifetimes,
    formula: str,
    law: type[ContinuousFamily] = Weibull,
    *,
    reference: Mapping[str, object] | None = None,
) -> AFT:
    """Ajusta um modelo de tempo de falha acelerado.

        log T = β₀ + β₁x₁ + … + βₚxₚ + σε

    Parâmetros:
        data: uma amostra, com qualquer censura. Aceita entrada tardia.
        formula: nomes de covariáveis, ou `group`, ligados por `+`, como
            `"age + C(stage)"`, em que `C` trata os números como categorias. Uma
            conta vai dentro de `I`, como em `I(age - 60)`, e um nome de coluna
            com espaços, entre crases. A fórmula `"1"` dá o modelo sem
            covariáveis.
        law: `sl.Exponential`, `sl.Weibull`, `sl.LogNormal` ou `sl.LogLogistic`.
        reference: o nível de referência de cada covariável categórica, como
            `{"stage": 4}`. Se omitido, é o primeiro em ordem numérica ou
            alfabética, com as maiúsculas antes e as letras acentuadas por
            último. Em uma coluna que já é categórica (rótulos do SPSS, fatores
            do R), é o primeiro na ordem do arquivo.

    Devolve: o modelo, um `sl.AFT`.
    Veja: capítulo 17.

    Exemplo:
        >>> dados = sl.load("larynx")
        >>> modelo = sl.aft(dados, "age + C(stage)")
        >>> print(f"{modelo.params['age']:.4f}")
        -0.0175

        O coeficiente é negativo: estima-se que os mais velhos vivam menos.
    """
    check_lifetimes(data, intervals=True, entry=True)
    if not (isinstance(law, type) and law in STANDARD_LAWS):
        offered = ", ".join(f"sl.{known.__name__}" for known in STANDARD_LAWS)
        given = f"sl.{law.__name__}" if isinstance(law, type) else repr(law)
        raise DataError(f"sl.aft não ajusta {given}. Passe, sem parênteses, uma destas: {offered}.")
    covariates, events = design(data, formula, reference), int(data.event.sum())
    check_times(data, law)

    def solve_for(terms: Whitened) -> Solution:
        with np.errstate(all="ignore"):
            likelihood = _Likelihood(law, data, terms)
        return solve(likelihood, {"sigma": 1.0} if law is Exponential else {})

    terms, solution = solve_for_terms(covariates, solve_for, events, None)
    is_right_censored = not data.has_intervals and data.entry is None
    if not events or (is_right_censored and not solution.found[0]):
        fit(data.pooled(), law)  # says why, where the fault is not the covariates'
    terms.check_finite(solution, ["Intercept", "sigma"], events)
    return AFT(data=data, _design=covariates, _solution=solution)
