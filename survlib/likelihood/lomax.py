"""The two ways in which the Lomax likelihood is known to have no maximum."""

from __future__ import annotations

from dataclasses import replace

from survlib.core.arguments import Array
from survlib.distributions.continuous import Exponential
from survlib.likelihood.any_law import AnyLaw
from survlib.likelihood.base import solve
from survlib.likelihood.location_scale import LocationScale
from survlib.likelihood.newton import Maximum


class LomaxLikelihood(AnyLaw):
    """A peak counts only if no edge of the parameter space is higher."""

    def maximum(self) -> Maximum:
        top = super().maximum()
        if not self.free.all():
            return top
        is_lower = self.rows.has_event_at_zero | self._is_below_the_exponential(top)
        return replace(top, converged=top.converged & ~is_lower)

    def why_not(self, end: Maximum) -> str:
        if self.rows.has_event_at_zero[0] and self.free[1]:
            return (
                "com um evento em t = 0, a verossimilhança cresce sem limite quando a escala "
                'tende a zero. Fixe a escala, com fixed={"scale": ...}, ou use outro modelo.'
            )
        if self.free.all() and self._is_below_the_exponential(end)[0] and end.theta.min() > 1:
            return (
                "a verossimilhança cresce sem parar quando a forma e a escala aumentam juntas, e "
                "nesse limite a Lomax vira uma exponencial. Os dados não indicam risco "
                "decrescente: use sl.Exponential."
            )
        return super().why_not(end)

    def _is_below_the_exponential(self, top: Maximum) -> Array:
        limit = solve(LocationScale(Exponential, self.rows, {})).loglik
        return top.loglik <= limit + 1e-9 * self.events
