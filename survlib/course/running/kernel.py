"""Run one notebook in a kernel of its own, which is gone afterwards whatever happens."""

import asyncio
import copy
import json
import logging
import os
import re
import threading
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from jupyter_client.kernelspec import NoSuchKernel
from jupyter_core.utils import ensure_async
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError
from nbformat import NotebookNode

from survlib.core.environment import HOSTED_PYODIDE, SITE_URL, WITH_PDF
from survlib.course.book import CourseError

_WATCH = Path(__file__).with_name("watch.py").read_text(encoding="utf-8")
_COLOURS = re.compile(r"\x1b\[[\d;]*m")
_ONE_THREAD = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}  # each core has a kernel
_SILENT = logging.Logger(__name__, logging.CRITICAL)  # whatever nbclient logs, it also raises


@dataclass(frozen=True)
class Job:
    """A notebook, and how to run it."""

    name: str
    notebook: NotebookNode
    folder: Path | None
    """The kernel's working folder; None asks for a temporary one."""
    timeout: int | None = None
    allow_errors: bool = False
    merge_streams: bool = False


@dataclass(frozen=True)
class Run:
    """A copy of the notebook with its outputs, and the paths that a Python kernel opened."""

    notebook: NotebookNode
    read: set[Path]
    written: set[Path]


class NotebookFailed(CourseError):
    """Its message names the notebook, the cell and the error."""


class Stopped(Exception):
    """The run was abandoned, because `stop` was set."""


def environment() -> dict[str, str]:
    """A kernel's variables. Those that only add links and files to the site are kept from it."""
    hidden = (HOSTED_PYODIDE, SITE_URL, WITH_PDF)
    variables = _ONE_THREAD | dict(os.environ)
    return {name: value for name, value in variables.items() if name not in hidden}


def run(job: Job, stop: threading.Event) -> Run:
    """Call it outside the main thread, where nbclient would take Ctrl+C for itself."""
    with (
        TemporaryDirectory(prefix="survlib-", ignore_cleanup_errors=True) as scratch,
        asyncio.Runner(loop_factory=asyncio.SelectorEventLoop) as loop,  # ZeroMQ's, on Windows
    ):
        return loop.run(_Session(job, Path(scratch)).run(stop))


def _with_whole_text(outputs: list[NotebookNode]) -> list[NotebookNode]:
    """A kernel sends printed text in pieces, cut by a timer and so even in the middle of a line.
    MyST-NB would end a line at each cut, and the page would depend on how busy the machine was."""
    joined: list[NotebookNode] = []
    for output in outputs:
        if output.output_type == "stream" and joined and joined[-1].get("name") == output.name:
            joined[-1].text += output.text
        else:
            joined.append(output)
    return joined


class _Session:
    def __init__(self, job: Job, scratch: Path) -> None:
        self.job = job
        self.folder = job.folder or scratch / "work"
        self.opened, self.console = scratch / "opened.jsonl", scratch / "console.txt"
        (scratch / "work").mkdir()
        self.opened.touch()
        self.cell_index: int | None = None
        self.client = NotebookClient(
            copy.deepcopy(job.notebook),
            timeout=job.timeout,
            allow_errors=job.allow_errors,
            coalesce_streams=job.merge_streams,
            record_timing=False,
            iopub_timeout=60,
            raise_on_iopub_timeout=True,  # by default, a busy machine loses outputs in silence
            on_notebook_start=self._watch_files,
            on_cell_execute=self._note_cell,
            log=_SILENT,
        )

    async def run(self, stop: threading.Event) -> Run:
        try:
            await self._execute(stop)
        except (CellExecutionError, NoSuchKernel, OSError, RuntimeError) as error:
            raise NotebookFailed(self._report(error)) from None
        opened = [json.loads(line) for line in self.opened.read_bytes().splitlines()]
        read = {Path(name) for name, writes in opened if not writes}
        written = {Path(name) for name, writes in opened if writes}
        for cell in self.client.nb.cells:
            if cell.cell_type == "code":
                cell.outputs = _with_whole_text(cell.outputs)
        return Run(self.client.nb, read, written)

    async def _execute(self, stop: threading.Event) -> None:
        manager = self.client.create_kernel_manager()
        with self.console.open("wb") as console:
            cells = asyncio.create_task(
                self.client.async_execute(
                    cwd=str(self.folder), env=environment(), stdout=console, stderr=console
                )
            )
            try:
                while not cells.done():
                    if stop.is_set():
                        self.client.shutdown_kernel = "immediate"
                        cells.cancel()
                        await asyncio.gather(cells, return_exceptions=True)
                        raise Stopped
                    await asyncio.wait([cells], timeout=0.1)
                cells.result()
            finally:
                if manager.has_kernel:  # nbclient does not clean up one that was still starting
                    with suppress(RuntimeError):
                        await ensure_async(manager.shutdown_kernel(now=True))

    def _watch_files(self, notebook: NotebookNode) -> None:
        manager, channels = self.client.km, self.client.kc
        assert manager and manager.kernel_spec and channels
        if manager.kernel_spec.language == "python":
            program = f"{_WATCH}\nwatch({str(self.opened)!r})"
            channels.execute(f"exec({program!r}, {{}})", silent=True, stop_on_error=False)

    def _note_cell(self, cell: NotebookNode, cell_index: int) -> None:
        self.cell_index = cell_index

    def _report(self, error: Exception) -> str:
        console = self.console.read_text(encoding="utf-8", errors="replace")[-2000:]
        if self.cell_index is None:
            return f"{self.job.name} could not start its kernel: {error}\n{console}".strip()
        cell = self.client.nb.cells[self.cell_index]
        number = sum(other.cell_type == "code" for other in self.client.nb.cells[: self.cell_index])
        if isinstance(error, CellExecutionError):
            summary = f"{error.ename}: {error.evalue}"
            details = "\n".join(line for out in cell.outputs for line in out.get("traceback", []))
        elif isinstance(error, CellTimeoutError):
            summary = "it took too long"
            details = f"The limit is {self.job.timeout} s: see execute.timeout in _config.yml."
        else:
            summary, details = str(error), console
        source = "\n".join(f"  | {line}" for line in cell.source.splitlines())
        heading = f"{self.job.name} failed in code cell {number + 1}: {summary}"
        return f"{heading}\n\n{source}\n\n{_COLOURS.sub('', details)}".strip()
