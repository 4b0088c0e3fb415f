"""Build the website, and serve it on this machine."""

import errno
import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from survlib.core.environment import HOSTED_PYODIDE, NO_SOLUTIONS, WITH_PDF
from survlib.course.book import (
    INTERRUPTED,
    CourseError,
    cache_of,
    check_book,
    check_jobs,
    check_tools,
)
from survlib.course.paper import pdf
from survlib.course.site.work import runtime

_PRODUCTS = ("html", "colab")


def output_of(folder: Path) -> Path:
    return folder / "_build" / "html"


def build(
    folder: Path,
    *,
    solutions: bool = True,
    with_pdf: bool = False,
    clean: bool = False,
    jobs: int = -1,
    pyodide: Path | None = None,
) -> Path:
    """Write the site, with warnings as errors, running only the notebooks that may have changed.

    The site is made inside the cache and moved into place when it is whole, so a build that fails
    leaves none: neither half of the new one, nor an old one that could be taken for it.
    """
    check_book(folder)
    check_tools()
    check_jobs(jobs)
    if with_pdf:
        pdf.find_browser()  # now, and not after minutes of building
    flags = ({} if solutions else {NO_SOLUTIONS: "1"}) | ({WITH_PDF: "1"} if with_pdf else {})
    if pyodide is not None:
        runtime.check_folder(pyodide, output_of(folder))
        flags[HOSTED_PYODIDE] = str(pyodide.resolve())
    output, cache = output_of(folder).parent, cache_of(folder.resolve())
    workshop = cache / "sphinx"
    with _alone_in(output):
        _remove(*(parent / name for parent in (output, workshop) for name in _PRODUCTS))
        _remove(output / ".doctrees")  # with it, `jupyter-book build` would mix two builds
        if clean:
            _remove(cache)
        _run_sphinx([str(folder.resolve()), str(workshop), str(jobs)], flags)
        for name in _PRODUCTS:
            if (workshop / name).exists():
                shutil.move(workshop / name, output / name)
        print(f"The site is in {output_of(folder)}", flush=True)
        if with_pdf:
            print(f"The PDF is {pdf.write(output_of(folder))}", flush=True)
    return output_of(folder)


@contextmanager
def _alone_in(output: Path) -> Iterator[None]:
    """Two builds at once would spoil each other's cache."""
    from filelock import FileLock, Timeout

    try:
        output.mkdir(exist_ok=True)
        held = FileLock(output / ".lock").acquire(timeout=0)
    except Timeout:
        raise CourseError(f"another build is writing to {output}. Wait for it to end.") from None
    except OSError as error:
        raise CourseError(f"cannot write to {output}: {error}") from None
    with held:
        yield


def _remove(*folders: Path) -> None:
    for folder in filter(Path.exists, folders):
        try:
            shutil.rmtree(folder)
        except OSError as error:
            raise CourseError(f"cannot remove {folder}; is a file of it open? {error}") from None


def _run_sphinx(arguments: list[str], flags: dict[str, str]) -> None:
    """In a process of its own, since Sphinx and its extensions change much that is global."""
    command = [sys.executable, "-P", "-m", "survlib.course.site.sphinx_process", *arguments]
    process = subprocess.Popen(command, env=os.environ | flags)
    try:
        process.wait()
    except KeyboardInterrupt:
        if os.name != "nt":  # there it would kill outright, and Ctrl+C reaches both processes
            process.terminate()
        process.wait()
        raise
    if process.returncode == INTERRUPTED:
        raise KeyboardInterrupt
    if process.returncode != 0:
        raise CourseError("the build failed; the messages above say where.")


class _Server(ThreadingHTTPServer):
    allow_reuse_address = os.name != "nt"  # on Windows it would hide that the port is busy


class _QuietHandler(SimpleHTTPRequestHandler):
    def guess_type(self, path: str | os.PathLike[str]) -> str:
        """Windows's registry may call a script plain text, and no browser would import it."""
        return "text/javascript" if str(path).endswith(".js") else super().guess_type(path)

    def log_message(self, format: str, *args: object) -> None:
        pass


def open_server(site: Path, port: int) -> ThreadingHTTPServer:
    """Listen on 127.0.0.1; port 0 takes any free one."""
    if not 0 <= port <= 65535:
        raise CourseError(f"{port} is not a port: choose one from 1024 to 65535.")
    try:
        return _Server(("127.0.0.1", port), partial(_QuietHandler, directory=str(site)))
    except OSError as error:
        reason = "is in use" if error.errno == errno.EADDRINUSE else f"cannot be used ({error})"
        raise CourseError(
            f"port {port} {reason}. Choose another: 'survlib serve --port {port + 1}' "
            f"or 'make serve PORT={port + 1}'."
        ) from None


def serve(
    folder: Path,
    port: int,
    *,
    rebuild: bool,
    solutions: bool = True,
    clean: bool = False,
    jobs: int = -1,
    pyodide: Path | None = None,
) -> None:
    check_book(folder)
    with open_server(output_of(folder), port) as server:  # first, so that a busy port fails at once
        if rebuild:
            build(folder, solutions=solutions, clean=clean, jobs=jobs, pyodide=pyodide)
        elif clean or pyodide or not solutions:
            flag = "--clean" if clean else "--pyodide" if pyodide else "--no-solutions"
            raise CourseError(f"{flag} needs a new build: drop --no-build.")
        elif not (output_of(folder) / "index.html").is_file():
            raise CourseError("there is no site yet: run 'survlib build', or drop --no-build.")
        print(f"Serving at http://127.0.0.1:{server.server_port}/ (Ctrl+C stops)", flush=True)
        server.serve_forever()
