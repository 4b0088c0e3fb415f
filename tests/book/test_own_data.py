"""The appendix "Seus dados" has two blocks of code that the page shows but does not run."""

import re

import matplotlib
import openpyxl
import pandas as pd
import pytest
from support import ROOT, read_notebook

import survlib as sl

PAGE = read_notebook(ROOT / "chapters" / "seus-dados.ipynb")
SAVING, SCRIPT = re.findall(r"```python\n(.*?)```", "".join(c.source for c in PAGE.cells), re.S)


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with matplotlib.rc_context():
        yield


def test_the_tables_and_figures_are_saved(tmp_path):
    data = sl.load("larynx").by("stage")
    exec(SAVING, {"sl": sl, "dados": data, "modelo": sl.cox(data, "age + group")})
    assert sorted(path.suffix for path in tmp_path.iterdir()) == [".png", ".png", ".xlsx", ".xlsx"]


@pytest.mark.filterwarnings("ignore:FigureCanvasAgg is non-interactive")
def test_the_script_to_copy_runs():
    veteran = sl.load("veteran").to_frame()
    columns = {"time": "tempo", "event": "status", "group": "grupo", "age": "idade"}
    table = pd.DataFrame(veteran).rename(columns=columns).assign(sexo=(["F", "M"] * 69)[:137])
    table.loc[3, "idade"] = 999
    table.to_excel("dados.xlsx", index=False)
    names = {}
    exec(SCRIPT, names)
    assert len(names["modelo"].data) == 136
    rows = openpyxl.load_workbook("tabela.xlsx").active.values
    assert [row[0] for row in rows] == ["Variável", "grupo", "grupo", "idade", "sexo", "sexo"]
