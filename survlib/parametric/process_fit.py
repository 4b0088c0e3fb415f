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
    """What `fit` returns for recurrences."""

    data: Recurrences

    def wald_tests(self) -> Table:
        """For each estimated parameter, (estimate/se)² against χ² with one degree of freedom."""
        return self._wald_tests(self.free)

    def expected(self, t: ArrayLike) -> Values:
        """The events per system that the model expects by t, given the histories observed.

        It is `mean_cumulative` with each system's fitted λ·dt in the place of its events. The
        model's own E[N(t)] would not do: it is infinite wherever the process can explode.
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
