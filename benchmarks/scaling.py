"""How time and memory grow from 10⁵ to 10⁶ rows, and what `import survlib` costs.

Memory is the peak that tracemalloc sees while the job runs, the validated data included.
"""

import compileall
import subprocess
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from timing import best, censored_weibull, megabytes

import survlib as sl

FORMULA = "a + b + c + d + f"


def data(t: Any, e: Any, x: Any) -> sl.Lifetimes:
    return sl.Lifetimes(t, e, covariates=dict(zip("abcdf", x.T, strict=True)))


JOBS: dict[str, Callable[..., Any]] = {
    "Kaplan–Meier, with its table": lambda t, e, x: sl.kaplan_meier(sl.Lifetimes(t, e)).table,
    "Logrank": lambda t, e, x: sl.compare(sl.Lifetimes(t, e, group=x[:, 0] > 0)),
    "Weibull fit": lambda t, e, x: sl.fit(sl.Lifetimes(t, e), sl.Weibull),
    "Weibull regression, five covariates": lambda *columns: sl.aft(data(*columns), FORMULA),
    "Cox, five covariates": lambda *columns: sl.cox(data(*columns), FORMULA),
}


IMPORTING = """
from time import perf_counter
start = perf_counter()
import numpy, pandas, scipy.special
floor = perf_counter()
import survlib
print(floor - start, perf_counter() - start)
"""


def importing() -> tuple[float, float]:
    """Seconds to import survlib, and their ratio to its three libraries': medians of 15 processes.

    One process gives both times, so that the machine's load weighs on them alike.
    """
    compileall.compile_dir(Path(sl.__file__).parent, quiet=1)  # as pip does when it installs
    runs = [subprocess.check_output([sys.executable, "-c", IMPORTING]) for _ in range(15)]
    floor, whole = np.array([run.split() for run in runs], dtype=float).T
    return np.median(whole), np.median(whole / floor)


def main() -> None:
    samples = [censored_weibull(n, 5) for n in (10**5, 10**6)]
    print("| Job | Seconds at 10⁶ | Time growth | Peak MB | Memory growth |\n|---|---|---|---|---|")
    for title, job in JOBS.items():
        jobs = [partial(job, *sample) for sample in samples]
        (short, long), (small, large) = [best(one)[0] for one in jobs], map(megabytes, jobs)
        print(f"| {title} | {long:.2f} | {long / short:.1f} | {large:.0f} | {large / small:.1f} |")

    seconds, ratio = importing()
    print(f"\nimport survlib: {seconds:.2f} s, {ratio:.2f} times NumPy, pandas and scipy.special")


if __name__ == "__main__":
    main()
