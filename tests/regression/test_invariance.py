"""Changes to the data that must leave a regression as it was."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from support import larynx_with, split_in_two

import survlib as sl

LARYNX = sl.load("larynx")
AGE = LARYNX.covariates["age"]
BOTH = pytest.mark.parametrize("regress", [sl.cox, sl.aft])


def summary(model, time=3, **subject):
    s = model.at(subject or {"age": 60, "stage": 3}).survival(time)
    found = [s.value, s.se, *model.wald_tests()["statistic"]]
    if hasattr(model, "concordance"):
        found += [model.loglik, model.concordance, *model.proportionality()["statistic"]]
    return found


@settings(max_examples=5)
@given(st.lists(st.sampled_from([0, 0.3, 1, 3.5, 4, 6.25]), min_size=3, max_size=3))
def test_splitting_rows_or_entering_at_zero(cuts):
    split = split_in_two(LARYNX, np.resize(cuts, 90))
    for regress, options in [
        (sl.cox, {}),
        (sl.cox, {"ties": "breslow", "strata": "stage"}),
        (sl.aft, {"law": sl.Weibull}),
        (sl.aft, {"law": sl.LogNormal}),
    ]:
        whole, parts = (regress(data, "age", **options) for data in (LARYNX, split))
        assert (parts.params, parts.loglik) == (approx(whole.params), approx(whole.loglik))
        assert summary(parts) == approx(summary(whole))


@BOTH
@pytest.mark.parametrize("unit", [1e-9, 1e9])
def test_the_unit_of_time(regress, unit):
    models = [
        regress(
            sl.Lifetimes(time, LARYNX.event, entry=time / 3, covariates=LARYNX.covariates), "age"
        )
        for time in (LARYNX.time, LARYNX.time * unit)
    ]
    assert summary(models[1], 3 * unit) == approx(summary(models[0]))


@BOTH
@pytest.mark.parametrize(("shift", "scale"), [(0, 1e-9), (0, 1e9), (1e9, 1), (1950, -1)])
def test_the_origin_and_unit_of_a_covariate(regress, shift, scale):
    plain = regress(LARYNX, "age + stage")
    moved = regress(larynx_with(age=shift + scale * AGE), "age + stage")
    assert moved.params["age"] * scale == approx(plain.params["age"])
    assert summary(moved, age=shift + scale * 60, stage=3) == approx(summary(plain))


@BOTH
def test_calendar_years_and_their_squares(regress):
    plain, years = (regress(larynx_with(x=AGE + k), "x + I(x**2)") for k in (-60, 1950))
    assert years.params["I(x ** 2)"] == approx(plain.params["I(x ** 2)"])
    first, second = summary(years, x=2010), summary(plain, x=0)
    assert [*first[:2], first[3], first[-1]] == approx([*second[:2], second[3], second[-1]])
