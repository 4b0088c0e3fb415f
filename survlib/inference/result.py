"""The outcome of a test of a fitted model."""

from dataclasses import dataclass

import numpy as np

from survlib.arguments import Array
from survlib.errors import FitError
from survlib.labels import number, percent, statistic_line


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


def usable(null: Array) -> tuple[Array, int]:
    """The statistics of the resamples that had an estimate, and how many had none."""
    missing = np.isnan(null)
    if missing.all():
        raise FitError("Nenhuma reamostra teve estimativa: há eventos de menos para o bootstrap.")
    return null[~missing], int(missing.sum())
