"""Run a page's cells as Jupyter would, and report what they show."""

import ast
import builtins
import linecache
import os
import re
import sys
import traceback
import warnings
from collections.abc import Callable
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from typing import Any, NamedTuple, NoReturn

from survlib.core.environment import STATIC_SITE
from survlib.course.in_page import advice
from survlib.course.in_page.imports import Importer
from survlib.course.in_page.screen import Screen, Send, TooMuchOutput

_CELL = "<célula"
_NEEDLESS = re.compile(r"^%matplotlib.*", re.MULTILINE)


class _Left(NamedTuple):
    """What a cell left: all the names, and the files that it created."""

    names: dict[str, Any]
    files: set[Path]


class Kernel:
    """A track is a sequence of cells: a chapter's, or in a list the student's or the solutions'.

    Each cell starts from what the one before it in its track left. So running one again sees
    nothing of its last run or of a later cell, and a student's sums see nothing of a solution.
    """

    def __init__(self, send: Send, fetch: Callable[[str, bool], str], style: str) -> None:
        self.send, self.importer = send, Importer(fetch, style)
        self.names: dict[str, Any] = {}  # always this one: functions keep it as their globals
        self.tracks: dict[str, list[_Left]] = {}
        self.runs = 0

    def take_over(self) -> None:
        """Make the whole interpreter a notebook's."""
        os.environ |= {STATIC_SITE: "1", "MPLBACKEND": "module://survlib.course.in_page.backend"}
        sys.meta_path.append(self.importer)
        vars(builtins)["input"] = _no_input
        vars(warnings)["formatwarning"] = lambda message, *_: f"Aviso: {message}\n"

    def run(self, source: str, track: str, position: int, quiet: bool = False) -> bool:
        """Return whether it ran to its end. A quiet cell shows only its errors."""
        left = self.tracks.setdefault(track, [_Left({"__name__": "__main__"}, set())])
        earlier = self._go_back(left, position)
        screen, before = Screen(self.send, quiet), _files()
        error = self._attempt(source, screen)
        self.names.pop("__warningregistry__", None)  # or a second run would not warn
        after = _files()
        left.append(_Left(dict(self.names), after.keys() - before.keys()))

        tips = advice.on_code(source, failed=error is not None)
        if error is not None:
            self.send("error", _explained(error))
            tips += advice.on_error(error, earlier)
        if not quiet:
            for tip in tips:
                self.send("stderr", f"Dica: {tip}\n")
            for path, _ in sorted(after.items() - before.items()):
                self.send("file", str(path))
        return error is None

    def _go_back(self, left: list[_Left], position: int) -> set[str]:
        """Undo the cells from this one on, and return the names that its last run left."""
        undone = left[position + 1 :]
        del left[position + 1 :]
        for cell in undone:
            for path in cell.files:
                path.unlink(missing_ok=True)
        self.names.clear()
        self.names |= left[position].names
        return set(undone[0].names) if undone else set()

    def _attempt(self, source: str, screen: Screen) -> BaseException | None:
        vars(builtins)["display"] = screen.display
        try:
            with redirect_stdout(screen.stdout), redirect_stderr(screen.stderr):
                result = self._execute(source)
                if result is not None:
                    screen.display(result)
                screen.show_figures()
        except BaseException as error:
            return error
        finally:
            screen.close_figures()
        return None

    def _execute(self, source: str) -> object:
        """Return the value of the last line, if it is an expression that no semicolon hides."""
        self.runs += 1
        name = f"{_CELL} {self.runs}>"
        linecache.cache[name] = (len(source), None, source.splitlines(True), name)
        statements = ast.parse(_NEEDLESS.sub("", source), name).body
        self.importer.expect(statements)
        for statement in statements:
            if self.importer.postpones(statement, self.names):
                continue
            if statement is statements[-1] and isinstance(statement, ast.Expr):
                value = eval(compile(ast.Expression(statement.value), name, "eval"), self.names)
                return None if source.rstrip().endswith(";") else value
            exec(compile(ast.Module([statement], []), name, "exec"), self.names)
        return None


def _files() -> dict[Path, int]:
    return {path: path.stat().st_mtime_ns for path in Path().rglob("*") if path.is_file()}


def _no_input(*_: object) -> NoReturn:
    raise RuntimeError("Nesta página não há input(). Escreva o valor no próprio código.")


def _explained(error: BaseException) -> str:
    """The student's own lines and the error, without the insides of the libraries."""
    if isinstance(error, TooMuchOutput):
        return str(error)
    trace = traceback.TracebackException.from_exception(error)
    frames = [frame for frame in trace.stack if frame.filename.startswith(_CELL)]
    lines = [
        f"Na linha {frame.lineno}"
        + ("" if frame.name == "<module>" else f", em {frame.name}")
        + f":\n    {frame.line}\n"
        for frame in frames[:1] + frames[1:][-3:]
    ]
    message = list(trace.format_exception_only())
    if isinstance(error, SyntaxError) and not frames:
        message[0] = f"Na linha {error.lineno}:\n"
    kind = type(error)
    text = "".join(lines + message).rstrip()
    return text.replace(f"{kind.__module__}.{kind.__name__}:", f"{kind.__name__}:")
