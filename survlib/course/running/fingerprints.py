"""Digests of what a notebook's outputs depend on. They follow contents, never dates."""

import hashlib
import json
import sys
from collections.abc import Iterable, Iterator
from importlib.metadata import distributions
from pathlib import Path

from survlib.data import datasets

PACKAGE = Path(__file__).resolve().parents[2]
_PAGES = (".ipynb", ".md", ".rst")


def of_value(value: object) -> str:
    """The digest of anything that JSON can hold."""
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()


def of_path(path: Path) -> str:
    """The digest of a file's bytes or of a folder's names; empty where there is neither."""
    try:
        if path.is_dir():
            return of_value([entry.name for entry in _possible_inputs(path)])
        return hashlib.sha256(path.read_bytes()).hexdigest() if path.is_file() else ""
    except OSError:
        return ""


def of_paths(paths: Iterable[Path]) -> dict[str, str]:
    return {str(path): of_path(path) for path in paths}


def inputs_under(folder: Path) -> Iterator[Path]:
    """The files in and below a folder that a notebook may take for data or code."""
    for path in _possible_inputs(folder):
        if path.is_file():
            yield path
        elif not path.is_symlink() and not (path / "pyvenv.cfg").exists():
            yield from inputs_under(path)


def _possible_inputs(folder: Path) -> list[Path]:
    """Not the pages, and not what belongs to the tools: `_build`, `_static`, `.git`."""
    try:
        paths = sorted(folder.iterdir())
    except OSError:
        return []
    return [path for path in paths if path.name[0] not in "._" and path.suffix not in _PAGES]


def of_installation() -> str:
    """Python, every installed package, and survlib's code and data, but not its command."""
    packages = sorted(f"{package.name} {package.version}" for package in distributions())
    tools = (PACKAGE / "course", PACKAGE / "_bundled")
    library = [path for path in _files(PACKAGE) if not any(map(path.is_relative_to, tools))]
    return of_value([sys.version, packages, of_paths(library + _files(datasets.FOLDER))])


def of_command() -> str:
    """The part of survlib that builds the book."""
    return of_value(of_paths(_files(PACKAGE / "course")))


def _files(folder: Path) -> list[Path]:
    paths = (path for path in folder.rglob("*") if "__pycache__" not in path.parts)
    return [path for path in paths if path.is_file() and not path.name.startswith(".")]
