"""`sl.read` on workbooks, written here by openpyxl and then edited as XML."""

import datetime as dt
import zipfile

import openpyxl
import pytest

import survlib as sl

pytestmark = pytest.mark.filterwarnings("error")

DATA = [["Tempo (h)", "Falha"], [2.5, True], [], ["4,5", 0]]
FORMULA = [["tempo", "evento"], [1, 1], ["=2+2", 0]]


@pytest.fixture
def workbook(tmp_path):
    def workbook(*edits, **tabs):
        book, path = openpyxl.Workbook(), tmp_path / "dados.xlsx"
        book.remove(book.active)
        for title, rows in tabs.items():
            tab = book.create_sheet(title)
            for row in rows:
                tab.append(row)
        book.save(path)
        with zipfile.ZipFile(path) as archive:
            parts = {name: archive.read(name) for name in archive.namelist()}
        for old, new in edits:
            [name] = [name for name, part in parts.items() if old.encode() in part]
            parts[name] = parts[name].replace(old.encode(), new.encode())
        with zipfile.ZipFile(path, "w") as archive:
            for name, part in parts.items():
                archive.writestr(name, part)
        return path

    return workbook


def test_the_one_sheet_with_times_is_found(workbook):
    data = sl.read(workbook(Notas=[["Leia-me"]], Vazia=[], Dados=DATA))
    assert (data.time.tolist(), data.event.tolist(), data.unit) == ([2.5, 4.5], [1, 0], "horas")


def test_of_two_sheets_one_must_be_named(workbook):
    path = workbook(A=DATA, Março=DATA[:2])
    with pytest.raises(sl.DataError, match=r"'A', 'Março'.*sheet="):
        sl.read(path)
    with pytest.raises(sl.DataError, match="Não há aba 'B'"):
        sl.read(path, sheet="B")
    assert len(sl.read(path, sheet="marco")) == 1


@pytest.mark.parametrize("cell", [None, "#DIV/0!", True, dt.datetime(2021, 5, 2), dt.time(2, 30)])
def test_a_bad_cell_is_named_by_the_row_of_the_sheet(workbook, cell):
    with pytest.raises(sl.DataError, match="Linha 6, coluna 'Tempo"):
        sl.read(workbook(A=[*DATA, [1, 1], [cell, 1]]))


def test_a_formula_needs_a_saved_value(workbook):
    with pytest.raises(sl.DataError, match=r"Linha 3, coluna 'tempo'.*fórmula"):
        sl.read(workbook(A=FORMULA))
    assert sl.read(workbook(("2+2</f>", "2+2</f><v>4</v>"), A=FORMULA)).time.tolist() == [1, 4]


def test_groups_are_text(workbook):
    rows = [["t", "evento", "g"], [1, 1, "007"], [2, 1, 7], [3, 1, "NA"], [4, 1, "7"]]
    assert list(sl.read(workbook(A=rows), group="g", missing=[]).group) == ["007", "7", "NA", "7"]


@pytest.mark.parametrize("declared", ["A1:XFD1048576", "A1:A1"])
def test_the_declared_size_is_ignored(workbook, declared):
    assert len(sl.read(workbook(('ref="A1:B4"', f'ref="{declared}"'), A=DATA))) == 2


def test_a_far_cell_counts_only_if_it_is_filled(workbook):
    far = '<row r="1048576"><c r="XFD1048576">{}</c></row></sheetData>'
    assert len(sl.read(workbook(("</sheetData>", far.format("")), A=DATA))) == 2
    with pytest.raises(sl.DataError, match="Linha 1048576"):
        sl.read(workbook(("</sheetData>", far.format("<v>1</v>")), A=DATA))


def test_a_workbook_that_unpacks_to_too_much(workbook):
    path = workbook(A=DATA)
    with (
        zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("xl/media/image.bmp", "w") as part,
    ):
        for _ in range(200):
            part.write(bytes(1_000_000))
    with pytest.raises(sl.DataError, match="200 MB"):
        sl.read(path)


@pytest.mark.parametrize(("part", "mention"), [("mimetype", r"\.ods"), ("dados.csv", r"\.zip")])
def test_other_archives(tmp_path, part, mention):
    with zipfile.ZipFile(tmp_path / "dados", "w") as archive:
        archive.writestr(part, "")
    with pytest.raises(sl.DataError, match=mention):
        sl.read(tmp_path / "dados")


def test_empty_and_damaged_workbooks(workbook):
    with pytest.raises(sl.DataError, match="vazia"):
        sl.read(workbook(A=[]))
    with pytest.raises(sl.DataError, match="danificado"):
        sl.read(path := workbook(("</sheetData>", ""), A=DATA))
    path.write_bytes(path.read_bytes()[:500])
    with pytest.raises(sl.DataError, match="danificado"):
        sl.read(path)
