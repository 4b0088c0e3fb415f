"""The bootstrap of a fit: percentile intervals, bias, and bands for its curves."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from survlib.core.arguments import ROUNDING, Array, Seed, as_level, as_times, check_option
from survlib.core.errors import FitError, warn
from survlib.core.estimate import Estimate
from survlib.core.table import Displayed, Table
from survlib.data.lifetimes import Lifetimes
from survlib.inference.resampling import (
    check_any_estimate,
    nonparametric_resamples,
    parametric_resamples,
)
from survlib.likelihood.families import fit_batch
from survlib.parametric.aic import check_fit
from survlib.parametric.lifetime_fit import Fit

KINDS = {"parametric": "Bootstrap paramétrico", "nonparametric": "Bootstrap não paramétrico"}
_MANY_FAILURES = 0.1


@dataclass(frozen=True, repr=False, eq=False)
class Bootstrap(Displayed):
    """As estimativas das reamostras, que `sl.bootstrap` devolve.

    Atributos:
        fit, kind: o ajuste original e o tipo de bootstrap.
        estimates: uma tabela com uma linha por reamostra que teve estimativa, e
            uma coluna por parâmetro.
        failed: o número de reamostras sem estimativa.

    Veja: capítulos 14 e 15.

    Exemplo:
        >>> filme = sl.load("film_7kva")
        >>> ajuste = sl.fit(filme, sl.Weibull)
        >>> boot = sl.bootstrap(ajuste, seed=1)
        >>> print(f"{boot.bias['shape']:.1f}")
        0.6

        Com só 15 filmes, o ajuste tende a exagerar a forma.
    """

    fit: Fit
    kind: str
    estimates: Table
    failed: int

    @property
    def data(self) -> Lifetimes:
        """A amostra original."""
        return self.fit.data

    @property
    def title(self) -> str:
        """O nome do modelo."""
        return self.fit.title

    @property
    def bias(self) -> dict[str, float]:
        """O dicionário dos vieses: a média das reamostras menos a estimativa original."""
        means = self.estimates.mean()
        return {name: float(means[name]) - self.fit.params[name] for name in self.fit.free}

    def intervals(self, *, level: float = 0.95) -> Table:
        """Calcula o intervalo percentil de cada parâmetro estimado.

        Parâmetros:
            level: o nível de confiança, entre 0 e 1.

        Devolve: uma tabela com a estimativa original (`estimate`), o desvio padrão
            das reamostras (`se`), `low` e `high`.
        """
        values = self.estimates[self.fit.free].to_numpy().T
        variance, low, high = _summary(values, level)
        columns = {"estimate": [self.fit.params[name] for name in self.fit.free]}
        table = Table(columns, index=self.fit.free).rename_axis("parameter")
        return table.assign(se=np.sqrt(variance), low=low, high=high)

    def normality(self) -> Table:
        """Verifica se as estimativas de cada parâmetro parecem normais.

        Devolve: uma tabela com a assimetria (`skewness`) e o teste de Shapiro–Wilk
            (`statistic`, `pvalue`). O teste usa só as primeiras 5000 reamostras,
            pois com mais o valor-p é impreciso.
        """
        from scipy import stats  # slow to import

        if len(self.estimates) < 3:
            raise FitError("O teste de normalidade pede ao menos três reamostras com estimativa.")
        columns = [self.estimates[name] for name in self.fit.free]
        if any(np.ptp(x) <= ROUNDING * x.abs().max() for x in columns):
            raise FitError("Todas as reamostras deram a mesma estimativa: não há o que testar.")
        rows = [(stats.skew(x), *stats.shapiro(x[:5000] / x.std())) for x in columns]
        table = Table(rows, index=self.fit.free, columns=["skewness", "statistic", "pvalue"])
        return table.rename_axis("parameter")

    def hazard(self, t: ArrayLike, *, level: float = 0.95) -> Estimate:
        """Dá o h(t) do ajuste, com limites percentis em cada tempo.

        Parâmetros:
            t: um tempo, ou uma lista deles.
            level: o nível de confiança, entre 0 e 1.

        Devolve: a estimativa, um `sl.Estimate`.
        """
        return self._curve("hazard", "h({})", t, level)

    def survival(self, t: ArrayLike, *, level: float = 0.95) -> Estimate:
        """Dá o S(t) do ajuste, com limites percentis em cada tempo.

        Parâmetros:
            t, level: como em `hazard`.

        Devolve: a estimativa, um `sl.Estimate`.
        """
        return self._curve("survival", "S({})", t, level)

    def cumulative_hazard(self, t: ArrayLike, *, level: float = 0.95) -> Estimate:
        """Dá o H(t) do ajuste, com limites percentis em cada tempo.

        Parâmetros:
            t, level: como em `hazard`.

        Devolve: a estimativa, um `sl.Estimate`.
        """
        return self._curve("cumulative_hazard", "H({})", t, level)

    def _curve(self, quantity: str, name: str, t: ArrayLike, level: float) -> Estimate:
        t = as_times(t)
        laws = self.fit.law._many(**{key: x.to_numpy() for key, x in self.estimates.items()})
        times = np.broadcast_to(t[..., None], (*t.shape, len(self.estimates)))
        spread = _summary(getattr(laws, quantity)(times), level)
        return Estimate(getattr(self.fit.distribution, quantity)(t), *spread, level, name, t)

    def _table(self) -> Table:
        return self.intervals()

    def _lines(self) -> list[str]:
        return [
            f"{KINDS[self.kind]} ({self.fit.title}).",
            f"Reamostras: {len(self.estimates) + self.failed}; sem estimativa: {self.failed}.",
            "Limites percentis de 95%.",
        ]


def bootstrap(
    fit: Fit, kind: str = "parametric", resamples: int = 999, seed: Seed = None
) -> Bootstrap:
    """Repete um ajuste em reamostras, para medir a incerteza dele.

    Avisa se mais de um décimo das reamostras fica sem estimativa.

    Parâmetros:
        fit: um `sl.Fit`. Regressões e recorrências não servem.
        kind: `"parametric"` sorteia do modelo, e censura como nos dados;
            `"nonparametric"` sorteia linhas, com reposição, e é o único que
            aceita intervalos ou entrada tardia.
        resamples: o número de reamostras.
        seed: um inteiro, para que o sorteio se repita.

    Devolve: um `sl.Bootstrap`.
    Veja: capítulos 14 e 15.

    Exemplo:
        >>> filme = sl.load("film_7kva")
        >>> ajuste = sl.fit(filme, sl.Weibull)
        >>> boot = sl.bootstrap(ajuste, seed=1)
        >>> s = boot.survival(100)
        >>> print(f"de {s.low:.2f} a {s.high:.2f}")
        de 0.41 a 0.83

        É o intervalo para a proporção de filmes que passam de 100 horas.
    """
    check_fit(fit)
    check_option("kind", kind, KINDS)
    result = refit(fit, kind, resamples, seed)
    check_any_estimate(len(result.estimates))
    if result.failed > _MANY_FAILURES * resamples:
        warn(
            f"{result.failed} das {resamples} reamostras não tiveram estimativa. Os intervalos só "
            "descrevem as outras, e por isso podem ser estreitos demais."
        )
    return result


def refit(fit: Fit, kind: str, resamples: int, seed: Seed) -> Bootstrap:
    """`bootstrap` without its checks, for studies, which count the failures themselves."""
    draw = parametric_resamples if kind == "parametric" else nonparametric_resamples
    parts = [fit_batch(fit.law, rows, fit.fixed).params for rows in draw(fit, resamples, seed)]
    values = np.column_stack(
        [np.concatenate([part[name] for part in parts]) for name in fit.params]
    )
    found = np.isfinite(values).all(axis=1)
    return Bootstrap(fit, kind, Table(values[found], columns=list(fit.params)), int(np.sum(~found)))


def _summary(values: Array, level: float) -> tuple[Array, Array, Array]:
    """Along the last axis: the variance, and the order statistics (R + 1)·α/2 from each end."""
    tail, count = (1 - as_level(level)) / 2, values.shape[-1]
    with np.errstate(all="ignore"):
        limits = np.quantile(values, [tail, 1 - tail], axis=-1, method="weibull")
        higher = np.quantile(values, [tail, 1 - tail], axis=-1, method="higher")
        low, high = np.where(np.isnan(limits), higher, limits)  # no line can be drawn to ∞
        return values.var(axis=-1) * count / (count - 1 or np.nan), low, high
