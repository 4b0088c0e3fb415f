"""Run a full-size simulation study and store its results."""

from pathlib import Path

import pandas as pd

from survlib.course.book import CourseError
from survlib.inference.studies import STUDIES


def run(name: str, output: Path, *, force: bool) -> None:
    if output.exists() and not force:
        raise CourseError(f"{output} exists. Pass --force to replace it, or choose another file.")
    if output.is_dir() or not output.parent.is_dir():
        raise CourseError(f"{output} must be a file in a folder that exists.")
    rows = []
    for row in STUDIES[name]():
        rows.append(row)
        print(f"Scenario {len(rows)} done", flush=True)
    pd.DataFrame(rows).to_csv(output, index=False, float_format="%.6g", lineterminator="\n")
