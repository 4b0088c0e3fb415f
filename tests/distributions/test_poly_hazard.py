import numpy as np
import pytest
from scipy import integrate, optimize, stats
from support import as_in_the_papers, for_each, paper_records

import survlib as sl

TRUTH = sl.BiLogLogistic(shape1=1.9, scale1=1650, shape2=8, scale2=4500)


def area(function):
    """The integral over (0, ∞), by Simpson's rule in log t."""
    t = np.geomspace(1e-3, 1e6, 4001)
    return integrate.simpson(function(t) * t, x=np.log(t))


def turning_point(low, high):
    return optimize.brentq(lambda t: TRUTH.hazard(t + 0.01) - TRUTH.hazard(t - 0.01), low, high)


def censored_share(censoring_survival):
    return 1 - area(lambda t: TRUTH.density(t) * censoring_survival(t))


def solve_for_share(share, censoring_survival):
    def excess(x):
        return censored_share(lambda t: censoring_survival(t, x)) - share

    return optimize.brentq(excess, 0.01, 100)


MODEL = {
    "hazard.first_mode": lambda: turning_point(1000, 2000),
    "hazard.trough": lambda: turning_point(2000, 4000),
    "hazard.second_mode": lambda: turning_point(4000, 8000),
    "truth.mean": TRUTH.mean,
    "truth.median": lambda: TRUTH.quantile(0.5),
    "censored_share_as_printed": lambda: censored_share(TRUTH.survival),
}
AT_A_SHARE = {
    "share_observed_from_cause2": lambda p: area(
        lambda t: TRUTH.components[1].hazard(t) * TRUTH.survival(t) ** (1 / (1 - p))
    ),
    "survival_power": lambda p: solve_for_share(p, lambda t, x: TRUTH.survival(t) ** x),
    "time_multiplier": lambda p: solve_for_share(p, lambda t, x: TRUTH.survival(t / x)),
}


@for_each(paper_records("carrasco:model"))
def test_reference_values(record):
    if record.quantity in MODEL:
        value = MODEL[record.quantity]()
    else:
        percent, quantity = record.quantity.removeprefix("censoring_").split(".")
        value = AT_A_SHARE[quantity](int(percent) / 100)
    assert value == as_in_the_papers(record)


@pytest.mark.parametrize(
    ("law", "family"), [(sl.BiWeibull, stats.weibull_min), (sl.BiLogLogistic, stats.fisk)]
)
def test_two_risks_are_the_smaller_of_two_of_scipys_times(law, family):
    ours, t = law(shape1=0.5, scale1=10, shape2=7, scale2=8), np.array([0.01, 3, 9])
    first, second = family(0.5, scale=10), family(7, scale=8)
    assert ours.survival(t) == pytest.approx(first.sf(t) * second.sf(t))
    assert ours.density(t) == pytest.approx(
        first.pdf(t) * second.sf(t) + second.pdf(t) * first.sf(t)
    )
    assert ours.quantile(1 - first.sf(t) * second.sf(t)) == pytest.approx(t)
    draws = ours.sample(4000, seed=1)
    assert stats.kstest(first.sf(draws) * second.sf(draws), "uniform").pvalue > 0.001


def test_a_parameter_at_fault_is_named():
    with pytest.raises(sl.DataError, match="scale2"):
        sl.BiWeibull(shape1=1, scale1=1, shape2=2, scale2=0)
