"""What a Cox model says when its risk sets cannot answer."""

import pytest

import survlib as sl

pytestmark = pytest.mark.filterwarnings("error")
X = [1, 0, 2, 0, 1, 3]


def in_two_eras(**covariates):
    return sl.Lifetimes([1, 2, 3, 11, 12, 13], entry=[0, 0, 0, 10, 10, 10], covariates=covariates)


def test_a_term_that_is_constant_in_every_risk_set():
    with pytest.raises(sl.FitError, match="z é constante em cada conjunto de risco"):
        sl.cox(in_two_eras(x=X, z=[0, 0, 0, 1, 1, 1]), "x + z")


def test_a_term_that_varies_only_in_a_row_that_is_never_at_risk():
    data = sl.Lifetimes(range(1, 7), [0, 1, 1, 1, 1, 1], covariates={"z": [999, 1, 1, 1, 1, 1]})
    with pytest.raises(sl.FitError, match="z é constante em cada conjunto de risco"):
        sl.cox(data, "z")


def test_terms_whose_difference_is_constant_in_every_risk_set():
    with pytest.raises(sl.FitError, match="z é colinear com x em cada conjunto de risco"):
        sl.cox(in_two_eras(x=X, z=[1, 0, 2, 5, 6, 8]), "x + z")


def test_a_curve_warns_as_kaplan_meier_does():
    channing = sl.load("channing")
    model = sl.cox(channing, "1", strata="group")
    with pytest.warns(sl.SurvlibWarning) as caught:
        sl.kaplan_meier(channing["male"])
        model.at(group="male")
        model.baseline(group="male")
        model.at(group="female")
    assert [str(warning.message) for warning in caught] == [str(caught[0].message)] * 3


@pytest.mark.parametrize(
    ("time", "entry", "formula", "cause"),
    [
        ([1, 1, 1, 1, 1, 1], None, "x", "poucos tempos de evento"),
        ([1, 1, 3, 4, 5, 6], None, "x + z", "O termo z só varia, .* em um único tempo de evento"),
        ([1, 5, 6, 7, 8, 9], [0, 2, 2, 2, 2, 2], "x", r"chega a zero em t = 1 .*data\.after\(1\)"),
    ],
)
def test_why_proportionality_cannot_be_tested(time, entry, formula, cause):
    data = sl.Lifetimes(time, entry=entry, covariates={"x": X, "z": [-1, 1, 0, 0, 0, 0]})
    with pytest.raises(sl.FitError, match=cause):
        sl.cox(data, formula).proportionality()


def test_a_test_of_proportionality_that_is_blind_to_the_later_events():
    with pytest.warns(sl.SurvlibWarning, match="chega a zero em t = 3"):
        sl.cox(in_two_eras(x=X), "x").proportionality()
