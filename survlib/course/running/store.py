"""The outputs of notebooks, kept for as long as all that they depend on stays the same.

What is known before a run (the code, its settings, the installation, the environment) makes the
entry's name. The files that the notebook may have read are listed inside it, with their digests.
"""

import json
import os
import re
import site
import sysconfig
import threading
import time
from contextlib import suppress
from importlib.util import source_from_cache
from pathlib import Path
from typing import TypedDict

import nbformat
from jupyter_client.kernelspec import NATIVE_KERNEL_NAME, NoSuchKernel, get_kernel_spec
from nbformat import NotebookNode

from survlib.course.running import fingerprints, kernel
from survlib.course.running.kernel import Job

FORMAT = 1
"""Raise it whenever an entry, or the way of running a notebook, changes."""

_VERSIONS_KEPT = 4  # of each notebook: enough to go back and forth between branches or flags
_TAGS = {"raises-exception", "skip-execution"}  # the others only change how a cell is shown
_VARIABLES = re.compile(r"(SURVLIB_|PYTHON|MPL|MATPLOTLIB|LC_).*|LANG|TZ")
_QUOTED_WORD = re.compile(r"""["'](\w+)["']""")
_UNWATCHED = [
    Path(folder).resolve()
    for folder in (
        *map(sysconfig.get_path, ("stdlib", "purelib", "platlib")),  # known by their versions
        site.getusersitepackages(),
        *("/dev", "/proc", "/sys"),
    )
]


class Outputs(TypedDict):
    """What running adds to a notebook: to each of its code cells, and to its metadata."""

    cells: list[dict[str, object]]
    metadata: dict[str, object]


def fill_in(notebook: NotebookNode, outputs: Outputs) -> None:
    for cell, results in zip(_code_cells(notebook), outputs["cells"], strict=True):
        cell.update(nbformat.from_dict(results))
    notebook.metadata.update(nbformat.from_dict(outputs["metadata"]))


class Store:
    def __init__(self, folder: Path, book: Path, installation: str) -> None:
        self.folder, self.book, self.installation = folder, book, installation

    def key(self, job: Job) -> str:
        """The digest of all that is known to matter before the notebook runs."""
        cells = _code_cells(job.notebook)
        code = [(cell.source, sorted(_TAGS & set(cell.metadata.get("tags", [])))) for cell in cells]
        named = {word for cell in cells for word in _QUOTED_WORD.findall(cell.source)}
        variables = {
            name: value
            for name, value in kernel.environment().items()
            if name in named or _VARIABLES.fullmatch(name)
        }
        settings = [str(job.folder), job.timeout, job.allow_errors, _kernel_of(job.notebook)]
        return fingerprints.of_value([FORMAT, self.installation, code, settings, variables])

    def load(self, job: Job) -> Outputs | None:
        """None where there is no entry, or it is damaged, or a file has changed since."""
        entry = self._entry(job)
        try:
            digest, content = json.loads(entry.read_bytes())
            if digest != fingerprints.of_value(content) or content["format"] != FORMAT:
                return None
            paths = {*map(Path, content["files"]), *self._neighbours(job)}
            if fingerprints.of_paths(paths) != content["files"]:
                return None
            entry.touch()
            return content["outputs"]
        except (KeyError, OSError, TypeError, ValueError):
            return None

    def run(self, job: Job, stop: threading.Event) -> Outputs:
        """Run the notebook, and keep its outputs if it succeeds."""
        started = time.time()
        before = fingerprints.of_paths(self._neighbours(job))
        run = kernel.run(job, stop)
        read, written = _watched(run.read), _watched(run.written)
        files = fingerprints.of_paths(read) | before | fingerprints.of_paths(written)
        outputs = _outputs_of(run.notebook)
        # The digest of a file that was edited meanwhile may not be of what the notebook read.
        if not any(_edited_since(started, path) for path in read - written):
            self._save(self._entry(job), {"format": FORMAT, "files": files, "outputs": outputs})
        return outputs

    def _entry(self, job: Job) -> Path:
        return self.folder / job.name / f"{self.key(job)[:32]}.json"

    def _neighbours(self, job: Job) -> list[Path]:
        """Inputs that count even if unseen, as when compiled code or another program reads them."""
        folders = filter(None, (job.folder, self.book / "data"))
        return [path for folder in folders for path in fingerprints.inputs_under(folder.resolve())]

    def _save(self, entry: Path, content: dict[str, object]) -> None:
        entry.parent.mkdir(parents=True, exist_ok=True)
        unfinished = entry.with_suffix(".partial")
        unfinished.write_bytes(json.dumps([fingerprints.of_value(content), content]).encode())
        unfinished.replace(entry)
        by_last_use = sorted(entry.parent.iterdir(), key=os.path.getmtime)
        for old in by_last_use[:-_VERSIONS_KEPT]:
            old.unlink()


def _code_cells(notebook: NotebookNode) -> list[NotebookNode]:
    return [cell for cell in notebook.cells if cell.cell_type == "code"]


def _outputs_of(notebook: NotebookNode) -> Outputs:
    """Cells that did not run keep whatever the file holds, so nothing of theirs is stored."""

    def results(cell: NotebookNode) -> dict[str, object]:
        skipped = "skip-execution" in cell.metadata.get("tags", []) or not cell.source.strip()
        return {} if skipped else {key: cell[key] for key in ("execution_count", "outputs")}

    added = {"language_info", "widgets"} & notebook.metadata.keys()
    return Outputs(
        cells=list(map(results, _code_cells(notebook))),
        metadata={key: notebook.metadata[key] for key in sorted(added)},
    )


def _kernel_of(notebook: NotebookNode) -> object:
    name = notebook.metadata.get("kernelspec", {}).get("name") or NATIVE_KERNEL_NAME
    try:
        return [name, get_kernel_spec(name).to_dict()]
    except NoSuchKernel:
        return name  # running it will say so


def _watched(opened: set[Path]) -> set[Path]:
    """Leave out Python's own files, and take a module's source in place of its bytecode."""
    paths = set()
    for path in opened:
        if "__pycache__" in path.parts:
            with suppress(ValueError):
                paths.add(Path(source_from_cache(str(path))))
        else:
            paths.add(path)
    unwatched = tuple(f"{folder}{os.sep}" for folder in _UNWATCHED)
    return {
        path
        for path in paths
        if path.is_relative_to(fingerprints.PACKAGE) or not f"{path}{os.sep}".startswith(unwatched)
    }


def _edited_since(moment: float, path: Path) -> bool:
    try:
        return path.is_file() and moment <= path.stat().st_mtime <= time.time()
    except OSError:
        return False
