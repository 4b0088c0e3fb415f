"""The Python that a site carries: the students' wheel, and what a page needs beside it.

All is packed from what is installed, so a build fetches nothing, and a page runs the very code
that printed its outputs.
"""

import base64
import hashlib
import io
import zipfile
from collections.abc import Iterator
from importlib.metadata import distribution, version
from pathlib import Path

from packaging.requirements import Requirement

from survlib.course.running.fingerprints import PACKAGE
from survlib.course.site.work import runtime
from survlib.data import datasets

WHEEL = f"survlib-{version('survlib')}-py3-none-any.whl"
BUNDLES = {"formulaic": ["formulaic"], "openpyxl": ["openpyxl", "defusedxml"], "tqdm": ["tqdm"]}
"""For each import that Pyodide may not satisfy, the distributions that do."""

_INSTRUCTORS = ("course", "_bundled", "__main__.py")
_STUDENTS_EXTRAS = ("formats", "lab")
_PAGE = {"python_version": "3.14", "sys_platform": "emscripten", "platform_system": "Emscripten"}
_TAGS = "Wheel-Version: 1.0\nGenerator: survlib\nRoot-Is-Purelib: true\nTag: py3-none-any\n"


def students_wheel() -> bytes:
    """The library and the data, without the command, the chapters and the solutions."""
    files = _contents(PACKAGE, "survlib", without=_INSTRUCTORS)
    files |= _contents(datasets.FOLDER, "survlib/_bundled/data")
    info = f"survlib-{version('survlib')}.dist-info"
    files[f"{info}/METADATA"] = "".join(f"{line}\n" for line in _metadata()).encode()
    files[f"{info}/WHEEL"] = _TAGS.encode()
    licence = distribution("survlib").read_text("licenses/LICENSE") or ""
    files[f"{info}/licenses/LICENSE"] = licence.encode()
    record = [f"{name},sha256={_digest(data)},{len(data)}\n" for name, data in files.items()]
    files[f"{info}/RECORD"] = "".join([*record, f"{info}/RECORD,,\n"]).encode()
    return _zipped(files)


def kernel() -> bytes:
    """What runs a page's cells. It is unpacked over the wheel."""
    return _zipped(_contents(PACKAGE / "course" / "in_page", "survlib/course/in_page"))


def bundle(names: list[str]) -> bytes:
    """These distributions and all that they need, with their licences. Those that have a compiled
    part, as wrapt does, work without it."""
    files = {}
    for name in _with_requirements(names):
        for file in distribution(name).files or []:
            if file.parts[0].endswith(".dist-info"):
                is_wanted = file.name == "METADATA" or "licen" in str(file).lower()
            else:
                is_wanted = file.suffix == ".py" and file.parts[0] != ".."
            if is_wanted:
                files[file.as_posix()] = file.read_binary()
    return _zipped(files)


def _with_requirements(names: list[str]) -> Iterator[str]:
    for name in names:
        yield name
        yield from _with_requirements(
            [
                needed.name
                for needed in map(Requirement, distribution(name).requires or [])
                if needed.name not in runtime.AT_START
                and (needed.marker is None or needed.marker.evaluate(_PAGE | {"extra": ""}))
            ]
        )


def _metadata() -> Iterator[str]:
    own = distribution("survlib")
    yield "Metadata-Version: 2.4"
    for field in ("Name", "Version", "Summary", "License-Expression", "Requires-Python"):
        yield f"{field}: {own.metadata[field]}"
    yield "License-File: LICENSE"
    yield from (f"Provides-Extra: {extra}" for extra in _STUDENTS_EXTRAS)
    for needed in map(Requirement, own.requires or []):
        marker = needed.marker
        if marker is None or any(marker.evaluate({"extra": extra}) for extra in _STUDENTS_EXTRAS):
            yield f"Requires-Dist: {needed}"


def _contents(folder: Path, prefix: str, without: tuple[str, ...] = ()) -> dict[str, bytes]:
    paths = (path.relative_to(folder) for path in folder.rglob("*") if path.is_file())
    return {
        f"{prefix}/{path.as_posix()}": (folder / path).read_bytes()
        for path in sorted(paths)
        if path.parts[0] not in without
        and not any(part == "__pycache__" or part.startswith(".") for part in path.parts)
    }


def _digest(data: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(data).digest()).decode().rstrip("=")


def _zipped(files: dict[str, bytes]) -> bytes:
    """With no dates, so that the same files give the same bytes."""
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, data in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return stream.getvalue()
