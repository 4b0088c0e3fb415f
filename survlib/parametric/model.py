"""What every model fitted by maximum likelihood reports: estimates, their errors, and AIC."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar, Generic, TypeVar

import numpy as np
from scipy.special import chdtrc

from survlib.core.arguments import Array, as_level, check_option
from survlib.core.labels import brief, number
from survlib.core.table import Displayed, Table
from survlib.data.lifetimes import Lifetimes
from survlib.data.recurrences import Recurrences
from survlib.distributions.parameters import REAL, Domain, Parametric
from survlib.likelihood.base import Solution
from survlib.parametric import intervals

Family = TypeVar("Family", bound=Parametric, covariant=True)


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Model(Displayed):
    """O que todo modelo ajustado por máxima verossimilhança informa.

    Atributos:
        data: os dados.
    """

    data: Lifetimes | Recurrences
    _solution: Solution
    _index: ClassVar[str] = "parameter"
    _methods: ClassVar[tuple[str, ...]] = tuple(intervals.METHODS)

    @property
    def params(self) -> dict[str, float]:
        """O dicionário dos parâmetros, estimados ou fixados."""
        return self._solution.estimates

    @property
    def fixed(self) -> dict[str, float]:
        """O dicionário dos parâmetros fixados."""
        return dict(self._solution.fixed)

    @property
    def loglik(self) -> float:
        """A log-verossimilhança máxima, ℓ."""
        return float(self._solution.loglik[0])

    @cached_property
    def _covariance(self) -> Array:
        return self._solution.covariance()

    def _domain(self, name: str) -> Domain:
        return REAL

    @property
    @abstractmethod
    def title(self) -> str:
        """O nome do modelo."""

    @property
    def free(self) -> list[str]:
        """A lista dos nomes dos parâmetros estimados."""
        return [name for name in self.params if name not in self.fixed]

    @property
    def covariance(self) -> Table:
        """A tabela de covariâncias dos estimados: a inversa da informação observada."""
        table = Table(self._covariance, index=self.free, columns=self.free, copy=True)
        return table.rename_axis(self._index)

    @property
    def se(self) -> dict[str, float]:
        """O dicionário dos erros padrão. O de um parâmetro fixado é zero."""
        errors = zip(self.free, np.sqrt(np.diag(self._covariance)).tolist(), strict=True)
        return dict.fromkeys(self.params, 0.0) | dict(errors)

    @property
    def aic(self) -> float:
        """O AIC, 2k − 2ℓ, para k parâmetros estimados."""
        return 2 * len(self.free) - 2 * self.loglik

    def intervals(self, method: str = "wald", *, level: float = 0.95) -> Table:
        """Calcula um intervalo de confiança para cada parâmetro estimado.

        As regressões só têm o primeiro destes métodos:

        - `"wald"`: simétrico em torno da estimativa;
        - `"log"`: simétrico no logaritmo dos parâmetros positivos (no logito, para
          o `p` da geométrica), e igual ao de Wald nos outros;
        - `"sidak"`: os de Wald, alargados para que valham todos juntos;
        - `"profile"`: o da verossimilhança perfilada, salvo com dois riscos;
        - `"exact"`: o da exponencial sob censura do tipo II.

        Parâmetros:
            method: um dos métodos acima.
            level: o nível de confiança, entre 0 e 1.

        Devolve: uma tabela com `estimate`, `se`, `low` e `high`.
        """
        check_option("method", method, self._methods)
        level, limits = as_level(level), intervals.METHODS[method]
        params, se = self.params, self.se
        rows = [(params[name], se[name], *limits(self, name, level)) for name in self.free]
        table = Table(rows, index=self.free, columns=["estimate", "se", "low", "high"], dtype=float)
        return table.rename_axis(self._index)

    @property
    def _kind_of_likelihood(self) -> Hashable:
        """Only likelihoods of one kind can be compared."""
        return "contínuo"

    def _table(self) -> Table:
        return self.intervals()

    def _lines(self) -> list[str]:
        return [
            f"{self.title}. {self.data.describe()}.",
            f"Log-verossimilhança: {number(self.loglik)}. AIC: {number(self.aic)}.",
            "Limites de Wald de 95%." if self.free else "Nenhum parâmetro foi estimado.",
        ]

    def _wald_tests(self, names: list[str]) -> Table:
        table = self.intervals().loc[names, ["estimate", "se"]]
        statistic = (table["estimate"] / table["se"]) ** 2
        return table.assign(statistic=statistic, pvalue=chdtrc(1, statistic))


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class LawFit(Model, Generic[Family]):
    """A fit whose parameters are those of one `distribution`."""

    distribution: Family

    @property
    def law(self) -> type[Family]:
        """A família ajustada."""
        return type(self.distribution)

    @property
    def params(self) -> dict[str, float]:
        return self.distribution.params

    @property
    def title(self) -> str:
        declared = self.law._declared()
        held = (f", {declared[name].label} = {brief(x)}" for name, x in self.fixed.items())
        return self.law.title + "".join(held)

    def _domain(self, name: str) -> Domain:
        return self.law._declared()[name].domain

    @property
    def _kind_of_likelihood(self) -> Hashable:
        return "discreto" if self.law.discrete else "contínuo"
