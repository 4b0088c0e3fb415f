"""Accelerated failure time: log T = Intercept + x·β + σW, on the location-scale likelihood."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from survlib.core.arguments import Array
from survlib.core.chunks import weighted_square
from survlib.core.errors import DataError
from survlib.core.table import Table
from survlib.data.lifetimes import Lifetimes, check_lifetimes
from survlib.distributions.continuous import Exponential, Weibull
from survlib.likelihood.batch import LOCATION_SCALE, as_batch
from survlib.likelihood.location_scale import LocationScale
from survlib.likelihood.newton import Maximum, maximize
from survlib.parametric.delta_method import Prediction
from survlib.parametric.maximum_likelihood import check_times, fit
from survlib.regression.design import design, whiten
from survlib.regression.model import Regression, check_finite, describe_subject


@dataclass(frozen=True, repr=False, eq=False)
class AFT(Regression):
    """What `aft` returns. `params` has Intercept, the terms and sigma (1 for the exponential)."""

    law: Any
    _centred_covariance: Array
    """With the intercept at the terms' means, so that a distant origin costs no precision."""

    @property
    def title(self) -> str:
        name = self.law.title if self.law is Weibull else self.law.title.lower()  # a surname
        return f"Regressão {name} em {self._design.formula}"

    def time_ratios(self, *, level: float = 0.95) -> Table:
        """exp(β): the factor by which one more unit of each term multiplies every quantile."""
        table = self.intervals().loc[self.terms]
        return self._ratios(table["estimate"].to_numpy(), table["se"].to_numpy(), level)

    def hazard_ratios(self, *, level: float = 0.95) -> Table:
        """exp(−β/σ), with limits by the delta method. Only a Weibull has proportional hazards."""
        if self.law not in (Weibull, Exponential):
            raise DataError(
                f"Com sl.{self.law.__name__}, a razão de riscos muda com o tempo. "
                "Use time_ratios(), ou ajuste sl.Weibull ou sl.cox."
            )
        beta, sigma = np.array([self._params[name] for name in self.terms]), self._params["sigma"]
        gradient = np.column_stack([0 * beta, -np.eye(len(beta)) / sigma, beta / sigma**2])
        return self._ratios(-beta / sigma, np.sqrt(np.diag(self._carried(gradient))), level)

    def at(self, values: Mapping[str, Any] | None = None, /, **named: Any) -> Prediction:
        """The law of one subject, as in `at(age=60, stage=4).quantile(0.5)`."""
        subject = self._subject(values, named)
        *beta, sigma = self._params.values()
        row = self._design.row(subject)
        mu, x = np.append(1, row) @ beta, np.append(1, row - self._design.matrix.mean(axis=0))
        in_mu, in_sigma = np.append(x, 0), np.append(0 * x, 1)
        if abs(mu) > 300:  # beyond this, the variance of the scale overflows
            raise DataError(f"{describe_subject(subject)} fica longe demais dos dados.")
        every = {
            "mu": (mu, in_mu),
            "sigma": (sigma, in_sigma),
            "scale": (np.exp(mu), np.exp(mu) * in_mu),
            "shape": (1 / sigma, -in_sigma / sigma**2),
        }
        law = self.law(**{name: every[name][0] for name in self.law.names()})
        covariance = self._carried(np.array([every[name][1] for name in self.law.names()]))
        return Prediction(self.data.pooled(), law, covariance, describe_subject(subject))

    def residuals(self) -> Lifetimes:
        """Cox and Snell's: each subject's fitted H at its own time, censored as that time was.

        Under the model they are a sample from the exponential of mean 1.
        """
        intercept, *beta, sigma = self._params.values()
        mu, data = intercept + self._design.matrix @ beta, self.data
        own = {"mu": mu, "sigma": sigma, "scale": np.exp(mu), "shape": 1 / sigma}
        depth = self.law._many(own).cumulative_hazard
        if data.has_intervals:
            return Lifetimes.from_intervals(depth(data.left), depth(data.right))
        entry = None if data.entry is None else depth(data.entry)
        return Lifetimes(depth(data.time), data.event, entry=entry)

    def _carried(self, gradients: Array) -> Array:
        """The covariance of functions of (μ at the terms' means, β, σ), from their gradients."""
        gradients = gradients[:, : len(self._covariance)]
        return gradients @ self._centred_covariance @ gradients.T


class _Likelihood(LocationScale):
    """The a of each observation is its column of `x` times the first coordinates of θ."""

    def __init__(self, data: Lifetimes, law: Any, covariates: Array) -> None:
        super().__init__(LOCATION_SCALE[law], law.names(), fixed={}, **as_batch(data))
        self.x = np.vstack([np.ones(len(data)), covariates.T])
        self.start = np.insert(self.start, [1] * covariates.shape[1], 0, axis=1)
        self.free = np.insert(self.free, [1] * covariates.shape[1], True)

    def _location(self, theta: Array) -> Array:
        return theta[:, :-1] @ self.x

    def _assemble(
        self, in_b: Array, in_bb: Array, slope: Array, cross: Array, curvature: Array
    ) -> tuple[Array, Array]:
        in_a, edge = -(slope @ self.x.T), -(cross @ self.x.T)
        in_aa = weighted_square(self.x, curvature[0])
        hessian = np.block([[in_aa, edge.T], [edge, in_bb[:, None]]])
        return np.column_stack([in_a, in_b]), hessian[None]


def aft(data: Lifetimes, formula: str, law: Any = Weibull) -> AFT:
    """Fit the exponential, Weibull, log-normal or log-logistic with covariates.

    The formula, such as "age + C(stage)", may name any covariate, and `group`.
    Every kind of censoring is allowed, and late entry.
    """
    check_lifetimes(data, intervals=True, entry=True)
    if not (isinstance(law, type) and law in LOCATION_SCALE):
        offered = ", ".join(f"sl.{known.__name__}" for known in LOCATION_SCALE)
        raise DataError(f"sl.aft não ajusta {law!r}. Passe, sem parênteses, uma destas: {offered}.")
    plan = design(data, formula)
    means = plan.matrix.mean(axis=0)
    white, back = whiten(plan, plan.matrix - means, "")
    check_times(data, law)

    p = len(means)
    with np.errstate(all="ignore"):
        likelihood = _Likelihood(data, law, white)
        top = maximize(likelihood, likelihood.start, likelihood.free)
    is_right_censored = not data.has_intervals and data.entry is None
    if not data.event.any() or (is_right_censored and not top.converged[0]):
        fit(data.pooled(), law)  # says why, where the fault is not the covariates'
    effects = np.zeros((p + 1, p + 2))
    effects[:p, 1:-1], effects[p, -1] = back * plan.matrix.std(axis=0)[:, None], 1
    check_finite(top, likelihood.free, effects, [*plan.names, "sigma"], int(data.event.sum()))

    values, centred = _in_terms(likelihood, top, back)
    values[0] -= means @ values[1:-1]
    to_origin = np.eye(len(centred))
    to_origin[0, 1 : p + 1] = -means
    covariance = to_origin @ centred @ to_origin.T
    params = dict(zip(["Intercept", *plan.names, "sigma"], values.tolist(), strict=True))
    fixed = {"sigma": 1.0} if law is Exponential else {}
    return AFT(data, fixed, float(top.value[0]), covariance, params, plan, law, centred)


def _in_terms(likelihood: _Likelihood, top: Maximum, back: Array) -> tuple[Array, Array]:
    """From the solver's θ to (μ at the terms' means, β, σ), and the covariance of those free."""
    a, b, free = top.theta[0, :-1], top.theta[0, -1], np.ix_(likelihood.free, likelihood.free)
    sigma, to_terms = likelihood.spread[0] / b, np.eye(len(a))
    to_terms[1:, 1:] = back
    values = np.append(sigma * to_terms @ a, sigma)
    jacobian = np.column_stack([np.vstack([sigma * to_terms, np.zeros(len(a))]), -values / b])[free]
    values[0] += likelihood.centre[0]
    return values, jacobian @ np.linalg.solve(-top.hessian[0][free], jacobian.T)
