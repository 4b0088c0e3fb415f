import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from scipy import stats
from support import samples

import survlib as sl
from survlib.nonparametric.comparison import TESTS


def grouped(**texts):
    parts = {name: sl.Lifetimes.parse(text) for name, text in texts.items()}
    return sl.Lifetimes(
        np.concatenate([part.time for part in parts.values()]),
        np.concatenate([part.event for part in parts.values()]),
        group=[name for name, part in parts.items() for _ in range(len(part))],
    )


def comparable(data):
    """Whether at the first event every group is at risk and someone survives."""
    if not data.event.any():
        return False
    first = data.time[data.event].min()
    survivors = (data.time > first) | ((data.time == first) & ~data.event)
    return survivors.any() and all(data[name].time.max() >= first for name in data.groups)


def test_derived_by_hand():
    # At t = 1, 2, 3, 4: d − E is 1/2, −1/3, 1/2, 0 and V is 1/4, 2/9, 1/4, 0.
    data = grouped(a="1 3", b="2 4")
    result = sl.compare(data)
    assert result.statistic == pytest.approx((2 / 3) ** 2 / (13 / 18))
    assert result.table["variance"].tolist() == pytest.approx([1 / 4, 2 / 9, 1 / 4, 0])
    assert result.table_for("b")["difference"].sum() == pytest.approx(-2 / 3)
    assert sl.compare(data, "wilcoxon").statistic == pytest.approx((2 - 1 + 1) ** 2 / (4 + 2 + 1))


@pytest.mark.parametrize(
    ("rho", "statistic"), [(-1, 5.820609121777), (0.5, 2.883930488484), (2, 1.053600629799)]
)  # survdiff(..., rho=) in R
def test_harrington_fleming_matches_r(rho, statistic):
    result = sl.compare(sl.load("late_divergence"), "harrington-fleming", rho=rho)
    assert result.statistic == pytest.approx(statistic, rel=1e-10)


def test_a_group_never_at_risk_is_left_out_with_a_warning():
    with pytest.warns(sl.SurvlibWarning, match="'c'"):
        result = sl.compare(grouped(a="1 3", b="2 4", c="0.5+"))
    assert (result.df, result.statistic) == (1, pytest.approx(8 / 13))


@pytest.mark.parametrize(("adjust", "factor"), [("holm", 2), ("bonferroni", 2), ("none", 1)])
def test_a_pair_that_cannot_be_compared_leaves_the_others(adjust, factor):
    """The statistic is survdiff's, in R, whose p.adjust does not count an NA."""
    with pytest.warns(sl.SurvlibWarning, match="'b' e 'c'.*sem eventos"):
        pairs = sl.compare_pairs(grouped(a="1 2 3", b="4+ 5+ 6+", c="7+ 8+ 9+"), adjust=adjust)
    statistic = np.array([5.051660517, 5.051660517, np.nan])
    assert pairs["statistic"].to_numpy() == pytest.approx(statistic, nan_ok=True)
    expected = factor * stats.chi2.sf(statistic, 1)
    assert pairs["pvalue_adjusted"].to_numpy() == pytest.approx(expected, nan_ok=True)


def test_so_does_a_group_that_was_never_at_risk_with_another():
    data = sl.Lifetimes([1, 3, 2, 4, 7, 8], entry=[0, 0, 0, 0, 5, 5], group=list("aabbcc"))
    with pytest.warns(sl.SurvlibWarning, match="'c' nunca esteve em risco junto"):
        assert sl.compare(data).statistic == pytest.approx(8 / 13)
    with pytest.warns(sl.SurvlibWarning, match="e 'c'"):
        pairs = sl.compare_pairs(data)
    assert pairs["statistic"].tolist() == pytest.approx([8 / 13, np.nan, np.nan], nan_ok=True)


def test_ties_within_rounding_error_across_groups():
    near = sl.Lifetimes([0.1 + 0.2, 1, 0.3, 2], group=list("aabb"))
    assert sl.compare(near).table["events"].tolist() == [2, 1, 1]


def test_display_is_in_portuguese():
    text = repr(sl.compare(sl.load("effort_test")))
    assert "Estatística: 4.2417, com 1 grau de liberdade" in text
    assert "Esperados" in text


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: sl.compare(sl.Lifetimes([1, 2])), "dois grupos"),
        (lambda: sl.compare(grouped(a="1 2")), "dois grupos"),
        (lambda: sl.compare(grouped(a="1+", b="2+")), "sem eventos"),
        (lambda: sl.compare(grouped(a="1", b="1")), "Não há o que comparar"),
        (lambda: sl.compare(grouped(a="1", b="2"), "cox"), '"tarone-ware"'),
        (lambda: sl.compare(grouped(a="1", b="2"), rho=1), "harrington-fleming"),
        (lambda: sl.compare(grouped(a="1", b="2"), "harrington-fleming", rho=-1e4), "extremos"),
        (lambda: sl.compare_pairs(grouped(a="1", b="2"), adjust="fdr"), '"holm"'),
        (lambda: sl.compare_pairs(grouped(a="1", b="1")), "'a' e 'b'"),
        (lambda: sl.compare_pairs(grouped(a="1", b="2"), "harrington-fleming", rho="1"), "^rho"),
    ],
)
def test_bad_comparisons(call, words):
    with pytest.raises(sl.DataError, match=words):
        call()


@given(samples(groups=2))
def test_logrank_agrees_with_scipy(data):
    assume(comparable(data))
    x, y = (stats.CensoredData.right_censored(data[g].time, ~data[g].event) for g in data.groups)
    assert sl.compare(data).pvalue == pytest.approx(stats.logrank(x, y).pvalue)


@given(samples(groups=3), st.sampled_from(list(TESTS)))
def test_only_ranks_matter_and_names_do_not(data, test):
    assume(comparable(data))
    other = sl.Lifetimes(np.exp(data.time)[::-1], data.event[::-1], group=-data.group.codes[::-1])
    assert sl.compare(other, test).statistic == pytest.approx(sl.compare(data, test).statistic)


@given(samples(groups=3))
def test_mantel_haenszel_is_conservative(data):
    assume(comparable(data))
    assert sl.compare(data, "mantel-haenszel").statistic <= sl.compare(data).statistic + 1e-9


@given(samples(groups=2, censored=False))
def test_without_censoring_rho_one_is_wilcoxon(data):
    assume(comparable(data))
    expected = sl.compare(data, "wilcoxon").statistic
    assert sl.compare(data, "harrington-fleming").statistic == pytest.approx(expected)
