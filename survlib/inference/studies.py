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
    """Simula os dois testes de `sl.ks_test`, para ver quanto eles rejeitam.

    Parâmetros:
        truth: a distribuição contínua de que se sorteia.
        law: a família ajustada a cada amostra.
        n: o tamanho de cada amostra.
        censored: a proporção esperada de censuras, cujo tempo é exponencial.
        samples: o número de amostras.
        resamples: o número de reamostras de cada teste.
        seed: um inteiro, para que o sorteio se repita.
        **running: três opções. `jobs` é o número de processos, ou -1 para um
            por núcleo, e não altera o resultado. `progress`, se é `True`,
            mostra a barra de progresso, que por padrão só aparece no terminal.
            `checkpoint` é um arquivo que guarda as amostras prontas, para
            retomar o estudo, e exige um `seed` inteiro.

    Devolve: uma tabela com os valores-p de cada amostra, em `table` e
        `bootstrap`. Uma amostra sem estimativa fica com `NaN`.
    Veja: capítulo 11.

    Exemplo:
        Um estudo minúsculo, só para ver o formato:

        >>> p = sl.ks_study(
        ...     sl.Exponential(1), sl.Exponential,
        ...     samples=2, resamples=99,
        ... )
        >>> p.round(2)
         table bootstrap
        0.9900    0.9500
        0.9700    0.5100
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
    """Simula o teste de um risco contra dois, em amostras sem censura.

    Sem censura, a distribuição nula de w só depende de n, e por isso todas as
    amostras usam as mesmas reamostras.

    Parâmetros:
        truth: a distribuição contínua de que se sorteia.
        law: o modelo maior, `sl.BiWeibull` ou `sl.BiLogLogistic`.
        n, samples, resamples, seed, **running: como em `sl.ks_study`.

    Devolve: uma tabela com `statistic` e `pvalue`, e uma linha por amostra.
    Veja: capítulo 14.

    Exemplo:
        >>> banheira = sl.BiWeibull(
        ...     shape1=0.5, scale1=100,
        ...     shape2=8, scale2=100,
        ... )
        >>> testes = sl.second_risk_study(
        ...     banheira, samples=2, resamples=19
        ... )
        >>> testes[["pvalue"]]
        Valor-p
         0.0500
         0.0500

        Com 19 reamostras, esse é o menor valor-p possível.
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
    """Simula ajustes da família verdadeira, para ver que intervalos acertam.

    Parâmetros:
        truth: a distribuição contínua de que se sorteia, de uma família que
            `sl.fit` aceite, ou uma `sl.HybridIntensity`.
        n: o tamanho de cada amostra. Com uma intensidade, cada amostra é um
            sistema com `n` eventos, sem censura nem bootstrap.
        censored: como em `sl.simulate`.
        samples: o número de amostras.
        resamples: o número de reamostras. Se for dado, aos intervalos de Wald
            se juntam os dos dois tipos de `sl.bootstrap`.
        level: o nível de confiança, entre 0 e 1.
        seed, **running: como em `sl.ks_study`.

    Devolve: uma tabela com uma linha por `sample`, `method` e `parameter`. Traz
        `estimate`, `low`, `high`, `covers` (1 se o intervalo acerta, e 0 se
        erra) e, do bootstrap, `bias` e `failed`. Uma amostra sem estimativa
        fica com `NaN`.
    Veja: capítulos 15 e 16.

    Exemplo:
        >>> estudo = sl.coverage_study(
        ...     sl.Exponential(1), n=10, samples=20
        ... )
        >>> print(f"{estudo['covers'].mean():.0%}")
        95%

        É a proporção de acertos, ainda muito incerta com só 20 amostras.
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
