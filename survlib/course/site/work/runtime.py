"""Pyodide, the Python that runs in the pages: where readers get it, and what a copy must hold."""

import hashlib
import json
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from survlib.course.book import CourseError

VERSION = "314.0.3"
ADDRESS = f"https://cdn.jsdelivr.net/pyodide/v{VERSION}/full/"
"""The one that its makers document."""
ARCHIVE = (
    f"https://github.com/pyodide/pyodide/releases/download/{VERSION}/pyodide-{VERSION}.tar.bz2"
)

LOCK = "pyodide-lock.json"
CORE = (LOCK, "pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "python_stdlib.zip")
AT_START = ("numpy", "pandas", "scipy")
"""What `import survlib` needs."""
ON_DEMAND = ("contourpy", "matplotlib")
"""Pyodide's other packages that survlib may import."""

MEGABYTES = {"compressed": 28, "plain": 36, "plots": 10}
"""What a reader fetches: to start, from a server that compresses or not, and more for a figure."""


def wheels(folder: Path, packages: Iterable[str]) -> dict[str, str]:
    """The file of each of these packages and of all that they need, with its SHA-256."""
    lock: dict[str, Any] = json.loads((folder / LOCK).read_bytes())["packages"]
    found, pending = {}, list(packages)
    while pending:
        package = lock[pending.pop()]
        if package["file_name"] not in found:
            found[package["file_name"]] = package["sha256"]
            pending += package["depends"]
    return found


def files(folder: Path) -> list[str]:
    """What a site takes from a copy, which holds hundreds of other packages."""
    return [*CORE, *wheels(folder, AT_START + ON_DEMAND)]


def check_folder(folder: Path, site: Path) -> None:
    remedy = f"Unpack {ARCHIVE}, and pass its folder 'pyodide'."
    if folder.resolve().is_relative_to(site.resolve()):
        raise CourseError(f"{folder} is inside the site, which each build replaces. Move it out.")
    try:
        if f'"{VERSION}"'.encode() not in (folder / "pyodide.mjs").read_bytes():
            raise CourseError(f"{folder} holds another version of Pyodide than {VERSION}. {remedy}")
        if missing := [name for name in files(folder) if not (folder / name).is_file()]:
            raise CourseError(f"{folder} lacks {', '.join(missing)}. {remedy}")
        for name, digest in wheels(folder, AT_START + ON_DEMAND).items():
            if hashlib.sha256((folder / name).read_bytes()).hexdigest() != digest:
                raise CourseError(f"{folder / name} is damaged. {remedy}")
    except (KeyError, OSError, TypeError, ValueError) as error:
        raise CourseError(f"{folder} is no copy of Pyodide ({error}). {remedy}") from None
