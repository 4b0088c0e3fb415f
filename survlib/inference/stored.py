"""The full-size studies whose results are kept in `data/studies`: their scenarios and summaries.

Each row keeps a figure from the start of its scenario, so that a test can compute it again.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from survlib.core.arguments import check_option
from survlib.core.table import Table
from survlib.data.datasets import FOLDER
from survlib.distributions.continuous import Exponential, LogNormal, Weibull
from survlib.distributions.hybrid import HybridIntensity
from survlib.distributions.poly_hazard import BiLogLogistic, BiWeibull
from survlib.inference.studies import coverage_study, ks_study, second_risk_study

Row = dict[str, Any]
"""A line of a table, or a study's keywords: each key has a type of its own."""


@dataclass(frozen=True)
class Study:
    """`function` runs with the arguments of each scenario, whose position is its seed."""

    function: Callable[..., Table]
    scenarios: list[Row]
    summarize: Callable[[Table, Row], list[Row]]

    def rows(self, index: int, **changes: Any) -> list[Row]:
        scenario = self.scenarios[index] | {"seed": index} | changes
        return self.summarize(self.function(**scenario), scenario)


def _rate(hits: pd.Series) -> tuple[float, float]:
    """A share and its Monte Carlo standard error."""
    share = hits.mean()
    return share, np.sqrt(share * (1 - share) / max(hits.count(), 1))


def _ks_rates(pvalues: Table, scenario: Row) -> list[Row]:
    row = {"truth": repr(scenario["truth"]), "model": scenario["law"].title, "n": 30}
    row |= {"censored_share": scenario["censored"], "seed": scenario["seed"]}
    row |= {"samples": len(pvalues), "failed": pvalues["table"].isna().sum()}
    for method, column in pvalues.dropna().items():
        row[method], row[f"{method}_se"] = _rate(column <= 0.05)
    return [row | {"mean_of_first_10": pvalues["bootstrap"][:10].mean()}]


def _rejections(tests: Table, scenario: Row) -> list[Row]:
    """The error adds that of the critical value, which the samples of a scenario share."""
    truth, slack = scenario["truth"], np.sqrt(0.05 * 0.95 / scenario["resamples"])
    first, *_ = shapes = [law.shape for law in getattr(truth, "components", [truth])]
    row = {"n": scenario["n"], "shape1": first, "ratio": shapes[-1] / first}
    row |= {key: scenario[key] for key in ("seed", "samples", "resamples")}
    rate, se = _rate(tests["pvalue"] <= 0.05)
    shared = tests["pvalue"].between(0.05 - slack, 0.05 + slack).mean() / 2
    row |= {"rejected": rate, "rejected_se": np.hypot(se, shared)}
    row["single"], row["single_se"] = _rate(tests["statistic"] == 0)
    return [row | {"mean_of_first_10": tests["statistic"][:10].mean()}]


def _coverages(intervals: Table, scenario: Row) -> list[Row]:
    """All is among the `fitted` samples; widths and biases are medians, as shares of the truth."""
    rows = []
    for (method, name), own in intervals.groupby(["method", "parameter"], sort=False):
        own, true = own.dropna(subset="low"), abs(scenario["truth"].params[name])
        row = {"n": scenario["n"], "censored_share": scenario.get("censored", 0)}
        row |= {"method": method, "parameter": name, "level": scenario["level"]}
        row |= {"seed": scenario["seed"], "samples": scenario["samples"], "fitted": len(own)}
        row["coverage"], row["coverage_se"] = _rate(own["covers"])
        row["median_estimate"] = own["estimate"].median()
        row["width"] = (own["high"] - own["low"]).median() / true
        if "resamples" in scenario:
            row["bias"] = own["bias"].dropna().median() / true
            row["failed_share"] = own["failed"].mean() / scenario["resamples"]
        rows.append(row | {f"first_{key}": own[key].iloc[0] for key in ("sample", "low", "high")})
    return rows


_KS = [
    {"truth": truth, "law": law, "censored": censored, "samples": 2000}
    for truth, law in [
        (Exponential(1), Exponential),
        (Weibull(shape=1.5, scale=1), Weibull),
        (Weibull(shape=1.5, scale=1), Exponential),
        (LogNormal(mu=0, sigma=1), Weibull),
    ]
    for censored in (0, 1 / 6, 1 / 2)
]
_SECOND_RISK = [
    {"truth": truth, "n": n, "samples": 999, "resamples": 4999}
    for n in (30, 60, 100)
    for truth in [
        *(Weibull(shape=shape, scale=100) for shape in (0.5, 1, 5)),
        *(BiWeibull(shape1=1, scale1=100, shape2=b, scale2=100) for b in (1.5, 2, 3, 4, 5, 10)),
    ]
]
_TWO_MODES = BiLogLogistic(shape1=1.9, scale1=1650, shape2=8, scale2=4500)
_COVERAGE = [
    {"truth": _TWO_MODES, "n": n, "censored": share, "samples": 500, "resamples": 399, "level": 0.9}
    for n in (40, 80, 200)
    for share in (0, 0.1, 0.3)
]
_HYBRID = HybridIntensity(alpha=2, beta=0.8, gamma=-0.1)
_RECURRENT = [
    {"truth": _HYBRID, "n": n, "samples": 2000, "level": 0.95} for n in (10, 25, 50, 100, 150, 300)
]

STUDIES = {
    "ks": Study(ks_study, _KS, _ks_rates),
    "second_risk": Study(second_risk_study, _SECOND_RISK, _rejections),
    "coverage": Study(coverage_study, _COVERAGE, _coverages),
    "recurrent": Study(coverage_study, _RECURRENT, _coverages),
}


def load_study(name: str) -> Table:
    """Carrega os resultados de um estudo de simulação completo do livro.

    Parâmetros:
        name: `"ks"`, `"second_risk"`, `"coverage"` ou `"recurrent"`.

    Devolve: uma tabela com o resumo de cada cenário.
    Veja: capítulos 11, 14, 15 e 16.

    Exemplo:
        >>> estudo = sl.load_study("ks")
        >>> estudo[["table", "bootstrap"]].head(1)
         table bootstrap
        0.0015    0.0440

        São as taxas de rejeição de um modelo verdadeiro, que deveriam ser de
        5%.
    """
    check_option("name", name, STUDIES)
    return Table(pd.read_csv(FOLDER / "studies" / f"{name}.csv"))
