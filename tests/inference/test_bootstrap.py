import tracemalloc

import numpy as np
import pytest
from scipy import stats
from support import same_share

import survlib as sl
from survlib.inference.resampling import nonparametric_resamples, parametric_resamples
from survlib.likelihood.location_scale import STANDARD_LAWS

POSITIVE, OHARA = sl.load("mastectomy")["positivo"], sl.load("interval_weibull")
KINDS = {"parametric": parametric_resamples, "nonparametric": nonparametric_resamples}
MODELS = [
    *((POSITIVE, law, None) for law in [*STANDARD_LAWS, sl.Lomax, sl.Geometric]),
    *((POSITIVE, law, None) for law in [sl.Gamma, sl.GeneralizedGamma, sl.Gompertz]),
    (POSITIVE, sl.Weibull, {"shape": 2}),
    (POSITIVE, sl.LogNormal, {"mu": 4}),
    (sl.load("biweibull_n60"), sl.BiWeibull, None),
    (sl.load("biloglogistic_n200_c30"), sl.BiLogLogistic, None),
]
CASES = [(*model, kind) for model in MODELS for kind in KINDS]
CASES += [(OHARA, law, None, "nonparametric") for law in STANDARD_LAWS]
CASES += [(OHARA, sl.Weibull, {"shape": 2}, "nonparametric")]


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:.*reamostras não tiveram estimativa")
@pytest.mark.parametrize(("data", "law", "fixed", "kind"), CASES)
def test_the_batch_is_a_loop_of_single_fits(data, law, fixed, kind):
    fit, fits = sl.fit(data, law, fixed), []
    (rows,) = KINDS[kind](fit, 6, seed=1)
    right = np.where(rows.event, rows.time, np.inf) if rows.right is None else rows.right
    for ends in zip(rows.time, right, strict=True):
        try:
            fits.append(sl.fit(sl.Lifetimes.from_intervals(*ends), law, fixed).distribution)
        except sl.FitError:
            continue
    boot = sl.bootstrap(fit, kind, resamples=6, seed=1)
    assert boot.estimates.to_dict("records") == [pytest.approx(one.params) for one in fits]
    assert boot.failed == 6 - len(fits)
    assert boot.intervals().index.tolist() == list(boot.bias) == fit.free
    t = np.quantile(data.time, [0.3, 0.9]).round()
    for name in ("survival", "hazard", "cumulative_hazard"):
        band, each = getattr(boot, name)(t), [getattr(one, name)(t) for one in fits]
        assert band.value == pytest.approx(getattr(fit.distribution, name)(t))
        assert band.low == pytest.approx(np.min(each, axis=0))
        assert band.high == pytest.approx(np.max(each, axis=0))


def test_an_em_fit_is_bootstrapped_like_the_direct_one():
    fits = sl.fit_em(OHARA), sl.fit(OHARA, sl.Weibull)
    one, other = (sl.bootstrap(fit, "nonparametric", 20, seed=1).intervals() for fit in fits)
    assert one.to_numpy() == pytest.approx(other.to_numpy())


def test_the_exponential_mean_has_its_known_laws():
    time = np.array([1.0, 2, 4, 8, 20])
    fit = sl.fit(sl.Lifetimes(time), sl.Exponential)
    drawn, rows = (sl.bootstrap(fit, kind, 20_000, seed=1) for kind in KINDS)
    assert stats.kstest(drawn.estimates["scale"], stats.gamma(5, scale=7 / 5).cdf).pvalue > 0.001
    assert drawn.normality().loc["scale", "skewness"] == pytest.approx(2 / np.sqrt(5), abs=0.1)
    se = time.std() / np.sqrt(5)
    assert rows.intervals().loc["scale", "se"] == pytest.approx(se, rel=0.02)
    assert rows.bias["scale"] == pytest.approx(0, abs=3.5 * se / np.sqrt(20_000))


def test_the_bias_of_the_log_normals_sigma_is_that_of_a_chi():
    fit = sl.fit(sl.Lifetimes(np.exp([-1, -1, 1, 1])), sl.LogNormal)  # σ̂ = 1
    bias = sl.bootstrap(fit, resamples=10_000, seed=1).bias["sigma"]
    assert bias == pytest.approx(stats.chi(3).mean() / 2 - 1, abs=3.5 * stats.chi(3).std() / 200)


@pytest.mark.parametrize(("resamples", "level", "rank"), [(999, 0.95, 25), (399, 0.9, 20)])
def test_percentile_limits_are_order_statistics(resamples, level, rank):
    boot = sl.bootstrap(sl.fit(POSITIVE, sl.Weibull), resamples=resamples, seed=1)
    shape, scale = boot.estimates.to_numpy().T
    row, band = boot.intervals(level=level).loc["shape"], boot.survival(50, level=level)
    assert [row["low"], row["high"]] == pytest.approx(np.sort(shape)[[rank - 1, -rank]])
    survival = np.sort(np.exp(-((50 / scale) ** shape)))
    assert [band.low, band.high] == pytest.approx(survival[[rank - 1, -rank]])
    assert row["se"] == pytest.approx(shape.std(ddof=1))


def test_a_limit_can_be_infinite():
    """At 0 a Weibull's hazard is ∞ for a shape below 1 and 0 above it, and both occur here."""
    boot = sl.bootstrap(sl.fit(sl.simulate(sl.Exponential(1), 40, seed=1), sl.Weibull), seed=1)
    assert 0.025 < np.mean(boot.estimates["shape"] < 1) < 0.975
    assert (boot.hazard(0).low, boot.hazard(0).high) == (0, np.inf)


def test_resamples_without_an_event_are_counted_and_warned_of():
    fit = sl.fit(sl.Lifetimes.parse("1 2+ 3+ 4+"), sl.Exponential)
    with pytest.warns(sl.SurvlibWarning, match="das 4000 reamostras"):
        boot = sl.bootstrap(fit, "nonparametric", 4000, seed=1)
    assert same_share(boot.failed / 4000, 4000, (3 / 4) ** 4, 1e9)
    assert len(boot.estimates) == 4000 - boot.failed
    assert f"Reamostras: 4000; sem estimativa: {boot.failed}." in repr(boot)


def test_no_resample_with_an_estimate():
    fit = sl.fit(sl.Lifetimes([1, 2]), sl.Weibull)
    seed = next(s for s in range(9) if np.ptp(np.random.default_rng(s).integers(2, size=2)) == 0)
    with pytest.raises(sl.FitError, match="Nenhuma reamostra"):
        sl.bootstrap(fit, "nonparametric", 1, seed)


@pytest.mark.parametrize(("text", "resamples"), [("1 2 3", 2), ("2 2 2", 50)])
def test_normality_needs_estimates_that_vary(text, resamples):
    fit = sl.fit(sl.Lifetimes.parse(text), sl.Exponential)
    with pytest.raises(sl.FitError, match="reamostras"):
        sl.bootstrap(fit, "nonparametric", resamples, seed=1).normality()


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.slow
def test_memory_does_not_grow_with_the_resamples(kind):
    fit, peaks = sl.fit(sl.simulate(sl.Exponential(1), 5000, seed=1), sl.Weibull), []
    for resamples in (200, 800):  # each has enough batches to meet the costliest kind
        tracemalloc.start()
        sl.bootstrap(fit, kind, resamples, seed=1)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] < min(1.2 * peaks[0], 400 * 5000 * 8)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda fit: sl.bootstrap(fit), 'kind="nonparametric"'),
        (lambda fit: sl.bootstrap(fit.data), "ajuste"),
        (lambda fit: sl.bootstrap(fit, "bca"), "kind"),
        (lambda fit: sl.bootstrap(fit, "nonparametric", 0), "resamples"),
        (lambda fit: sl.bootstrap(fit, "nonparametric", seed=-1), "seed"),
        (lambda fit: sl.bootstrap(fit, "nonparametric", 9, 1).intervals(level=90), "level"),
    ],
)
def test_bad_requests(call, words):
    with pytest.raises(sl.DataError, match=words):
        call(sl.fit(OHARA, sl.Weibull))
