import ast
import subprocess
import sys

import pytest
from support import ROOT

FLOORS = {"data": 1, "distributions": 1, "nonparametric": 2, "models": 2, "inference": 3}
FLOORS |= {"plot": 4, "explore": 4, "course": 5}
MODULES = [path for path in (ROOT / "survlib").rglob("*.py") if not path.stem.startswith("__")]


@pytest.mark.parametrize("path", MODULES, ids=lambda path: str(path.relative_to(ROOT)))
def test_no_module_imports_from_a_floor_above(path):
    own = FLOORS.get(path.relative_to(ROOT / "survlib").parts[0], 0)
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.module.split(".")[0] == "survlib":
            assert FLOORS.get(node.module.split(".")[1], 0) <= own, node.module


def test_importing_survlib_loads_no_drawing_library():
    code = "import sys, survlib; print({'matplotlib', 'ipywidgets'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
