"""survlib beside its peers: `make bench`. Arguments pick jobs by a word of their titles.

Each job starts from plain arrays, so validation counts in survlib's time. A peer whose answer
differs from survlib's stops the run.
"""

import sys
import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from importlib.metadata import version
from typing import Any

import lifelines
import numpy as np
import pandas as pd
import surpyval
import survival
from lifelines.statistics import logrank_test
from reliability.Fitters import Fit_Weibull_CR
from scipy import stats
from statsmodels.duration.hazard_regression import PHReg
from statsmodels.duration.survfunc import SurvfuncRight, survdiff
from timing import best, censored_weibull

import survlib as sl

PACKAGES = "numpy pandas scipy statsmodels lifelines surpyval survival reliability"


@dataclass
class Job:
    title: str
    ours: Callable[[], Any]
    peers: dict[str, Callable[[], Any]]
    tolerance: float = 1e-6
    repeats: int = 1
    """How many times the peer would have to do what is timed."""


def kaplan_meier() -> Job:
    t, e, _ = censored_weibull(10**6)

    def ours() -> Any:
        curve = sl.kaplan_meier(sl.Lifetimes(t, e))
        return curve.survival(80).value  # this computes S and its variance at every step

    def with_statsmodels() -> Any:
        curve = SurvfuncRight(t, e)
        return curve.surv_prob[np.searchsorted(curve.surv_times, 80) - 1]

    def with_scipy() -> Any:
        curve = stats.ecdf(stats.CensoredData.right_censored(t, ~e)).sf
        curve.confidence_interval()
        return curve.evaluate(80)

    peers = {"statsmodels": with_statsmodels, "scipy": with_scipy}
    peers["lifelines"] = lambda: lifelines.KaplanMeierFitter().fit(t, e).predict(80)
    return Job("Kaplan–Meier with variances, n = 10⁶", ours, peers)


def logrank() -> Job:
    t, e, x = censored_weibull(10**6, 1)
    g = (x[:, 0] > 0).astype(int)
    a, b = g == 0, g == 1

    def with_scipy() -> Any:
        samples = (stats.CensoredData.right_censored(t[own], ~e[own]) for own in (a, b))
        return stats.logrank(*samples).statistic ** 2

    peers = {"statsmodels": lambda: survdiff(t, e, g)[0], "scipy": with_scipy}
    peers["lifelines"] = lambda: logrank_test(t[a], t[b], e[a], e[b]).test_statistic
    return Job("Logrank, n = 10⁶", lambda: sl.compare(sl.Lifetimes(t, e, group=g)).statistic, peers)


def weibull() -> Job:
    t, e, _ = censored_weibull(10**6)

    def with_scipy() -> Any:
        return stats.weibull_min.fit(stats.CensoredData.right_censored(t, ~e), floc=0)[0]

    peers = {"surpyval": lambda: surpyval.Weibull.fit(t, c=(~e).astype(int)).params[1]}
    peers |= {"lifelines": lambda: lifelines.WeibullFitter().fit(t, e).rho_, "scipy": with_scipy}
    title = "Censored Weibull fit, n = 10⁶"
    return Job(title, lambda: sl.fit(sl.Lifetimes(t, e), sl.Weibull).params["shape"], peers, 1e-4)


def bootstrap() -> Job:
    t, e, _ = censored_weibull(50)
    rows = np.random.default_rng(1).integers(50, size=(999, 50))  # as sl.bootstrap draws them

    def ours() -> Any:
        fit = sl.fit(sl.Lifetimes(t, e), sl.Weibull)
        return sl.bootstrap(fit, "nonparametric", seed=1).estimates["shape"].to_numpy()

    def with_survival() -> Any:
        frames = ({"t": t[own], "e": e[own].astype(int)} for own in rows)
        return 1 / np.ravel([survival.survreg("Surv(t, e) ~ 1", data).scale for data in frames])

    def with_lifelines() -> Any:
        return [lifelines.WeibullFitter().fit(t[own], e[own]).rho_ for own in rows]

    peers = {"survival": with_survival, "lifelines": with_lifelines}
    return Job("999 bootstrap refits, n = 50", ours, peers, 1e-3)


def two_risks() -> Iterator[Job]:
    t = sl.load("biweibull_n60").time.copy()
    quiet = {"show_probability_plot": False, "print_results": False}
    peers = {"reliability": lambda: Fit_Weibull_CR(failures=t, **quiet).loglik}
    yield Job("Bi-Weibull fit, n = 60", lambda: sl.fit(sl.Lifetimes(t), sl.BiWeibull).loglik, peers)

    def test() -> Any:
        single = sl.fit(sl.Lifetimes(t), sl.Weibull)
        return single.loglik + sl.likelihood_ratio_test(single, sl.BiWeibull, seed=1).statistic / 2

    yield Job("Bi-Weibull likelihood-ratio test, R = 999", test, peers, repeats=999)


def cox() -> Job:
    t, e, x = censored_weibull(10**4, 5)
    columns = dict(zip("abcdf", x.T.copy(), strict=True))
    formula, whole = " + ".join(columns), columns | {"t": t, "e": e.astype(int)}

    def ours() -> Any:
        return list(sl.cox(sl.Lifetimes(t, e, covariates=columns), formula).params.values())

    peers = {
        "survival": lambda: survival.coef(survival.coxph(f"Surv(t, e) ~ {formula}", whole)),
        "statsmodels": lambda: PHReg(t, x, e, ties="efron").fit().params,
        "lifelines": lambda: lifelines.CoxPHFitter().fit(pd.DataFrame(whole), "t", "e").params_,
    }
    return Job("Cox, n = 10⁴, five covariates", ours, peers, 1e-4)


def main(words: list[str]) -> None:
    warnings.simplefilter("ignore")
    print(", ".join(f"{name} {version(name)}" for name in PACKAGES.split()))
    print("\n| Job | survlib, ms | Each peer's time over survlib's |\n|---|---|---|")
    for job in [kaplan_meier(), logrank(), weibull(), bootstrap(), *two_risks(), cox()]:
        if words and not any(word.lower() in job.title.lower() for word in words):
            continue
        own, expected = best(job.ours)
        ratios = {}
        for name, peer in job.peers.items():
            seconds, answer = best(peer)
            np.testing.assert_allclose(answer, expected, rtol=job.tolerance, err_msg=name)
            ratios[name] = seconds * job.repeats / own
        cells = ", ".join(f"{name} {ratios[name]:,.1f}×" for name in sorted(ratios, key=ratios.get))
        print(f"| {job.title} | {1000 * own:.1f} | {cells} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
