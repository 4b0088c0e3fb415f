"""nbval really does hold the two headline numbers."""

import subprocess
import sys

import nbformat
import pytest
from support import ROOT, read_notebook


@pytest.mark.parametrize(
    ("chapter", "saved", "altered"),
    [("04-kaplan-meier", "0.0100", "0.0101"), ("07-comparacao-de-curvas", "4.2416\n", "4.2415\n")],
)
def test_an_altered_output_fails(chapter, saved, altered, tmp_path):
    notebook = read_notebook(ROOT / "chapters" / f"{chapter}.ipynb")
    position, output = next(
        (position, output)
        for position, cell in enumerate(notebook.cells)
        for output in cell.get("outputs", [])
        if saved in output.get("text", "")
    )
    output.text = output.text.replace(saved, altered, 1)
    del notebook.cells[position + 1 :]
    nbformat.write(notebook, tmp_path / "copy.ipynb")

    command = [sys.executable, "-m", "pytest", "-c", ROOT / "pyproject.toml", "-q", "copy.ipynb"]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8")
    assert result.returncode == 1
    assert result.stdout.splitlines()[-1].startswith("1 failed, ")  # that cell, and no other
    assert "Cell outputs differ" in result.stdout
    assert altered.strip() in result.stdout
