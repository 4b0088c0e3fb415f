"""Cox's model against a derivation by hand, and against R 4.2 with survival 3.5-3."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import survlib as sl

LARYNX, VETERAN = sl.load("larynx"), sl.load("veteran")
TIED = sl.Lifetimes(
    [1, 1, 2, 2, 2, 3, 4, 4, 5, 6],
    [1, 1, 1, 1, 0, 1, 1, 1, 0, 1],
    covariates={"x": [2, 0, 1, 3, 1, 0, 2, -1, 1, 0], "z": [1, 0, 0, 1, 1, 1, 0, 1, 0, 0]},
)
RESIDUALS = {
    ("efron", "deviance"): """1.006366436 1.977893139 1.242304782 -0.134673955 -1.170346277
        0.2295286868 -0.1076101733 -0.08526401663 -1.378270454 -0.5635213546""",
    ("efron", "schoenfeld"): """0.5156513322 0.2445155271 -1.484348668 -0.7554844729 -0.2780860807
        -0.7222275083 1.721913919 0.2777724917 -0.378711332 0.4841888132 1.451790415 -0.2643824254
        -1.548209585 0.7356175746 0 0""",
    ("efron", "scaled-schoenfeld"): """0.9054679529 2.78394853 -1.304960297 -4.419793631
        -0.2927079901 -3.538366747 1.917720259 3.665375415 0.303809587 3.736885321 1.38992042
        0.2183422327 -0.5178407484 4.606321983 0.3430584549 1.007530443""",
    ("breslow", "deviance"): """0.8669646779 1.78381277 1.124979792 -0.1178467031 -1.108505936
        0.2811574383 -0.1578954984 -0.147853065 -1.313667501 -0.5378938229""",
    ("breslow", "schoenfeld"): """0.5808394272 0.265436391 -1.419160573 -0.734563609 -0.3576613072
        -0.7109552729 1.642338693 0.2890447271 -0.3789300379 0.4954318941 1.466286899 -0.3021970652
        -1.533713101 0.6978029348 0 0""",
    ("breslow", "scaled-schoenfeld"): """0.9048918182 2.736336568 -1.218746131 -4.103090439
        -0.3596444266 -3.405586233 1.763993522 3.433840775 0.2609539499 3.559046902 1.311114559
        -0.07802665156 -0.5531210437 4.118957715 0.3013488926 0.8944969481""",
}


def test_five_subjects_by_hand():
    """With r = e^β, L = r/(3r + 2) · 1/(2r + 2) · r/(r + 1), whose top has 3r² − 3r − 4 = 0."""
    data = sl.Lifetimes([2, 3, 5, 7, 8], [1, 1, 0, 1, 0], covariates={"x": [1, 0, 1, 1, 0]})
    model, r = sl.cox(data, "x"), (3 + np.sqrt(57)) / 6
    totals = np.array([3 * r + 2, 2 * r + 2, r + 1])
    exposed = np.array([3 * r, 2 * r, r]) / totals
    information, beta = exposed @ (1 - exposed), np.log(r)
    assert (model.params["x"], model.se["x"]) == approx((beta, information**-0.5))
    assert np.exp([model.loglik, model.null_loglik]) == approx([r**2 / totals.prod(), 1 / 40])
    assert model.aic == approx(2 - 2 * np.log(r**2 / totals.prod()))
    tests = [2 * np.log(40 * r**2 / totals.prod()), beta**2 * information, 0.4**2 / 0.74]
    assert model.tests()["statistic"].tolist() == approx(tests)
    assert model.tests()["pvalue"].tolist() == approx(stats.chi2.sf(tests, 1))
    assert model.wald_tests().loc["x", "pvalue"] == approx(stats.chi2.sf(tests[1], 1))
    limits = np.exp(stats.norm.interval(0.9, beta, information**-0.5))
    assert model.hazard_ratios(level=0.9).loc["x"].tolist() == approx([r, *limits])

    hazard = np.cumsum(1 / totals)
    assert model.baseline().cumulative_hazard([2, 3, 7]).value == approx(hazard)
    assert model.residuals() == approx(data.event - hazard[[0, 1, 1, 2, 2]] * [r, 1, r, r, 1])
    assert model.residuals("schoenfeld")["x"].tolist() == approx([1, 0, 1] - exposed)
    assert model.concordance == (3 + 0.5 + 1) / (4 + 3 + 1)


@pytest.mark.parametrize(("ties", "kind"), RESIDUALS)
def test_residuals_with_ties(ties, kind):
    residuals = sl.cox(TIED, "x + z", ties).residuals(kind)
    assert np.ravel(residuals) == approx(np.array(RESIDUALS[ties, kind].split(), float), abs=1e-8)
    if kind != "deviance":
        assert residuals.index.tolist() == [1, 1, 2, 2, 3, 4, 4, 6]


def test_a_stratified_model():
    model = sl.cox(VETERAN, "group + karno", strata="celltype")
    assert model.concordance == approx(0.6995202791)
    assert model.tests()["statistic"].tolist()[1:] == approx([42.77598386, 45.76376878])
    martingale = [0.6411114895, 0.9010407085, -0.2390890609, 0.2833242118]
    assert model.residuals()[[0, 19, 49, 136]] == approx(martingale)
    for celltype, at_100, baseline in [
        ("adeno", [0.111332249, 0.0767977951, 0.01718017226, 0.3055037803], 14.90240194),
        ("squamous", [0.6004179126, 0.09288787611, 0.3968017823, 0.7546212665], 3.463022407),
    ]:
        s = model.at(group="test", karno=60, celltype=celltype).survival(100)
        assert [s.value, s.se, s.low, s.high] == approx(at_100)
        assert model.baseline(celltype=celltype).cumulative_hazard(100).value == approx(baseline)


STRATA_AND_ENTRY = {
    "efron": """0.2029298757 -0.02679719303 0.2022221906 0.005699842739 -285.4300521 -273.5981852
        0.6420323326 0.1034553126 2.905178488 2.956826461 0.4414369176 0.1347477353
        -0.3744136663 0.3793078396 0.6805328676""",
    "breslow": """0.1985258463 -0.02645891859 0.2019661723 0.005688955857 -286.1546531 -274.5941736
        0.6420323326 0.1019527046 2.661143037 2.71137749 0.4419900453 0.1346361931
        -0.3790385202 0.3763039229 0.6775166083""",
}


@pytest.mark.parametrize("ties", STRATA_AND_ENTRY)
def test_strata_with_late_entry(ties):
    entry = np.floor(VETERAN.time * (np.arange(137) % 4) / 5)
    data = sl.Lifetimes(
        VETERAN.time, VETERAN.event, entry=entry, group=VETERAN.group, covariates=VETERAN.covariates
    )
    model = sl.cox(data, "group + karno", ties, "celltype")
    s = model.at(group="test", karno=60, celltype="large").survival(100)
    found = [*model.params.values(), *model.se.values(), model.null_loglik, model.loglik]
    found += [model.concordance, *model.proportionality()["statistic"], s.value, s.se]
    found += [*model.residuals("deviance")[1:4]]
    assert found == approx(np.array(STRATA_AND_ENTRY[ties].split(), float))


def test_a_subjects_mean_and_quantile():
    model = sl.cox(LARYNX, "age + C(stage)")
    means = [model.at(age=60, stage=4).mean(upto).value for upto in (3, 8)]
    assert means == approx([1.803207892, 2.483082188])
    quartile = model.at(age=60, stage=3).quantile(0.25)
    assert (quartile.value, quartile.low, quartile.high) == (2, 1, 3.8)


def test_without_terms_breslows_curve_is_nelson_aalen():
    hazard = sl.cox(TIED, "1", "breslow").at().cumulative_hazard([1, 2, 3])
    assert hazard.value == approx(np.cumsum([2 / 10, 2 / 8, 1 / 5]))
    assert hazard.variance == approx(np.cumsum([2 / 100, 2 / 64, 1 / 25]))


def test_a_stratum_without_events_has_a_flat_curve():
    data = sl.Lifetimes(
        range(1, 7), [1, 1, 1, 1, 0, 0], group=list("aaaabb"), covariates={"x": [1, 0] * 3}
    )
    assert sl.cox(data, "x", strata="group").at(x=1, group="b").survival(5).value == 1


def test_schoenfeld_residuals_keep_near_ties_in_the_datas_order():
    x = {"x": [1, 0, 3, 2, 0]}
    near = sl.cox(sl.Lifetimes([2, 0.1 + 0.2, 1, 0.3, 1 - 1e-15], covariates=x), "x")
    tied = sl.cox(sl.Lifetimes([2, 0.3, 1, 0.3, 1], covariates=x), "x")
    assert near.residuals("schoenfeld").index.nunique() == 3
    assert near.residuals("schoenfeld").to_numpy() == approx(
        tied.residuals("schoenfeld").to_numpy()
    )
