from functools import cache

import numpy as np
import pytest
from scipy import stats
from support import exactly, for_each, paper_records

import survlib as sl

OHARA = sl.load("interval_weibull")
NAMES = {"alpha": "shape", "lambda": "rate"}


@cache
def ohara(prior, method):
    a, b, c, d = (row.exact for row in paper_records(f"ohara:interval_weibull:prior_{prior}"))
    return sl.posterior(OHARA, (a, b), (c, d), method, seed=1)


@for_each(paper_records("ohara:interval_weibull:lindley"))
def test_lindleys_means(record):
    prior, name = record.quantity.removeprefix("lindley_").split(".")
    assert ohara(prior, "lindley").params[NAMES[name]] == exactly(record.exact, rel=1e-6)


@for_each(paper_records("ohara:interval_weibull:posterior"))
def test_importance_sampling_agrees_with_rs_quadrature(record):
    prior, name, quantity = record.quantity.removeprefix("posterior_").split(".")
    result, name = ohara(prior, "importance"), NAMES[name]
    method = "hpd" if "hpd" in quantity else "equal-tail"
    row = result.intervals(method, level=1e-9 if quantity == "median" else 0.95).loc[name]
    column = {"mean": "estimate", "sd": "se"}.get(
        quantity, "high" if "upper" in quantity else "low"
    )
    # Independent draws would give the mean an error of sd/√ESS, and a 2.5% point 2.7 times that.
    error = row["se"] / np.sqrt(result.ess) * (2.7 if "95" in quantity else 1)
    assert row[column] == pytest.approx(record.exact, abs=3 * error)


def by_quadrature(data, shape, rate, top):
    """Shapes, rates and weights on a grid of the shape and of log H at the largest time."""
    unit, exact = data.left.max(), data.left == data.right
    alpha, depth = np.meshgrid((np.arange(200) + 0.5) / 200 * top, np.geomspace(1e-5, 1e3, 300))
    alpha, depth = alpha.reshape(-1, 1), depth.reshape(-1, 1)
    low, high = (depth * (end / unit) ** alpha for end in (data.left, data.right))
    terms = np.log(alpha * low[:, exact]), np.log(-np.expm1(low - high)[:, ~exact])
    alpha, rates = alpha[:, 0], (depth / unit**alpha)[:, 0]
    log_weight = np.hstack([*terms, -low]).sum(axis=1) + np.log(rates)
    for values, (a, b) in [(alpha, shape), (rates, rate)]:
        log_weight += stats.gamma.logpdf(values, a, scale=1 / b)
    weight = np.exp(log_weight - log_weight.max())
    return alpha, rates, weight / weight.sum()


def ohara_in(unit):
    return sl.Lifetimes.from_intervals(OHARA.left * unit, OHARA.right * unit)


@pytest.mark.parametrize(
    ("data", "shape", "rate", "top"),
    [
        (ohara_in(1e9), (0.001, 0.001), (0.001, 0.001), 3),
        (ohara_in(1e-9), (0.001, 0.001), (0.001, 0.001), 0.8),
        (ohara_in(365), (15, 10), (10, 10), 1),
        (sl.Lifetimes.parse("1+ 2+ 3+"), (2, 2), (2, 2), 5),
        (sl.Lifetimes.from_intervals([0, 1, 2, 3], [2, 1, 4, None]), (3, 2), (1, 1), 7),
    ],
)
def test_other_units_and_scant_data_agree_with_quadrature(data, shape, rate, top):
    result, t = sl.posterior(data, shape, rate, seed=1, draws=20_000), np.median(data.left)
    alpha, rates, weight = by_quadrature(data, shape, rate, top)
    s, survival = result.survival(t, interval="equal-tail"), np.exp(-rates * t**alpha)
    for mean, sd, values in [
        (result.params["shape"], result.se["shape"], alpha),
        (s.value, s.se, survival),
    ]:
        spread = np.sqrt(weight @ (values - weight @ values) ** 2)
        error = 3 * spread / np.sqrt(result.ess)
        assert (mean, sd) == pytest.approx((weight @ values, spread), abs=error)
    assert weight @ (survival < s.low) == pytest.approx(0.025, abs=0.005)
    assert weight @ (survival > s.high) == pytest.approx(0.025, abs=0.005)


def test_with_the_shape_held_at_one_the_rate_is_conjugate():
    result = sl.posterior(sl.Lifetimes.parse("1 2 3+ 4"), (1e8, 1e8), (2, 1), seed=1)
    gamma, row = stats.gamma(2 + 3, scale=1 / (1 + 10)), result.intervals(level=0.9).loc["rate"]
    assert (row["estimate"], row["se"]) == pytest.approx((gamma.mean(), gamma.std()), rel=0.005)
    assert gamma.cdf(row["high"]) - gamma.cdf(row["low"]) == pytest.approx(0.9, abs=0.003)
    assert gamma.pdf(row["low"]) == pytest.approx(gamma.pdf(row["high"]), rel=0.1)
    assert result.survival([0, 2, np.inf]).value == pytest.approx([1, (11 / 13) ** 5, 0], abs=1e-3)


def test_a_seed_repeats():
    one, same, other = (sl.posterior(OHARA, seed=s, draws=2000).params for s in (1, 1, 2))
    assert one == same != other


def test_a_poor_effective_size_comes_with_a_warning():
    with pytest.warns(sl.SurvlibWarning, match="valem por apenas"):
        result = sl.posterior(sl.Lifetimes.parse("1+ 2+ 3+"), seed=1)
    assert result.ess == pytest.approx(1 / np.sum(result.draws["weight"] ** 2))
    assert result.ess < 1000


def test_lindley_owns_up_to_strong_priors_and_needs_a_maximum():
    with pytest.warns(sl.SurvlibWarning, match="Lindley"):
        sl.posterior(OHARA, (60, 24), method="lindley")
    with pytest.raises(sl.FitError, match="impossível"):
        sl.posterior(OHARA, (120, 160), method="lindley")
    with pytest.raises(sl.FitError, match="censurados"):
        sl.posterior(sl.Lifetimes.parse("1+ 2+"), method="lindley")


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: sl.posterior(OHARA, shape=2), "par"),
        (lambda: sl.posterior(OHARA, shape=(1, (2, 3))), "shape"),
        (lambda: sl.posterior(OHARA, rate=(0, 1)), "rate.*maior que zero"),
        (lambda: sl.posterior(OHARA, method="mcmc"), "lindley"),
        (lambda: sl.posterior(OHARA, draws=0), "draws"),
        (lambda: sl.posterior(sl.Lifetimes([1, 0])), "linha 2.*log t"),
        (lambda: sl.posterior(sl.Lifetimes.parse("0+ 0+")), "não informam"),
        (lambda: ohara("vague", "lindley").intervals(), "só dá as médias"),
        (lambda: ohara("vague", "importance").intervals(level=95), "level"),
    ],
)
def test_bad_requests(call, words):
    with pytest.raises(sl.DataError, match=words):
        call()
