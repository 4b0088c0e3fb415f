"""Run a full-size simulation study and store its results."""

from pathlib import Path

import pandas as pd

from survlib.core.errors import DataError
from survlib.course.book import CourseError, check_jobs
from survlib.inference.stored import STUDIES


def run(name: str, output: Path, *, force: bool, jobs: int) -> None:
    """Finished replicates wait in OUTPUT.partial, from which the same command resumes."""
    if output.exists() and not force:
        raise CourseError(f"{output} exists. Pass --force to replace it, or choose another file.")
    if output.is_dir() or not output.parent.is_dir():
        raise CourseError(f"{output} must be a file in a folder that exists.")
    check_jobs(jobs)
    study, folder = STUDIES[name], output.with_name(f"{output.name}.partial")
    if folder.is_file():
        raise CourseError(f"{folder} is in the way: that name is for the unfinished results.")
    folder.mkdir(exist_ok=True)
    files = [folder / f"{name}-{index}.jsonl" for index in range(len(study.scenarios))]
    rows = []
    for index, file in enumerate(files):
        print(f"Scenario {index + 1} of {len(files)}", flush=True)
        try:
            rows += study.rows(index, jobs=jobs, checkpoint=file)
        except DataError:
            raise CourseError(f"{file} is not from this study. Move it away.") from None
    pd.DataFrame(rows).to_csv(output, index=False, float_format="%.6g", lineterminator="\n")
    for file in files:
        file.unlink()
    if not any(folder.iterdir()):
        folder.rmdir()
