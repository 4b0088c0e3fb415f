"""Simulation studies: how often a test rejects, and how often an interval covers.

Each also takes `jobs`, `checkpoint` and `progress`, which `replicates.run` describes.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from survlib.core.arguments import Seed, as_count, as_generator, as_level
from survlib.core.errors import DataError, FitError, without_warnings
from survlib.core.table import Table
from survlib.data.lifetimes import Lifetimes
from survlib.distributions.continuous_law import ContinuousLaw, check_continuous
from survlib.distributions.hybrid import HybridIntensity
from survlib.distributions.poly_hazard import BiLogLogistic, BiWeibull, TwoRisks
from survlib.inference import replicates
from survlib.inference.bootstrap import KINDS, refit
from survlib.inference.goodness import ks_test
from survlib.inference.nested import LIMITS, ratios
from survlib.inference.resampling import batch_shapes, monte_carlo_pvalue
from survlib.inference.simulation import as_share, censored_samples, censoring_rate, simulate
from survlib.likelihood.batch import LIKELIHOODS
from survlib.parametric.maximum_likelihood import fit


def ks_study(
    truth: ContinuousLaw,
    law: Any,
    *,
    n: int = 30,
    censored: float = 0.0,
    samples: int = 100,
    resamples: int = 999,
    seed: Seed = 0,
    **running: Any,
) -> Table:
    """Fit `law` to samples from `truth`, and give the p-value of both KS tests for each.

    The censoring is exponential. A sample with no estimate has NaN.
    """
    settings = {"truth": truth, "law": law, "rate": censoring_rate(truth, censored)}
    settings |= {"n": as_count("n", n), "resamples": as_count("resamples", resamples)}
    rows = replicates.run(_ks, settings, samples, seed, **running)
    return Table([row[1:] for row in rows], columns=["table", "bootstrap"])


def _ks(
    generator: Seed, truth: ContinuousLaw, law: Any, rate: float, n: int, resamples: int
) -> list[list[Any]]:
    (time,), (event,) = censored_samples(truth, rate, 1, n, generator)
    try:
        fitted = fit(Lifetimes(time, event), law)
        return [[ks_test(fitted, m, resamples, generator).pvalue for m in ("table", "bootstrap")]]
    except FitError:
        return [[np.nan, np.nan]]


def second_risk_study(
    truth: ContinuousLaw,
    law: Any = BiWeibull,
    *,
    n: int = 60,
    samples: int = 100,
    resamples: int = 999,
    seed: Seed = 0,
    **running: Any,
) -> Table:
    """Test one risk against two in complete samples from `truth`: a statistic and p-value each.

    Without censoring the null law of w depends on n alone, so all samples share one set of
    resamples.
    """
    check_continuous(truth)
    if law not in (BiWeibull, BiLogLogistic):
        raise DataError(f"law deve ser sl.BiWeibull ou sl.BiLogLogistic, mas é {law!r}.")
    settings = {"truth": truth, "law": law, "n": as_count("n", n)}
    single, generator = LIMITS[law](shape=1, scale=1), as_generator(seed)
    batches = (single.sample(m * n, generator).reshape(m, n) for m, _ in batch_shapes(resamples, n))
    null = np.concatenate([_statistics(law, time) for time in batches])
    statistics = [w for _, w in replicates.run(_second_risk, settings, samples, seed, **running)]
    pvalues = [monte_carlo_pvalue(w, null) for w in statistics]
    return Table({"statistic": statistics, "pvalue": pvalues})


def _second_risk(generator: Seed, truth: ContinuousLaw, law: Any, n: int) -> list[list[Any]]:
    return [_statistics(law, truth.sample(n, generator)[None]).tolist()]


def _statistics(law: Any, time: Any) -> Any:
    w = ratios((LIMITS[law], {}), (law, {}), time, np.ones(time.shape, dtype=bool))
    return np.nan_to_num(w)


def coverage_study(
    truth: Any,
    *,
    n: int,
    censored: float = 0.0,
    samples: int = 100,
    resamples: int | None = None,
    level: float = 0.95,
    seed: Seed = 0,
    **running: Any,
) -> Table:
    """Fit the true family to samples from `truth`, and see which intervals cover its parameters.

    There is a row per sample, `method` and `parameter`. The method is "wald" and, with `resamples`,
    "parametric" and "nonparametric" too. A sample without an estimate has its rows, with NaN.
    Censoring is that of `simulate`. For a `HybridIntensity`, a sample is one system's n events.
    """
    if type(truth) not in LIKELIHOODS or truth.discrete:
        raise DataError(f"truth deve ser um modelo contínuo que sl.fit ajuste, mas é {truth!r}.")
    if isinstance(truth, HybridIntensity) and (censored or resamples):
        raise DataError("Com eventos recorrentes, o estudo não usa censored= nem resamples=.")
    if isinstance(truth, TwoRisks) and truth.shape1 >= truth.shape2:
        raise DataError("Em truth, use shape1 < shape2: é a ordem em que o ajuste põe os riscos.")
    settings = {"truth": truth, "n": as_count("n", n), "censored": as_share(censored)}
    settings["resamples"] = None if resamples is None else as_count("resamples", resamples)
    settings["level"] = as_level(level)
    rows = replicates.run(_coverage, settings, samples, seed, **running)
    names = ["sample", "method", "parameter", "estimate", "low", "high", "bias", "failed"]
    table = Table(rows, columns=names)
    true = table["parameter"].map(truth.params)
    covers = (table["low"] <= true) & (true <= table["high"])
    return table.assign(covers=covers.astype(float).where(table["low"].notna()))


def _coverage(
    generator: Seed, truth: Any, n: int, censored: float, resamples: int | None, level: float
) -> list[list[Any]]:
    """`bias` is the bootstrap's estimate of it, and `failed` its resamples without an estimate."""
    methods = ["wald", *KINDS] if resamples else ["wald"]
    rows = {(m, name): [np.nan] * 5 for m in methods for name in truth.params}
    with without_warnings():  # a path cut short is a sample too
        if isinstance(truth, HybridIntensity):
            data: Any = truth.simulate(n, seed=generator)
        else:
            data = simulate(truth, n, censored=censored, seed=generator)
    try:
        fitted = fit(data, type(truth))
    except FitError:
        methods = []
    for method in methods:
        boot = None if method == "wald" else refit(fitted, method, resamples or 0, generator)
        if boot is None or len(boot.estimates):
            for name, row in (boot or fitted).intervals(level=level).iterrows():
                extra = [boot.bias[name], boot.failed] if boot else [np.nan, np.nan]
                rows[method, name] = [*row[["estimate", "low", "high"]].tolist(), *extra]
    return [[*key, *values] for key, values in rows.items()]
