"""What follows, for any continuous law, from its hazard: S, f, moments and residual life."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Self

import numpy as np

from survlib.core.arguments import Array
from survlib.core.errors import DataError
from survlib.distributions.law import Law, ParametricLaw

if TYPE_CHECKING:
    from survlib.distributions.continuous import Exponential, Weibull

# Integrals of S are split where H has risen by these amounts, which suits any scale and shape.
_RISES = np.concatenate([np.geomspace(1e-12, 1e-2, 6), np.geomspace(0.03, 700, 24)])
_FAR = 1e300
_LAST_LOG = 709.0


class ContinuousLaw(Law):
    """A law with a density. A subclass gives h and H, and what else has a closed form."""

    @property
    def _tail_index(self) -> float:
        """The a of S(t) ~ t^(−a): moments of lower order exist. ∞ for a light tail."""
        return 0 if self._cumulative_hazard(np.array(np.inf)) < np.inf else math.inf

    def _minus_log_survival(self, t: Array) -> Array:
        return self._cumulative_hazard(t)

    def _log_h_and_H(self, t: Array) -> tuple[Array, Array]:
        """What a likelihood needs. A law whose h can underflow gives log h without it."""
        return np.log(self._hazard(t)), self._cumulative_hazard(t)

    def _density(self, t: Array) -> Array:
        log_h, H = self._log_h_and_H(t)
        return np.where(np.isinf(H), 0.0, np.exp(log_h - H))

    def _inverse_cumulative_hazard(self, H: Array) -> Array:
        """By a search over log t; ∞ where the cumulative hazard never gets there."""
        from scipy.optimize.elementwise import find_root  # slow to import

        def gap(log_t: Array, H: Array) -> Array:
            return np.arctan(np.log(self._cumulative_hazard(np.exp(log_t)) / H))  # finite

        root = find_root(gap, (-_LAST_LOG, _LAST_LOG), args=(H,)).x
        beyond = np.where(self._cumulative_hazard(np.array(_FAR)) < H, np.inf, 0.0)
        return np.where(np.isnan(root), beyond, np.exp(root))

    def _residual_life(self, t: Array) -> Array:
        return self._excess_moment(t, 1)

    def _mean(self) -> float:
        return float(self._excess_moment(np.array(0.0), 1))

    def _variance(self) -> float:
        second = float(self._excess_moment(np.array(0.0), 2))
        return second if math.isinf(second) else second - self._mean() ** 2

    def _excess_moment(self, t: Array, r: int) -> Array:
        """E[(T − t)^r | T ≥ t] = ∫ r·u^(r−1)·S(t + u)/S(t) du, integrated over log u."""
        from scipy.integrate import tanhsinh  # slow to import, and seldom needed

        if self._tail_index <= r:
            return np.full_like(t, np.inf)
        start = t[..., None]
        H = self._cumulative_hazard(start)

        def integrand(log_u: Array, start: Array, H: Array) -> Array:
            return r * np.exp(r * log_u + H - self._cumulative_hazard(start + np.exp(log_u)))

        cuts = np.log(np.clip(self._inverse_cumulative_hazard(H + _RISES) - start, 1 / _FAR, _FAR))
        edges = np.concatenate([cuts[..., :1] - 40, cuts], axis=-1)
        pieces = tanhsinh(integrand, edges[..., :-1], edges[..., 1:], args=(start, H), maxlevel=6)
        beyond = integrand(edges[..., -1:], start, H) / (self._tail_index - r)  # a power tail
        total = np.nansum(pieces.integral, axis=-1) + beyond[..., 0]
        # So deep in the tail H(t + u) − H(t) is rounding noise, but the hazard barely changes.
        return np.where(H[..., 0] > 1e8, math.factorial(r) / self._hazard(t) ** r, total)


class ContinuousFamily(ParametricLaw, ContinuousLaw):
    """A continuous law with declared parameters, which the general likelihood can fit."""

    @classmethod
    def _starts(cls, exponential: Exponential, weibull: Weibull) -> list[Self]:
        """Where to climb from, given those two fits to the same data."""
        raise NotImplementedError(f"{cls.__name__} needs _starts in order to be fitted.")


def check_continuous(law: object) -> None:
    if isinstance(law, type) and issubclass(law, ContinuousFamily):
        values = ", ".join(f"{name}=..." for name in law.names())
        raise DataError(
            "É preciso uma distribuição contínua, e veio só a família. Preencha os parâmetros: "
            f"sl.{law.__name__}({values})."
        )
    if not isinstance(law, ContinuousLaw):
        raise DataError(
            f"É preciso uma distribuição contínua, como sl.Weibull(shape=2, scale=1); veio {law!r}."
        )
