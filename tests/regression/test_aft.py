"""Accelerated failure time, and fits with late entry, against SciPy's laws and optimiser."""

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

import survlib as sl

LARYNX = sl.load("larynx")
ERRORS = {sl.Exponential: stats.gumbel_l, sl.Weibull: stats.gumbel_l}
ERRORS |= {sl.LogNormal: stats.norm, sl.LogLogistic: stats.logistic}
EACH_LAW = pytest.mark.parametrize("law", ERRORS)


def jacobian(function, at, step=1e-6):
    rises = [function(at + s) - function(at - s) for s in step * np.eye(len(at))]
    return np.transpose(rises) / (2 * step)


def late_sample():
    generator = np.random.default_rng(1)
    x, entry, end = generator.normal(size=200), *generator.uniform([[0], [2]], [[2], [9]], (2, 200))
    life = np.exp(1 + 0.5 * x + 0.4 * generator.logistic(size=200))
    seen = life > entry
    time, event = np.minimum(life, end)[seen], (life < end)[seen]
    return sl.Lifetimes(time, event, entry=entry[seen], covariates={"x": x[seen]})


LATE = late_sample()


def maximised(law, x):
    """The coefficients of x and σ (unless it is 1), their covariance, and ℓ, on `LATE`."""
    error, p = ERRORS[law], x.shape[1]

    def loss(theta):
        sigma = 1 if law is sl.Exponential else abs(theta[p])
        z, start = (np.log([LATE.time, LATE.entry]) - x @ theta[:p]) / sigma
        own = np.where(LATE.event, error.logpdf(z) - np.log(sigma * LATE.time), error.logsf(z))
        return np.sum(error.logsf(start) - own)

    top = optimize.minimize(loss, np.ones(p + (law is not sl.Exponential)), jac="3-point", tol=1e-6)
    information = jacobian(lambda theta: jacobian(loss, theta, 1e-4), top.x, 1e-4)
    return top.x, np.linalg.inv(information), -top.fun


@EACH_LAW
def test_a_regression_with_late_entry(law):
    theta, covariance, loglik = maximised(law, np.vander(LATE.covariates["x"], 2, increasing=True))
    model = sl.aft(LATE, "x", law)
    assert [model.params[name] for name in model.free] == approx(theta)
    assert (model.loglik, model.aic) == approx((loglik, 2 * len(theta) - 2 * loglik), rel=1e-10)
    assert model.covariance.to_numpy() == approx(covariance, abs=1e-5 * covariance.max())


@EACH_LAW
def test_a_fit_with_late_entry(law):
    theta, covariance, loglik = maximised(law, np.ones((len(LATE), 1)))
    fit = sl.fit(LATE, law)

    def quartiles(theta):
        return np.exp(theta[0] + np.append(theta, 1)[1] * ERRORS[law].ppf([0.25, 0.75]))

    slope, found = jacobian(quartiles, theta), fit.quantile([0.25, 0.75])
    assert fit.loglik == approx(loglik, rel=1e-10)
    assert found.value == approx(quartiles(theta))
    assert found.variance == approx(np.diag(slope @ covariance @ slope.T), rel=1e-5)


@EACH_LAW
@pytest.mark.parametrize("data", [LARYNX, LATE, sl.load("breast_cosmesis")], ids=range(3))
def test_without_terms_it_is_a_fit(data, law):
    model, fit = sl.aft(data, "1", law), sl.fit(data.pooled(), law)
    assert (model.loglik, model.aic) == approx((fit.loglik, fit.aic))
    assert model.at().distribution.params == approx(fit.params)
    assert model.at().survival([1, 9]).se == approx(fit.survival([1, 9]).se)


@pytest.mark.parametrize("law", [sl.Weibull, sl.Exponential])
def test_hazard_ratios_against_a_numerical_jacobian(law):
    model = sl.aft(LARYNX, "age + C(stage)", law)
    theta = np.array([model.params[name] for name in model.free])

    def logs(theta):
        return -theta[1:5] / np.append(theta, 1)[5]

    slope = jacobian(logs, theta)
    se = np.sqrt(np.diag(slope @ model.covariance.to_numpy() @ slope.T))
    expected = np.exp([logs(theta), *stats.norm.interval(0.9, logs(theta), se)])
    assert model.hazard_ratios(level=0.9).to_numpy() == approx(expected.T)


def test_time_ratios_from_rs_coefficient():
    expected = np.exp([-1.544076084, *stats.norm.interval(0.95, -1.544076084, 0.3632661892)])
    ratios = sl.aft(LARYNX, "age + C(stage)").time_ratios()
    assert ratios.loc["C(stage)[T.4]"].tolist() == approx(expected)


@pytest.mark.parametrize("law", [sl.LogNormal, sl.LogLogistic])
def test_other_laws_have_no_hazard_ratio(law):
    with pytest.raises(sl.DataError, match="time_ratios"):
        sl.aft(LARYNX, "age", law).hazard_ratios()


@EACH_LAW
def test_cox_snell_residuals(law):
    model = sl.aft(LATE, "x", law)
    intercept, beta, sigma = model.params.values()
    z = (np.log([LATE.entry, LATE.time]) - intercept - beta * LATE.covariates["x"].values) / sigma
    residuals = model.residuals()
    assert np.array([residuals.entry, residuals.time]) == approx(-ERRORS[law].logsf(z))
    assert residuals.event.tolist() == LATE.event.tolist()


def test_cox_snell_residuals_of_intervals_from_rs_coefficients():
    data = sl.load("breast_cosmesis")
    scale = np.exp(3.88723205 - 0.566401922 * (data.group != "radiotherapy"))
    residuals = sl.aft(data, "group").residuals()
    expected = (np.array([data.left, data.right]) / scale) ** (1 / 0.595956635)
    assert np.array([residuals.left, residuals.right]) == approx(expected)
