"""Samples from a known law, with a chosen share of them censored."""

from __future__ import annotations

import numpy as np

from survlib.core.arguments import Seed, as_count, as_generator, as_number
from survlib.core.errors import DataError
from survlib.data.lifetimes import Lifetimes
from survlib.data.rows import Rows
from survlib.distributions.continuous_law import ContinuousLaw, check_continuous


def simulate(law: ContinuousLaw, n: int, *, censored: float = 0.0, seed: Seed = None) -> Lifetimes:
    """Sorteia uma amostra censurada de uma distribuição.

    Para censurar uma proporção p, o tempo de censura tem a sobrevivência
    S(t)^θ, com θ = p/(1 − p) (Koziol e Green, 1976).

    Parâmetros:
        law: uma distribuição contínua em que todos acabam por falhar. Uma
            `sl.Gompertz` de forma negativa não serve.
        n: o tamanho da amostra.
        censored: a probabilidade p de cada tempo ser censurado.
        seed: um inteiro, para que o sorteio se repita.

    Devolve: a amostra, um `sl.Lifetimes`.
    Veja: capítulo 15.

    Exemplo:
        >>> lei = sl.Weibull(shape=2, scale=10)
        >>> dados = sl.simulate(
        ...     lei, 50, censored=0.3, seed=1
        ... )
        >>> print(dados.describe())
        50 observações: 32 eventos e 18 censuras
    """
    _check_all_fail(law)
    share, generator = as_share(censored), as_generator(seed)
    life = law.sample(as_count("n", n), generator)
    if share == 0:
        return Lifetimes(life)
    with np.errstate(all="ignore"):
        censoring = law._inverse_cumulative_hazard(
            generator.standard_exponential(n) * (1 - share) / share
        )
    return Lifetimes(np.minimum(life, censoring), life <= censoring)


def _check_all_fail(law: ContinuousLaw) -> None:
    check_continuous(law)
    if law.survival(np.inf) > 0:
        raise DataError(
            f"Sob {law!r}, há quem nunca falhe, e é preciso dizer quando a observação termina. "
            "Sorteie as vidas com law.sample(n), e censure-as com np.minimum(vidas, fim)."
        )


def as_share(censored: float) -> float:
    if not 0 <= as_number("censored", censored) < 1:
        raise DataError(f"censored é uma proporção, de 0 a menos de 1, mas vale {censored}.")
    return float(censored)


def censoring_rate(law: ContinuousLaw, share: float) -> float:
    """The rate c of an exponential censoring time with P(C < T) = 1 − E(e^(−cT)) = share."""
    from scipy.optimize import brentq  # slow to import

    _check_all_fail(law)
    if as_share(share) == 0:
        return 0.0
    life = law.quantile((np.arange(4000) + 0.5) / 4000)
    median = float(np.median(life))

    def excess(log_rate: float) -> float:
        return float(np.mean(-np.expm1(-np.exp(log_rate) * life / median))) - share

    return float(np.exp(brentq(excess, -200, 200))) / median


def censored_samples(law: ContinuousLaw, rate: float, samples: int, n: int, seed: Seed) -> Rows:
    """A sample per row, under exponential censoring at the given rate."""
    generator = as_generator(seed)
    life = law.sample(samples * n, generator).reshape(samples, n)
    with np.errstate(divide="ignore"):
        censoring = generator.standard_exponential(life.shape) / rate
    return Rows.censored(life, censoring)
