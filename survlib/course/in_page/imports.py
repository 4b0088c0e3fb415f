"""Fetch a package at the moment that it is first needed, and Matplotlib only to draw."""

import ast
import importlib
import os
import sys
import tempfile
from collections.abc import Callable
from importlib.machinery import ModuleSpec, PathFinder
from pathlib import Path
from types import ModuleType
from typing import Any


class Importer:
    """The last of `sys.meta_path`, which is asked only for what is not installed.

    `fetch(name, is_written)` installs what provides a module, and returns what went wrong, if
    anything did. It offers all of Pyodide to an import that is written in a cell. To any other it
    offers only what survlib needs, since libraries try many imports that they can do without.
    """

    def __init__(self, fetch: Callable[[str, bool], str], style: str) -> None:
        self.fetch, self.style = fetch, style
        self.written: set[str] = set()

    def expect(self, statements: list[ast.stmt]) -> None:
        for node in ast.walk(ast.Module(statements, [])):
            if isinstance(node, ast.Import):
                self.written |= {alias.name.partition(".")[0] for alias in node.names}
            elif isinstance(node, ast.ImportFrom) and node.module:
                self.written.add(node.module.partition(".")[0])

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        if path is not None:
            return None
        if fault := self.fetch(name, name in self.written):
            raise ConnectionError(fault)  # an ImportError might be taken for an optional package
        PathFinder.invalidate_caches()
        spec = PathFinder.find_spec(name)
        if spec is None and name in self.written:
            message = f"O Python desta página não tem o módulo {name!r}. Confira o nome."
            raise ModuleNotFoundError(message, name=name)
        return spec

    def postpones(self, statement: ast.stmt, names: dict[str, Any]) -> bool:
        """Every chapter opens with two lines that would fetch Matplotlib. These have their effect
        when it comes."""
        if "matplotlib" in sys.modules:
            return False
        match ast.unparse(statement):
            case "import matplotlib.pyplot as plt":
                names["plt"] = _Postponed("matplotlib.pyplot")
            case "sl.plot.use_style()" if names.get("sl") is sys.modules["survlib"]:
                settings = Path(tempfile.mkdtemp(), "matplotlibrc")
                settings.write_text(self.style, encoding="utf-8")
                os.environ["MATPLOTLIBRC"] = str(settings)
            case _:
                return False
        return True


class _Postponed(ModuleType):
    def __getattr__(self, name: str) -> Any:
        return getattr(importlib.import_module(self.__name__), name)
