"""`sl.read` beside `pandas.read_csv`, and how it grows: `python benchmarks/reading.py`.

Times are the least processor time of five alternating runs. Memory is the peak that tracemalloc
sees in one further run, which leaves out the buffers of pandas' C parser.
"""

import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from timing import megabytes

import survlib as sl

SIZES = (100_000, 1_000_000)
BRAZILIAN = {"sep": ";", "decimal": ",", "encoding": "cp1252"}


def cases(rows: int) -> dict[str, tuple[pd.DataFrame, dict[str, str], dict[str, str]]]:
    """For each kind of file: its content, the options of pandas, and those of `sl.read`."""
    rng = np.random.default_rng(1)
    times = (100 * rng.weibull(1.5, rows)).round(4)
    event = rng.random(rows) < 0.7
    status = np.where(event, "óbito", "censura")
    group = rng.choice(["Rádio", "Químio"], rows)
    start = np.datetime64("2015-01-01") + rng.integers(0, 2000, rows)
    days = pd.date_range("2015-01-01", periods=4000)
    written = pd.Series(days.strftime("%d/%m/%Y"), days)
    dates = {"inicio": written[start].array, "fim": written[start + times.astype(int)].array}
    marks = np.char.add(times.round(1).astype(str), np.where(event, "", "+"))
    grouped = [f"{t:_.1f}".replace(".", ",").replace("_", ".") for t in 20 * times]
    right = np.where(event, (times + rng.random(rows)).round(4), np.nan)
    dose = rng.normal(size=rows).round(4)
    return {
        "clean": (pd.DataFrame({"time": times, "event": event.astype(int)}), {}, {}),
        "Brazilian": (
            pd.DataFrame({"Tempo (meses)": times, "Status": status, "Grupo": group}),
            BRAZILIAN,
            {"group": "grupo"},
        ),
        "intervals": (
            pd.DataFrame({"left": times, "right": right, "dose": dose}),
            {},
            {"covariates": "dose"},
        ),
        "dates": (
            pd.DataFrame(dates | {"status": status}),
            BRAZILIAN,
            {"start": "inicio", "end": "fim"},
        ),
        "marks": (pd.DataFrame({"tempo": marks}), {}, {}),
        "thousands": (pd.DataFrame({"tempo": grouped, "status": status}), BRAZILIAN, {}),
    }


def seconds(*calls: Callable[[], object]) -> list[float]:
    runs = np.empty((5, len(calls)))
    for run, which in np.ndindex(runs.shape):
        began = time.process_time()
        calls[which]()
        runs[run, which] = time.process_time() - began
    return runs.min(axis=0).tolist()


def main() -> None:
    results = {}
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "data.csv"
        for rows in SIZES:
            for name, (frame, dialect, options) in cases(rows).items():
                ending = "\r\n" if dialect else "\n"
                frame.to_csv(path, index=False, lineterminator=ending, **dialect)
                read = partial(sl.read, path, **options)
                ours, theirs = seconds(read, partial(pd.read_csv, path, **dialect))
                results[rows, name] = {"read s": ours, "pandas s": theirs, "MB": megabytes(read)}
    small, large = (pd.DataFrame(results).T.loc[rows] for rows in SIZES)
    large["ratio"] = large["read s"] / large["pandas s"]
    large["time growth"] = large["read s"] / small["read s"]
    large["memory growth"] = large["MB"] / small["MB"]
    print(f"{SIZES[1]:,} rows; growth is from {SIZES[0]:,}; pandas {pd.__version__}")
    print(large.round(3).to_string())


if __name__ == "__main__":
    main()
