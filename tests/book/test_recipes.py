"""The two worked examples of docs/architecture.md run, and are right."""

import re

import numpy as np
import pytest
from pytest import approx
from scipy import stats
from support import ROOT, assert_profile_limits_are_on_the_cut

import survlib as sl


@pytest.fixture(scope="module")
def recipes():
    text, names = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8"), {}
    for block in re.findall(r"```python\n(.*?)```", text, re.S):
        exec(block, names)
    return names


def test_the_law_is_scipys(recipes):
    fit = recipes["fit"]
    theirs = stats.exponpow(*stats.exponpow.fit(fit.data.time, 1, floc=0, scale=50))
    assert fit.loglik == approx(theirs.logpdf(fit.data.time).sum(), abs=1e-7)
    assert (fit.quantile(0.5).value, fit.mean().value) == approx(
        (theirs.median(), theirs.mean()), rel=1e-4
    )
    assert sl.bootstrap(fit, resamples=20, seed=1).failed == 0
    assert_profile_limits_are_on_the_cut(fit)


def test_the_regression_is_flexsurvs(recipes):
    """flexsurvreg(Surv(time, event) ~ age + factor(stage), dist = "gompertz")."""
    model = recipes["model"]
    assert model.loglik == approx(-141.3782815)
    assert [*model.params.values()] == approx(
        [0.019981, 0.174699, 0.658747, 1.76235, -4.00346, 0.0698148], rel=1e-4
    )
    assert [*model.se.values()] == approx(
        [0.014289, 0.46172, 0.35536, 0.4197, 1.0293, 0.067394], rel=2e-3
    )
    assert "Regressão de Gompertz" in repr(model)
    assert np.isfinite(model.wald_tests()["pvalue"]).all()
