"""The outcome of a test of a fitted model."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from survlib.core.arguments import Array
from survlib.core.labels import number, percent, statistic_line
from survlib.inference.resampling import check_any_estimate, monte_carlo_pvalue


@dataclass(frozen=True, repr=False, eq=False)
class ModelTest:
    """O resultado de `sl.ks_test` e de `sl.likelihood_ratio_test`.

    Atributos:
        title: o nome do teste.
        statistic, pvalue: a estatística e o valor-p.
        df: os graus de liberdade, ou `None` se o teste não usa a qui-quadrado.
        critical, level: o valor crítico, que é `None` com a qui-quadrado, e o
            nível de que ele é o quantil sob a hipótese nula.
        null: a estatística em cada reamostra que teve estimativa, ou `None` se
            não houve bootstrap.
        failed: o número de reamostras sem estimativa.
        remark: uma ressalva, que pode ser um texto vazio.

    Veja: capítulo 11.

    Exemplo:
        >>> dados = sl.load("electronic_equipment")
        >>> ajuste = sl.fit(dados, sl.Exponential)
        >>> teste = sl.ks_test(ajuste, "table")
        >>> print(f"{teste.statistic:.4f}")
        0.0703
        >>> print(f"{teste.critical:.4f}")
        0.2640

        A distância fica abaixo do valor crítico, e o teste não rejeita.
    """

    title: str
    statistic: float
    pvalue: float
    df: int | None = None
    critical: float | None = None
    level: float = 0.95
    null: Array | None = None
    failed: int = 0
    remark: str = ""

    def __repr__(self) -> str:
        lines = [self.title, statistic_line(self.statistic, self.df)]
        if self.critical is not None:
            lines.append(f"Valor crítico a {percent(1 - self.level)}: {number(self.critical)}")
        lines.append(f"Valor-p: {number(self.pvalue)}")
        if self.null is not None:
            lines.append(
                f"Reamostras: {len(self.null) + self.failed}; sem estimativa: {self.failed}"
            )
        return "\n".join([*lines, self.remark]).rstrip()


def against_resamples(
    title: str, statistic: float, null: Array, *, level: float = 0.95, remark: str = ""
) -> ModelTest:
    """A test from the statistic of each resample, which is NaN where there was no estimate."""
    found = null[~np.isnan(null)]
    check_any_estimate(len(found))
    pvalue, critical = (
        monte_carlo_pvalue(statistic, found),
        np.quantile(found, level, method="higher"),
    )
    failed = len(null) - len(found)
    return ModelTest(title, statistic, pvalue, None, float(critical), level, found, failed, remark)
