"""The `survlib` command."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

from survlib.course import book, copying, execution, studies
from survlib.course.assignments import exercises
from survlib.course.paper import pdf
from survlib.course.site import building
from survlib.inference.stored import STUDIES


def parser() -> argparse.ArgumentParser:
    root = argparse.ArgumentParser(prog="survlib", description="Work with the course's book.")
    commands = root.add_subparsers(required=True, metavar="command")

    init = commands.add_parser("init", help="copy the course into a new folder")
    init.add_argument("folder", type=Path)
    init.set_defaults(run=lambda a: copying.init(a.folder))

    build = commands.add_parser("build", help="build the site into _build/html")
    build.add_argument("--pdf", action="store_true", help=f"add the whole book as {pdf.NAME}")
    build.set_defaults(
        run=lambda a: building.build(
            a.folder,
            solutions=a.solutions,
            with_pdf=a.pdf,
            clean=a.clean,
            jobs=a.jobs,
            pyodide=a.pyodide,
        )
    )

    serve = commands.add_parser("serve", help="build the site and serve it on 127.0.0.1")
    serve.add_argument("--port", type=int, default=8000, help="default: 8000; 0 takes a free one")
    serve.add_argument("--no-build", action="store_true", help="serve the last build as it is")
    serve.set_defaults(
        run=lambda a: building.serve(
            a.folder,
            a.port,
            rebuild=not a.no_build,
            solutions=a.solutions,
            clean=a.clean,
            jobs=a.jobs,
            pyodide=a.pyodide,
        )
    )

    for command in (build, serve):
        command.add_argument(
            "--no-solutions",
            dest="solutions",
            action="store_false",
            help="leave the exercises' solutions out of the pages, downloads and search",
        )
        command.add_argument(
            "--clean", action="store_true", help="discard the cache, and run every notebook again"
        )
        command.add_argument(
            "--pyodide",
            type=Path,
            metavar="FOLDER",
            help="host the Python that runs in the pages, from this copy of Pyodide",
        )

    lists = commands.add_parser("exercises", help="generate the student notebooks")
    lists.add_argument("--check", action="store_true", help="only fail if they are out of date")
    lists.add_argument("--force", action="store_true", help="replace even those written in")
    lists.set_defaults(run=lambda a: exercises.generate(a.folder, check=a.check, force=a.force))

    for command in (build, serve, lists):
        command.add_argument("folder", nargs="?", type=Path, default=Path(), help="default: here")

    execute = commands.add_parser("execute", help="run notebooks and save their outputs in place")
    execute.add_argument("notebooks", nargs="*", type=Path, help="default: all of the book's")
    execute.set_defaults(
        run=lambda a: execution.execute(a.notebooks or book.notebooks(Path()), a.jobs)
    )

    for command in (build, serve, execute):
        command.add_argument(
            "--jobs", type=int, default=-1, help="notebooks at once; default: -1, one per core"
        )

    study = commands.add_parser("study", help="run or resume a full-size simulation study")
    study.add_argument("name", choices=list(STUDIES))
    study.add_argument("output", type=Path, help="the CSV file to write")
    study.add_argument("--force", action="store_true", help="replace the file if it exists")
    study.add_argument("--jobs", type=int, default=-1, help="workers; default: -1, one per core")
    study.set_defaults(run=lambda a: studies.run(a.name, a.output, force=a.force, jobs=a.jobs))
    return root


def main(argv: Sequence[str] | None = None) -> int:
    arguments = parser().parse_args(argv)
    try:
        arguments.run(arguments)
    except book.CourseError as error:
        print(f"survlib: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return book.INTERRUPTED
    return 0
