"""The files of other programs, through the libraries of the optional extra `formats`.

They are read in a process of their own, `foreign_script`. A compiled library may crash on a damaged
file, or unfold a small one into gigabytes, and that must not take the student's notebook with it.
"""

from __future__ import annotations

import os
import pickle
import subprocess
import sys
from functools import partial
from pathlib import Path

import pandas as pd

from survlib.core.environment import IN_BROWSER
from survlib.core.errors import DataError
from survlib.reading.cells.foreign_script import NO_MEMORY, Frame, Tab
from survlib.reading.cells.grid import FrameGrid, Grid, Row, RowGrid
from survlib.reading.files import LIMIT, SAVE_AS, TOO_BIG
from survlib.reading.words import tidy

_FORMATS = {
    ".xls": ("do Excel antigo", "python_calamine"),
    ".ods": ("do LibreOffice", "python_calamine"),
    ".sav": ("do SPSS", "pyreadstat"),
    ".dta": ("do Stata", "pyreadstat"),
    ".rda": ("do R", "rdata"),
    ".rds": ("do R", "rdata"),
}
_SECONDS = 300


def foreign_grids(raw: bytes, kind: str) -> list[Grid]:
    program, library = _FORMATS[kind]
    if IN_BROWSER:
        raise DataError(
            f"O arquivo é {program} ({kind}), e no navegador sl.read não lê esse formato. {SAVE_AS}"
        )
    try:
        __import__(library)
    except ImportError:
        raise DataError(
            f"O arquivo é {program} ({kind}), e a leitura dele pede o extra survlib[formats]. "
            "Instale as bibliotecas desse extra, em uma célula do Jupyter:\n"
            f"    %pip install python-calamine pyreadstat rdata\nHá outro caminho. {SAVE_AS}"
        ) from None
    tables = _run_script(raw, kind)
    if tables is None:
        raise DataError(
            f"O arquivo parece ser {program} ({kind}), mas está danificado, tem senha ou ocupa "
            f"mais de 200 MB depois de aberto. {SAVE_AS}"
        )
    if not tables:
        raise DataError(f"O arquivo é {program} ({kind}), mas não traz nenhuma tabela de dados.")
    if kind in (".xls", ".ods"):
        return [_from_tab(Tab(*table)) for table in tables]
    return [_from_frame(Frame(*table)) for table in tables]


def _run_script(raw: bytes, kind: str) -> list[tuple] | None:  # type: ignore[type-arg]
    script = Path(__file__).with_name("foreign_script.py")
    command = [sys.executable, "-P", str(script), kind, str(LIMIT)]
    environment = {"PYTHONPATH": os.pathsep.join(filter(None, sys.path)), "OMP_NUM_THREADS": "1"}
    try:
        result = subprocess.run(
            command, input=raw, capture_output=True, timeout=_SECONDS, env=os.environ | environment
        )
    except subprocess.TimeoutExpired:
        return None
    if result.returncode == NO_MEMORY:
        raise DataError(
            f"Depois de aberto, o arquivo é grande demais, ou está danificado: {TOO_BIG}"
        )
    return pickle.loads(result.stdout) if result.returncode == 0 else None


def _from_tab(tab: Tab) -> Grid:
    rows = [Row(line, cells) for line, cells in tab.rows]
    return RowGrid(partial(iter, rows), tab.title, tab.is_hidden)


def _from_frame(table: Frame) -> Grid:
    """A value that has a label gives way to it, and the labels keep the order of their codes."""
    frame, codes = pd.DataFrame(table.columns), {}
    for position, name in enumerate(frame):
        labels = {code: text for code, text in table.labels.get(name, {}).items() if text.strip()}
        values = frame[name].dropna().drop_duplicates().sort_values() if labels else []
        if any(value in labels for value in values):
            shown = {value: tidy(labels.get(value, value)) for value in values}
            frame[name] = pd.Categorical(frame[name].map(shown), [*dict.fromkeys(shown.values())])
            codes[position] = {label: value for value, label in shown.items() if value in labels}
    grid = FrameGrid(frame, table.title)
    grid.codes = codes
    return grid
