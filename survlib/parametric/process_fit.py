"""An intensity fitted to recurrent events, and the questions that it answers."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import exprel

from survlib.core.arguments import ROUNDING, Values, as_times, plain
from survlib.core.table import Table
from survlib.data.recurrences import Recurrences
from survlib.distributions.hybrid import HybridIntensity
from survlib.parametric.model import LawFit


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class ProcessFit(LawFit[HybridIntensity]):
    """Uma intensidade ajustada a recorrências, que `sl.fit` devolve.

    Atributos:
        distribution, law: a intensidade ajustada e a família dela.

    Veja: capítulo 16.

    Exemplo:
        >>> dados = sl.load("valve_seats")
        >>> frota = sl.fit(dados, sl.HybridIntensity)
        >>> print(f"{frota.expected(540):.2f}")
        0.94

        São as trocas por motor que o modelo espera em 540 dias.
    """

    data: Recurrences

    def wald_tests(self) -> Table:
        """Testa se cada parâmetro estimado é zero.

        Compara (estimativa/erro padrão)² com a qui-quadrado de um grau de
        liberdade.

        Devolve: uma tabela com `estimate`, `se`, `statistic` e `pvalue`.
        """
        return self._wald_tests(self.free)

    def expected(self, t: ArrayLike) -> Values:
        """Calcula os eventos esperados por sistema, dadas as histórias observadas.

        É a conta de `sl.mean_cumulative`, com λ·dt no lugar dos eventos de cada
        sistema. Não é E[N(t)], que é infinita se o processo pode explodir.

        Parâmetros:
            t: um tempo, ou uma lista deles.

        Devolve: um número, ou um vetor, com `NaN` depois do fim da observação.
        """
        t, rows, law = as_times(t), self.data._outcome, self.distribution
        assert rows.entry is not None
        assert rows.previous is not None
        ends = np.sort(self.data.end)
        cuts = np.union1d(np.append(0, ends), np.minimum(t, ends[-1]))
        at_start = law.intensity(rows.entry, rows.previous)

        def integral(upto: float) -> float:
            length = np.clip(upto, rows.entry, rows.time) - rows.entry
            return float(np.sum(at_start * length * exprel(law.beta * length)))

        watched = len(ends) - np.searchsorted(ends, cuts[1:])
        steps = np.diff([integral(cut) for cut in cuts]) / watched
        value = np.interp(t, cuts, np.append(0, np.cumsum(steps)))
        return plain(np.where(t * (1 - ROUNDING) <= ends[-1], value, np.nan))
