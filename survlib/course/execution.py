"""Run a notebook and save it with its outputs, as it is committed."""

from pathlib import Path

from survlib.course.book import CourseError, check_tools

_WIDGET = "application/vnd.jupyter.widget-view+json"


def execute(path: Path) -> None:
    """Rewrite the notebook's outputs, or leave the file alone if a cell fails.

    Timings and widgets are not saved. They change on every run, and a saved widget shows as an
    error in Jupyter, where the explorer's still picture would otherwise appear.
    """
    check_tools()
    import nbformat
    from nbclient import NotebookClient
    from nbclient.exceptions import CellExecutionError

    try:
        notebook = nbformat.read(path, as_version=4)
    except (OSError, ValueError, nbformat.ValidationError) as error:
        raise CourseError(f"cannot read {path} as a notebook: {error}") from None
    client = NotebookClient(
        notebook,
        extra_arguments=["--log-level=ERROR"],
        record_timing=False,
        store_widget_state=False,
        coalesce_streams=True,
        resources={"metadata": {"path": str(path.parent)}},
    )
    try:
        client.execute()
    except CellExecutionError as error:
        raise CourseError(f"{path} was not saved, since a cell failed.\n{error}") from None
    notebook.metadata.pop("widgets", None)
    notebook.metadata.language_info.pop("version", None)
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            output.get("data", {}).pop(_WIDGET, None)
    nbformat.write(notebook, path)
