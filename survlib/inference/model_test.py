"""The outcome of a test of a fitted model."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from survlib.core.arguments import Array
from survlib.core.labels import number, percent, statistic_line
from survlib.inference.resampling import check_any_estimate, monte_carlo_pvalue


@dataclass(frozen=True, repr=False, eq=False)
class ModelTest:
    """The `statistic` and `pvalue`, and what else the method gives; the rest is None."""

    title: str
    statistic: float
    pvalue: float
    df: int | None = None
    critical: float | None = None
    """The `level` quantile of the statistic under the null hypothesis."""
    level: float = 0.95
    null: Array | None = None
    """The statistic in each resample that had an estimate."""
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
