import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from scipy import optimize, stats
from support import assert_profile_limits_are_on_the_cut, batch_of

import survlib as sl
from survlib.likelihood.families import fit_batch

CONTINUOUS = [sl.Exponential, sl.Weibull, sl.LogNormal, sl.LogLogistic, sl.Lomax]
ONE_RISK = [*CONTINUOUS, sl.Geometric]
TWO_PARAMETERS = [sl.Weibull, sl.LogNormal, sl.LogLogistic]
SEEDS = st.integers(0, 10**6)
POSITIVE = sl.load("mastectomy")["positivo"]


def simulated(seed, n=40):
    generator = np.random.default_rng(seed)
    life, censoring = np.ceil(generator.lognormal(3, 1.5, (2, n)) * [[1], [4]])
    return sl.Lifetimes(np.minimum(life, censoring), life <= censoring)


def loglik(law, data):
    return np.log(np.where(data.event, law.density(data.time), law.survival(data.time))).sum()


def fit_or_reject(data, law):
    try:
        return sl.fit(data, law)
    except sl.FitError:
        assume(law is not sl.Lomax)
        raise


@pytest.mark.parametrize("law", CONTINUOUS)
@given(seed=SEEDS, unit=st.sampled_from([1e-9, 0.37, 1e9]))
def test_rescaling_time_rescales_the_fit(law, seed, unit):
    data = simulated(seed)
    one, other = fit_or_reject(data, law), sl.fit(sl.Lifetimes(data.time * unit, data.event), law)
    for field in ("value", "low", "high"):
        expected = getattr(one.quantile([0.2, 0.7]), field)
        assert getattr(other.quantile([0.2, 0.7]), field) / unit == pytest.approx(expected)
    assert other.loglik == pytest.approx(one.loglik - data.event.sum() * np.log(unit))


@pytest.mark.parametrize("law", ONE_RISK)
@given(seed=SEEDS)
def test_order_of_rows_is_immaterial_and_the_likelihood_is_the_laws(law, seed):
    data, order = simulated(seed), np.random.default_rng(seed).permutation(40)
    one = fit_or_reject(data, law)
    other = sl.fit(sl.Lifetimes(data.time[order], data.event[order]), law)
    assert other.params == pytest.approx(one.params)
    assert other.se == pytest.approx(one.se)
    assert one.loglik == pytest.approx(loglik(one.distribution, data))


@pytest.mark.parametrize("law", ONE_RISK)
def test_a_batch_equals_its_single_fits_whatever_fails_in_it(law):
    samples = [simulated(seed) for seed in (1, 3)] + [sl.Lifetimes(np.ones(40), np.zeros(40))]
    batch = fit_batch(law, batch_of(*samples), {})
    assert batch.found.tolist() == [True, True, False]
    assert batch.loglik[:2] == pytest.approx([sl.fit(s, law).loglik for s in samples[:2]])


@pytest.mark.parametrize("law", TWO_PARAMETERS)
@pytest.mark.parametrize(
    "text",
    ["5 7+", "1e-9 1 1e9 1e12+", "1000 1000.001 1000.002", "1 2 " + "1e4+ " * 500, "0+ 1 2 3"],
)
def test_awkward_samples_reach_a_true_maximum(law, text):
    data = sl.Lifetimes.parse(text)
    fit = sl.fit(data, law)
    assert fit.loglik == pytest.approx(loglik(fit.distribution, data))
    for name, value in fit.params.items():
        for nudge in (-0.01, 0.01):
            moved = law(**fit.params | {name: value + nudge * fit.se[name]})
            assert loglik(moved, data) < fit.loglik


@pytest.mark.parametrize("law", [*TWO_PARAMETERS, sl.Lomax])
@pytest.mark.parametrize("held", [0, 1])
@pytest.mark.parametrize("factor", [0.5, 3])
def test_fixing_a_parameter_agrees_with_scipys_minimiser(law, held, factor):
    best = sl.fit(POSITIVE, law).params
    name, other = law.names()[held], law.names()[1 - held]
    fixed = {name: best[name] * factor}
    fit = sl.fit(POSITIVE, law, fixed)
    theirs = optimize.minimize_scalar(
        lambda x: -loglik(law(**fixed, **{other: x}), POSITIVE),
        bounds=(best[other] / 8, best[other] * 8),
        options={"xatol": 1e-9},
    )
    assert fit.params == pytest.approx(fixed | {other: theirs.x}, rel=1e-5)
    assert (fit.se[name], fit.aic) == (0, pytest.approx(2 + 2 * theirs.fun))


@pytest.mark.parametrize("law", [*TWO_PARAMETERS, sl.Lomax])
def test_profile_limits_sit_on_the_likelihood_ratio_cut(law):
    assert_profile_limits_are_on_the_cut(sl.fit(sl.load("equipment_exercise"), law))


@given(SEEDS)
def test_the_lomax_fit_is_the_best_of_a_dense_profile_or_there_is_none(seed):
    data = sl.Lifetimes(sl.Weibull(shape=0.8, scale=1).sample(6, seed))
    scale = np.geomspace(1e-9, 1e5, 3000)
    depth = np.log1p(data.time / scale[:, None]).sum(axis=1)
    best = np.max(6 * np.log(6 / depth / scale) - 6 - depth)
    if best > sl.fit(data, sl.Exponential).loglik:
        assert sl.fit(data, sl.Lomax).loglik == pytest.approx(best, abs=1e-4)
    else:
        with pytest.raises(sl.FitError):
            sl.fit(data, sl.Lomax)


def test_a_profile_that_never_falls_gives_an_infinite_limit():
    with pytest.warns(sl.SurvlibWarning, match="não desce"):
        table = sl.fit(POSITIVE, sl.Lomax).intervals("profile")
    assert table["high"].tolist() == [np.inf, np.inf]


def test_exact_interval_under_type_ii_censoring():
    fit = sl.fit(sl.Lifetimes.parse("1 2 4 4+ 4+"), sl.Exponential)
    limits = 2 * 15 / stats.chi2.ppf([0.95, 0.05], 6)
    assert fit.intervals("exact", level=0.9).loc[
        "scale", ["low", "high"]
    ].tolist() == pytest.approx(limits)
    band = fit.survival(3, interval="exact", level=0.9)
    assert [band.low, band.high] == pytest.approx(np.exp(-3 / limits))


def test_delta_method_for_the_exponential_derived_by_hand():
    fit = sl.fit(sl.Lifetimes.parse("0 3+ 5 5 7+ 8"), sl.Exponential)  # λ = 7, relative error 1/2
    estimates = [fit.hazard(2), fit.cumulative_hazard(2), fit.quantile(0.5), fit.mean()]
    for estimate, value in zip(estimates, [1 / 7, 2 / 7, 7 * np.log(2), 7], strict=True):
        assert (estimate.value, estimate.se) == pytest.approx((value, value / 2))
        assert estimate.high == pytest.approx(value * np.exp(1.959964 / 2))
    assert fit.loglik == pytest.approx(-4 * np.log(7) - 4)


def test_limits_of_probabilities_stay_in_the_unit_interval():
    fit = sl.fit(sl.Lifetimes([0, 0, 1]), sl.Geometric)
    assert fit.params == pytest.approx({"p": 3 / 4})
    for method in ("wald", "log", "profile"):
        assert (
            0 < fit.intervals(method).loc["p", "low"] < fit.intervals(method).loc["p", "high"] <= 1
        )
    for interval in ("plain", "log", "log-log", "wald"):
        band = fit.survival([0, 5, 1e4], interval=interval)
        assert ((band.low >= 0) & (band.low <= band.value) & (band.high <= 1)).all()
    quantile = fit.quantile(0.99)
    assert quantile.low < quantile.value == 3 < quantile.high


def test_an_infinite_mean_has_no_interval():
    mean = sl.fit(sl.load("equipment_exercise"), sl.LogLogistic).mean()
    assert repr(mean).splitlines() == ["Média = ∞", "IC de 95%: indefinido"]


def test_aic_table():
    table = sl.aic_table(*(sl.fit(POSITIVE, law) for law in CONTINUOUS))
    assert table["model"].tolist() == [
        "Log-normal",
        "Log-logística",
        "Lomax",
        "Exponencial",
        "Weibull",
    ]
    assert table["delta_aic"].iloc[-1] == pytest.approx(249.190542518416 - 245.54481527372)


@pytest.mark.parametrize(
    ("text", "laws", "fixed", "words"),
    [
        ("1+ 2+", [*ONE_RISK, sl.BiWeibull, sl.BiLogLogistic], None, "censurados"),
        ("5", TWO_PARAMETERS, None, "mesmo tempo"),
        ("2+ 5 5 5+", TWO_PARAMETERS, None, "mesmo tempo"),
        ("0.3 0.30000000000000004", TWO_PARAMETERS, None, "mesmo tempo"),
        ("2+ 5 5", [sl.Weibull, sl.LogLogistic], {"scale": 5}, "mesmo tempo"),
        ("0 0", [sl.Exponential, sl.Geometric], None, "zero|t = 0"),
        ("0 1 50 900", [sl.Lomax], None, "t = 0"),
        ("5 5 5", [sl.Lomax], None, "exponencial"),
    ],
)
def test_no_finite_maximum(text, laws, fixed, words):
    for law in laws:
        with pytest.raises(sl.FitError, match=words):
            sl.fit(sl.Lifetimes.parse(text), law, fixed)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: sl.fit(sl.load("mastectomy"), sl.Weibull), "pooled"),
        (lambda: sl.fit(POSITIVE, "weibull"), "sl.Weibull"),
        (lambda: sl.fit(POSITIVE, sl.Exponential(1)), "sem parênteses"),
        (lambda: sl.fit(POSITIVE, sl.Weibull, {"alpha": 1}), "shape, scale"),
        (lambda: sl.fit(POSITIVE, sl.Weibull, {"shape": -1}), "maior que zero"),
        (lambda: sl.fit(sl.Lifetimes([1, 0, 2]), sl.LogNormal), "linha 2.*log t"),
        (lambda: sl.fit(sl.Lifetimes([1, 2.5]), sl.Geometric), "2.5.*inteiros"),
        (lambda: sl.fit(POSITIVE, sl.Exponential).intervals("exact"), "tipo II"),
        (lambda: sl.fit(POSITIVE, sl.Weibull).intervals("exact"), "só existe"),
        (lambda: sl.fit(POSITIVE, sl.Weibull).intervals("bonferroni"), '"sidak"'),
        (lambda: sl.fit(POSITIVE, sl.Weibull).survival(1, interval="wald"), "um só parâmetro"),
        (lambda: sl.aic_table(), "Passe"),
        (lambda: sl.aic_table(sl.Weibull), "ajuste"),
        (lambda: sl.aic_table(*(sl.fit(simulated(s), sl.Weibull) for s in (1, 2))), "diferentes"),
        (
            lambda: sl.aic_table(*(sl.fit(POSITIVE, x) for x in (sl.Weibull, sl.Geometric))),
            "discreto",
        ),
    ],
)
def test_bad_requests(call, words):
    with pytest.raises(sl.DataError, match=words):
        call()
