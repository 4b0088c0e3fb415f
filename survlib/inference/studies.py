"""Simulation studies: how often a test rejects, and how often an interval covers.

Each also takes `jobs`, `checkpoint` and `progress`, which `replicates.run` describes.
"""

from __future__ import annotations

from contextlib import suppress
from typing import Unpack

import numpy as np

from survlib.core.arguments import Array, Seed, as_count, as_generator, as_level
from survlib.core.errors import DataError, FitError, without_warnings
from survlib.core.table import Table
from survlib.data.lifetimes import Lifetimes
from survlib.data.recurrences import Recurrences
from survlib.data.rows import Rows
from survlib.distributions.continuous_law import ContinuousFamily, ContinuousLaw, check_continuous
from survlib.distributions.hybrid import HybridIntensity
from survlib.distributions.poly_hazard import BiLogLogistic, BiWeibull, TwoRisks
from survlib.inference import replicates
from survlib.inference.bootstrap import KINDS, refit
from survlib.inference.goodness import ks_test
from survlib.inference.nested import Family, ratios
from survlib.inference.resampling import batch_shapes, monte_carlo_pvalue
from survlib.inference.simulation import as_share, censored_samples, censoring_rate, simulate
from survlib.parametric.lifetime_fit import Fit
from survlib.parametric.maximum_likelihood import fit


def ks_study(
    truth: ContinuousLaw,
    law: type[ContinuousFamily],
    *,
    n: int = 30,
    censored: float = 0.0,
    samples: int = 100,
    resamples: int = 999,
    seed: Seed = 0,
    **running: Unpack[replicates.Running],
) -> Table:
    """Fit `law` to samples from `truth`, and give the p-value of both KS tests for each.

    The censoring is exponential. A sample with no estimate has NaN.
    """
    settings: dict[str, object] = {
        "truth": truth,
        "law": law,
        "rate": censoring_rate(truth, censored),
    }
    settings |= {"n": as_count("n", n), "resamples": as_count("resamples", resamples)}
    rows = replicates.run(_ks, settings, samples, seed, **running)
    return Table([row[1:] for row in rows], columns=["table", "bootstrap"])


def _ks(
    generator: Seed,
    truth: ContinuousLaw,
    law: type[ContinuousFamily],
    rate: float,
    n: int,
    resamples: int,
) -> list[replicates.Row]:
    rows = censored_samples(truth, rate, 1, n, generator)
    try:
        fitted = fit(Lifetimes(rows.time[0], rows.event[0]), law)
        return [[ks_test(fitted, m, resamples, generator).pvalue for m in ("table", "bootstrap")]]
    except FitError:
        return [[np.nan, np.nan]]


def second_risk_study(
    truth: ContinuousLaw,
    law: type[TwoRisks] = BiWeibull,
    *,
    n: int = 60,
    samples: int = 100,
    resamples: int = 999,
    seed: Seed = 0,
    **running: Unpack[replicates.Running],
) -> Table:
    """Test one risk against two in complete samples from `truth`: a statistic and p-value each.

    Without censoring the null law of w depends on n alone, so all samples share one set of
    resamples.
    """
    check_continuous(truth)
    if law not in (BiWeibull, BiLogLogistic):
        raise DataError(f"law deve ser sl.BiWeibull ou sl.BiLogLogistic, mas é {law!r}.")
    settings: dict[str, object] = {"truth": truth, "law": law, "n": as_count("n", n)}
    single, generator = law.family(shape=1, scale=1), as_generator(seed)
    batches = (single.sample(m * n, generator).reshape(m, n) for m, _ in batch_shapes(resamples, n))
    null = np.concatenate([_statistics(law, time) for time in batches])
    rows = replicates.run(_second_risk, settings, samples, seed, **running)
    statistics = [float(w) for _, w in rows]
    pvalues = [monte_carlo_pvalue(w, null) for w in statistics]
    return Table({"statistic": statistics, "pvalue": pvalues})


def _second_risk(
    generator: Seed, truth: ContinuousLaw, law: type[TwoRisks], n: int
) -> list[replicates.Row]:
    return [_statistics(law, truth.sample(n, generator)[None]).tolist()]


def _statistics(law: type[TwoRisks], time: Array) -> Array:
    w = ratios(Family(law.family, {}), Family(law, {}), Rows(time, np.ones(time.shape, dtype=bool)))
    return np.nan_to_num(w)


def coverage_study(
    truth: ContinuousFamily | HybridIntensity,
    *,
    n: int,
    censored: float = 0.0,
    samples: int = 100,
    resamples: int | None = None,
    level: float = 0.95,
    seed: Seed = 0,
    **running: Unpack[replicates.Running],
) -> Table:
    """Fit the true family to samples from `truth`, and see which intervals cover its parameters.

    There is a row per sample, `method` and `parameter`. The method is "wald" and, with `resamples`,
    "parametric" and "nonparametric" too. A sample without an estimate has its rows, with NaN.
    Censoring is that of `simulate`. For a `HybridIntensity`, a sample is one system's n events.
    """
    if not isinstance(truth, ContinuousFamily | HybridIntensity):
        raise DataError(f"truth deve ser um modelo contínuo que sl.fit ajuste, mas é {truth!r}.")
    if isinstance(truth, HybridIntensity) and (censored or resamples):
        raise DataError("Com eventos recorrentes, o estudo não usa censored= nem resamples=.")
    if isinstance(truth, TwoRisks) and truth.shape1 >= truth.shape2:
        raise DataError("Em truth, use shape1 < shape2: é a ordem em que o ajuste põe os riscos.")
    settings: dict[str, object] = {
        "truth": truth,
        "n": as_count("n", n),
        "censored": as_share(censored),
    }
    settings["resamples"] = None if resamples is None else as_count("resamples", resamples)
    settings["level"] = as_level(level)
    rows = replicates.run(_coverage, settings, samples, seed, **running)
    names = ["sample", "method", "parameter", "estimate", "low", "high", "bias", "failed"]
    table = Table(rows, columns=names)
    true = table["parameter"].map(truth.params)
    covers = (table["low"] <= true) & (true <= table["high"])
    return table.assign(covers=covers.astype(float).where(table["low"].notna()))


def _coverage(
    generator: Seed,
    truth: ContinuousFamily | HybridIntensity,
    n: int,
    censored: float,
    resamples: int | None,
    level: float,
) -> list[replicates.Row]:
    """`bias` is the bootstrap's estimate of it, and `failed` its resamples without an estimate."""
    methods = ["wald", *KINDS] if resamples else ["wald"]
    rows = {(m, name): [np.nan] * 5 for m in methods for name in truth.params}
    with without_warnings():  # a path cut short is a sample too
        if isinstance(truth, HybridIntensity):
            data: Lifetimes | Recurrences = truth.simulate(n, seed=generator)
        else:
            data = simulate(truth, n, censored=censored, seed=generator)
    with suppress(FitError):
        fitted = fit(data, type(truth))
        for name, limits in _limits(fitted.intervals(level=level)).items():
            rows["wald", name][:3] = limits
        if resamples and isinstance(fitted, Fit):
            for boot in (refit(fitted, kind, resamples, generator) for kind in KINDS):
                found = _limits(boot.intervals(level=level)) if len(boot.estimates) else {}
                for name, limits in found.items():
                    rows[boot.kind, name] = [*limits, boot.bias[name], boot.failed]
    return [[*key, *values] for key, values in rows.items()]


def _limits(intervals: Table) -> dict[str, list[float]]:
    return intervals[["estimate", "low", "high"]].T.to_dict("list")
