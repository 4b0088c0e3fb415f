import ast
import subprocess
import sys

import pytest
from support import ROOT

import survlib as sl

LAYOUT = [
    ["core"],
    ["data", "distributions", "practice"],
    ["nonparametric", "reading"],
    ["likelihood"],
    ["parametric"],
    ["regression"],
    ["inference"],
    ["plot", "explore"],
    ["course"],
]
FLOORS = {folder: floor for floor, folders in enumerate(LAYOUT) for folder in folders}
PACKAGE = ROOT / "survlib"
MODULES = sorted(set(PACKAGE.rglob("*.py")) - set(PACKAGE.glob("__*__.py")))


def imported(source):
    """The dotted parts of each name of survlib's that the source imports."""
    names = []
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, "imports are absolute"
            names += [f"{node.module}.{alias.name}" for alias in node.names]
    return [[*name.split("."), ""] for name in names if name.split(".")[0] == "survlib"]


def floors_imported(source):
    """The package itself is on top."""
    return [FLOORS.get(parts[1], len(LAYOUT)) for parts in imported(source)]


@pytest.mark.parametrize("path", MODULES, ids=lambda path: str(path.relative_to(ROOT)))
def test_no_module_imports_from_a_floor_above(path):
    own = FLOORS[path.relative_to(PACKAGE).parts[0]]
    assert max(floors_imported(path.read_text(encoding="utf-8")), default=0) <= own


@pytest.mark.parametrize(
    ("source", "floor"),
    [
        ("from survlib.plot.style import pen", 7),
        ("from survlib import plot", 7),
        ("def late():\n    import survlib.course.cli", 8),
        ("from survlib.core import errors", 0),
        ("import survlib as sl", 9),
    ],
)
def test_that_check_sees_every_form_of_import(source, floor):
    assert floors_imported(source) == [floor]


def test_the_reader_goes_one_way():
    way = ["words", "numerals", "request", "files", "cells", "columns", "values", "reader"]
    for path in (PACKAGE / "reading").rglob("[!_]*.py"):
        own = path.relative_to(PACKAGE / "reading").with_suffix("").parts[0]
        names = imported(path.read_text(encoding="utf-8"))
        steps = {parts[2] for parts in names if parts[1] == "reading"}
        assert steps <= set(way[: way.index(own) + 1]), path.name


def test_the_tests_mirror_the_layout():
    folders = {path.parent.name for path in (ROOT / "tests").glob("*/test_*.py")}
    assert folders - {"book", "browser", "release"} <= set(FLOORS)


def test_importing_survlib_loads_nothing_slow():
    slow = {"matplotlib", "ipywidgets", "formulaic", "joblib", "scipy.stats", "scipy.optimize"}
    slow |= {"survlib.reading", "survlib.regression.cox", "survlib.inference.studies"}
    code = f"import sys, survlib; print({slow} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_every_public_name_can_be_imported():
    names = {}
    exec("from survlib import *", names)
    assert [names[name].__name__.rpartition(".")[2] for name in sl.__all__] == sl.__all__
