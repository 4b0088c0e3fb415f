"""Run notebooks and save them with their outputs, as they are committed."""

import threading
from collections.abc import Sequence
from pathlib import Path

from survlib.course.book import CourseError, check_jobs, check_tools

_WIDGET = "application/vnd.jupyter.widget-view+json"


def execute(paths: Sequence[Path], jobs: int = -1) -> None:
    """Rewrite each notebook's outputs, or leave its file alone if a cell fails.

    Timings and widgets are not saved. They change on every run, and a saved widget shows as an
    error in Jupyter, where the explorer's still picture would otherwise appear.
    """
    check_tools()
    check_jobs(jobs)
    import nbformat

    from survlib.course.running import kernel, pool

    def read(path: Path) -> kernel.Job:
        try:
            notebook = nbformat.read(path, as_version=4)
        except (OSError, ValueError, nbformat.ValidationError) as error:
            raise CourseError(f"cannot read {path} as a notebook: {error}") from None
        return kernel.Job(str(path), notebook, path.parent, merge_streams=True)

    def run_and_save(job: kernel.Job, stop: threading.Event) -> None:
        path, notebook = Path(job.name), kernel.run(job, stop).notebook
        notebook.metadata.pop("widgets", None)
        notebook.metadata.language_info.pop("version", None)
        for cell in notebook.cells:
            for output in cell.get("outputs", []):
                output.get("data", {}).pop(_WIDGET, None)
        if path.read_bytes() != originals[path]:
            raise kernel.NotebookFailed(f"{path} was edited while the notebooks ran.")
        path.write_text(nbformat.writes(notebook) + "\n", encoding="utf-8", newline="\n")

    notebooks = {path: read(path) for path in paths}
    originals = {path: path.read_bytes() for path in notebooks}
    saved = pool.run_all(list(notebooks.values()), run_and_save, jobs)
    if failed := [job.name for job in notebooks.values() if job.name not in saved]:
        raise CourseError(f"not saved, for the reasons above: {', '.join(failed)}.")
