"""The likelihood-ratio test of a model against a larger one that contains it."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.special import chdtrc

from survlib.core.arguments import Array, Seed, check_option
from survlib.core.errors import DataError, FitError, warn
from survlib.data.rows import Rows
from survlib.distributions.continuous import Exponential, LogLogistic, Lomax, Weibull
from survlib.distributions.parameters import Parametric
from survlib.distributions.poly_hazard import BiLogLogistic, BiWeibull
from survlib.inference.model_test import ModelTest, against_resamples
from survlib.inference.resampling import parametric_resamples
from survlib.likelihood.families import fit_batch
from survlib.likelihood.two_risks import tied_at_the_top
from survlib.parametric.aic import check_comparable
from survlib.parametric.lifetime_fit import Fit
from survlib.parametric.maximum_likelihood import fit
from survlib.parametric.model import Model
from survlib.regression.model import Regression

LIMITS: dict[type[Parametric], type[Parametric]] = {
    Lomax: Exponential,
    BiWeibull: Weibull,
    BiLogLogistic: LogLogistic,
}
"""What a law tends to at the edge of its parameters, and is where it has no maximum of its own."""


@dataclass(frozen=True)
class Family:
    """A law, and the parameters that are held fixed."""

    law: type[Parametric]
    held: dict[str, float]

    @property
    def limit(self) -> Family | None:
        return Family(LIMITS[self.law], {}) if self.law in LIMITS and not self.held else None

    def lies_in(self, other: Family | None) -> bool:
        """Whether it is the other's law, or a special case of it, with at least as much held."""
        if other is None:
            return False
        small, large = self._simplest(), other._simplest()
        implied = {} if small.law is large.law else large.law._special_cases.get(small.law)
        return implied is not None and large.held.items() <= (small.held | implied).items()

    def _simplest(self) -> Family:
        """A Weibull with its shape held at 1 is an exponential."""
        for law, implied in self.law._special_cases.items():
            rest = {name: x for name, x in self.held.items() if name not in implied}
            if implied and implied.items() <= self.held.items() and rest.keys() <= {*law.names()}:
                return Family(law, rest)
        return self


def likelihood_ratio_test(
    null_fit: Model,
    full_fit: Model | type[Parametric],
    method: str = "auto",
    resamples: int = 999,
    seed: Seed = None,
) -> ModelTest:
    """Testa um modelo contra outro, maior, de que ele é um caso particular.

        w = 2·(ℓ do maior − ℓ do menor)

    O menor pode ter parâmetros fixados, menos termos, ou outra família. A
    Weibull, a gama e a de Gompertz contêm a exponencial; a gama generalizada
    contém a exponencial, a Weibull, a log-normal e a gama.

    A qui-quadrado não vale para um risco contra dois, nem para a exponencial
    contra a Lomax. Nesses casos, `"auto"` usa o bootstrap.

    Parâmetros:
        null_fit: o modelo menor, já ajustado.
        full_fit: o maior, ajustado aos mesmos dados, ou só a família dele.
            Passe a família nos dois casos acima: se ela não tiver estimativa, o
            teste toma w = 0.
        method: `"auto"`, `"chi2"` ou `"bootstrap"`, que sorteia do modelo
            menor. Regressões, recorrências, intervalos e entrada tardia só
            admitem a qui-quadrado.
        resamples: o número de reamostras.
        seed: um inteiro, para que o sorteio se repita.

    Devolve: o teste, um `sl.ModelTest`.
    Veja: capítulos 11 e 14.

    Exemplo:
        >>> dados = sl.load("electronic_equipment")
        >>> a = sl.fit(dados, sl.Exponential)
        >>> b = sl.fit(dados, sl.Weibull)
        >>> teste = sl.likelihood_ratio_test(a, b)
        >>> print(f"{teste.pvalue:.2f}")
        0.56

        Nada indica que a exponencial seja simples demais.
    """
    check_comparable(null_fit)
    check_option("method", method, ("auto", "chi2", "bootstrap"))
    full, remark = (
        _fit_or_limit(null_fit, full_fit) if isinstance(full_fit, type) else (full_fit, "")
    )
    check_comparable(null_fit, full)
    small = _family(null_fit)
    large = Family(full_fit, {}) if isinstance(full_fit, type) else _family(full)
    at_the_edge = _is_limit(null_fit, large)
    if not (at_the_edge or _is_nested(null_fit, full)):
        swapped = _is_nested(full, null_fit) or _is_limit(full, small)
        if small and large and large.held and small.law in large.law._special_cases and not swapped:
            raise DataError(
                f"Não reconheço {null_fit.title} como caso particular de {full_fit.title}. Se é "
                f"um, escreva-o com sl.{large.law.__name__} e fixed=; senão, use sl.aic_table."
            )
        hint = "Passe primeiro o modelo menor." if swapped else "Use sl.aic_table."
        raise DataError(f"{null_fit.title} não é um caso particular de {full_fit.title}. {hint}")
    statistic = max(2 * (full.loglik - null_fit.loglik), 0.0)
    title = f"Teste da razão de verossimilhanças ({null_fit.title} contra {full_fit.title})"

    if method == "bootstrap" or (method == "auto" and at_the_edge):
        if not (isinstance(null_fit, Fit) and isinstance(full, Fit) and small and large):
            raise DataError('O bootstrap só vale para sl.fit de tempos de vida. Use method="chi2".')
        batches = parametric_resamples(null_fit, resamples, seed)
        null = np.concatenate([ratios(small, large, rows) for rows in batches])
        return against_resamples(title, statistic, null, remark=remark)

    if at_the_edge:
        rows = null_fit.data._outcome
        instead = '"auto"' if rows.right is None and rows.entry is None else "sl.aic_table"
        warn(f"A qui-quadrado não vale: o modelo menor é só um limite do maior. Use {instead}.")
    df = len(full_fit.names() if isinstance(full_fit, type) else full.free) - len(null_fit.free)
    return ModelTest(title, statistic, float(chdtrc(df, statistic)), df, remark=remark)


def ratios(small: Family, large: Family, rows: Rows) -> Array:
    """w for each sample of a batch; NaN where it does not exist."""

    def loglik(family: Family) -> Array:
        return fit_batch(family.law, rows, family.held).loglik

    low, high = loglik(small), loglik(large)
    if large.limit:
        high = np.fmax(high, low if small == large.limit else loglik(large.limit))
    return np.maximum(2 * (high - low), 0)


def _fit_or_limit(null_fit: Model, law: type[Parametric]) -> tuple[Model, str]:
    try:
        return fit(null_fit.data, law), ""
    except FitError:
        if law not in LIMITS:
            raise
    if law is not Lomax and (caution := tied_at_the_top(null_fit.data._outcome)):
        warn(caution)
    limit = fit(null_fit.data, LIMITS[law])
    return limit, f"O modelo maior não tem estimativa nestes dados, e vale como {limit.title}."


def _family(model: Model) -> Family | None:
    """A regression holds none of its law's parameters, and Cox's has no law."""
    law = getattr(model, "law", None)
    return law and Family(law, {} if isinstance(model, Regression) else model.fixed)


def _is_limit(small: Model, large: Family | None) -> bool:
    """Whether the fit is of the law to which the larger family tends."""
    if not (isinstance(small, Fit) and large):
        return False
    return Family(small.law, small.fixed).lies_in(large.limit)


def _is_nested(small: Model, large: Model) -> bool:
    own = _family(small)
    has_the_law = own is None or own.lies_in(_family(large))
    return len(small.free) < len(large.free) and has_the_law and _has_the_terms(large, small)


def _has_the_terms(large: Model, small: Model) -> bool:
    if isinstance(small, Regression) and small.terms:
        return isinstance(large, Regression) and large._contains(small)
    return True
