"""Build the website, and serve it on this machine."""

import errno
import os
import shutil
import subprocess
import sys
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from survlib.core.environment import NO_SOLUTIONS, WITH_PDF
from survlib.course.book import CourseError, check_book, check_tools
from survlib.course.paper import pdf


def output_of(folder: Path) -> Path:
    return folder / "_build" / "html"


def build(folder: Path, *, solutions: bool = True, with_pdf: bool = False) -> Path:
    """Run every notebook and write the site, with warnings as errors.

    The build starts from nothing: Sphinx would not notice that survlib or the data had changed.
    """
    check_book(folder)
    check_tools()
    if with_pdf:
        pdf.find_browser()  # now, and not after minutes of building
    for stale in ("html", ".doctrees", "colab"):
        shutil.rmtree(folder / "_build" / stale, ignore_errors=True)
    command = [sys.executable, "-c", "from jupyter_book.cli.main import main; main()", "build"]
    options = ["--warningiserror", "--nitpick", "--keep-going", "--quiet"]
    print("Building the book; every chapter runs, which takes a few minutes.", flush=True)
    environment = os.environ | ({} if solutions else {NO_SOLUTIONS: "1"})
    environment |= {WITH_PDF: "1"} if with_pdf else {}
    result = subprocess.run([*command, str(folder), *options], capture_output=True, env=environment)
    if result.returncode != 0:
        print(result.stderr.decode(errors="replace"), file=sys.stderr)
        raise CourseError("the build failed; the messages above say where.")
    print(f"The site is in {output_of(folder)}", flush=True)
    if with_pdf:
        print(f"The PDF is {pdf.write(output_of(folder))}", flush=True)
    return output_of(folder)


class _Server(ThreadingHTTPServer):
    allow_reuse_address = os.name != "nt"  # on Windows it would hide that the port is busy


class _QuietHandler(SimpleHTTPRequestHandler):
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


def serve(folder: Path, port: int, *, rebuild: bool, solutions: bool = True) -> None:
    check_book(folder)
    with open_server(output_of(folder), port) as server:  # first, so that a busy port fails at once
        if rebuild:
            build(folder, solutions=solutions)
        elif not solutions:
            raise CourseError("--no-solutions needs a new build: drop --no-build.")
        elif not (output_of(folder) / "index.html").is_file():
            raise CourseError("there is no site yet: run 'survlib build', or drop --no-build.")
        print(f"Serving at http://127.0.0.1:{server.server_port}/ (Ctrl+C stops)", flush=True)
        server.serve_forever()
