"""The files of other programs. `inputs/formats.R` wrote those in `inputs/formats`."""

import gzip
import sys
import zipfile
from math import nan
from pathlib import Path

import pandas as pd
import pytest
from readings import refused, rows

import survlib as sl
from survlib.reading import files
from survlib.reading.cells import foreign

pytestmark = [pytest.mark.filterwarnings("error"), pytest.mark.slow]  # a process for each reading

INPUTS = Path(__file__).parent / "inputs"
EACH = [INPUTS / "pitfalls" / f"pacientes.{kind}" for kind in ("xls", "ods", "sav", "dta", "rda")]
EACH_KIND = pytest.mark.parametrize("path", EACH, ids=lambda path: path.suffix)


@pytest.mark.parametrize(
    "name", ["labels.sav", "packed.sav", "labels.dta", "old.dta", "labels.rds", "several.rda"]
)
def test_dates_and_value_labels(name):
    data = sl.read(
        INPUTS / "formats" / name,
        start="inicio",
        end="fim",
        event="vivo",
        event_value=1,  # the code of "Não", though "Sim" is another spelling of 1
        covariates=["cidade", "dose", "idade", "dor"],
    )
    assert rows(data) == ([5, 8, 12, 20], [1, 0, 1, 1])
    expected = {
        "cidade": ["São Paulo", "Belém", nan, "Belém"],
        "dose": pd.Categorical(["alta", "baixa", nan, "alta"], ["baixa", "alta"]),
        "idade": [45, nan, 60, 52],
        "dor": [1, 2, 3, 5],
    }
    pd.testing.assert_frame_equal(data.covariates, pd.DataFrame(expected))


def test_a_label_or_its_code_may_be_named():
    path, options = INPUTS / "formats" / "labels.sav", {"event": "vivo", "covariates": "dose"}
    data = sl.read(path, **options, event_value="não", missing={"dose": 2})
    assert rows(data)[1] == [1, 0, 1, 1]
    assert data.covariates["dose"].dropna().tolist() == ["baixa"]


def test_a_code_whose_label_is_a_censoring_gets_a_warning(tmp_path):
    frame, labels = pd.DataFrame({"t": [5, 8], "status": [0, 1]}), {0: "Óbito", 1: "Vivo"}
    frame.to_stata(tmp_path / "dados.dta", write_index=False, value_labels={"status": labels})
    with pytest.warns(sl.SurvlibWarning, match="li 'Vivo' como o evento"):
        sl.read(tmp_path / "dados.dta", event_value=1)


def test_groups_keep_the_order_of_their_codes():
    data = sl.read(INPUTS / "formats" / "labels.dta", event=None, group="dor")
    assert data.groups == ["nenhuma", "2", "3", "máxima"]


def test_of_two_tables_one_must_be_named():
    path = INPUTS / "formats" / "several.rda"
    refused(["'patients', 'other'", 'sheet="other"'], sl.read, path)
    assert rows(sl.read(path, sheet="other")) == ([1, 2], [1, 0])


@EACH_KIND
def test_without_the_extra_the_message_names_it(path, monkeypatch):
    for library in ("python_calamine", "pyreadstat", "rdata"):
        monkeypatch.setitem(sys.modules, library, None)
    refused(["survlib[formats]", path.suffix, ".xlsx"], sl.read, path)


@EACH_KIND
def test_in_a_browser_the_message_asks_for_another_format(path, monkeypatch):
    monkeypatch.setattr(foreign, "IN_BROWSER", True)
    refused(["navegador", path.suffix, ".xlsx", "CSV"], sl.read, path)


@EACH_KIND
@pytest.mark.parametrize("lost", [0.5, 0.02])
def test_a_file_that_was_cut_short(path, lost, save):
    raw = path.read_bytes()
    refused(["danificado"], sl.read, save(raw[: -int(lost * len(raw))]))


@EACH_KIND
def test_the_limit_is_on_what_the_file_becomes(path, monkeypatch):
    monkeypatch.setattr(foreign, "LIMIT", 50)
    refused(["200 MB"], sl.read, path)


def test_a_packed_file_is_unpacked_only_up_to_the_limit(save, monkeypatch):
    path = save(gzip.compress(b"tempo\n" + b"5+\n" * 1000))
    assert len(sl.read(path)) == 1000
    monkeypatch.setattr(files, "LIMIT", 1000)
    refused(["Descompactado", "200 MB"], sl.read, path)


def edited_ods(folder, old, new):
    with zipfile.ZipFile(EACH[1]) as source, zipfile.ZipFile(folder / "dados.ods", "w") as copy:
        assert old in source.read("content.xml").decode()
        for name in source.namelist():
            copy.writestr(name, source.read(name).replace(old.encode(), new.encode(), 1))
    return folder / "dados.ods"


def test_a_few_bytes_that_declare_a_billion_cells(tmp_path):
    cell = '<table:table-cell table:number-columns-repeated="1000" office:value-type="float" '
    row = f'<table:table-row table:number-rows-repeated="1000000">{cell}office:value="1"/>'
    path = edited_ods(tmp_path, "</table:table>", f"{row}</table:table-row></table:table>")
    refused(["200 MB"], sl.read, path)


def test_a_line_is_the_sheets_own(tmp_path):
    empty = '<table:table-row table:number-rows-repeated="3"><table:table-cell/></table:table-row>'
    path = edited_ods(tmp_path, "<table:table-row", f"{empty}<table:table-row")
    assert "da linha 5 à 8" in repr(sl.read(path))
