"""`Table.save` writes what the screen shows, and text stays text in every format."""

import csv
import errno
import io
import re
import shutil
import subprocess
from html.parser import HTMLParser
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from markdown_it import MarkdownIt
from openpyxl.utils.escape import unescape

import survlib as sl
from survlib.core.cells import Cell, Grid
from survlib.core.labels import COLUMNS, PARAMETERS
from survlib.core.saving import spreadsheets
from survlib.core.saving.files import FORMATS

RATIOS = sl.Table(
    {"estimate": [-0.123456, np.nan], "events": [-3, 12], "pvalue": [3e-9, np.inf]},
    index=pd.Index(["idade", "estágio"], name="term"),
)
SHOWN = [
    ["Termo", "Estimativa", "Eventos", "Valor-p"],
    ["idade", "-0.1235", "-3", "3.00e-09"],
    ["estágio", "—", "12", "∞"],
]
SIGNS = [*"=+-@'\"\\|*_`<>&$#%{}[]~^;,.!/ \t\r\n07aãμ−", "_x0041_", "&lt;", "<b>", "#N/A"]
CHARACTERS = st.integers(0, 0x1FFFF).map(chr)  # st.characters takes seconds to start
CONTROLS = st.sampled_from([*map(chr, range(32)), "\ud800", "\ufffe", "\uffff"])


def lists_of_text(characters):
    text = st.lists(st.sampled_from(SIGNS) | characters).map("".join).filter(str.strip)
    return st.lists(text, min_size=1, max_size=8)


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.rows, self.is_in_cell = [], False
        self.feed(text)

    def handle_starttag(self, tag, attrs):
        if self.is_in_cell:
            self.handle_data("\n" if tag == "br" else f"(a stray {tag})")
        elif tag == "tr":
            self.rows.append([])
        elif tag in ("td", "th"):
            self.rows[-1].append("")
            self.is_in_cell = True

    def handle_endtag(self, tag):
        self.is_in_cell &= tag not in ("td", "th")

    def handle_data(self, data):
        if self.is_in_cell:
            self.rows[-1][-1] += data


def read_csv(content):
    return list(csv.reader(io.StringIO(content.decode("utf-8-sig"), newline=""), delimiter=";"))


def read_xlsx(content):
    return list(openpyxl.load_workbook(io.BytesIO(content)).active.rows)


def read_html(content):
    return Page(content.decode()).rows


def read_markdown(content):
    return Page(MarkdownIt().enable(["table", "strikethrough"]).render(content.decode())).rows


def grid_of(texts):
    """The texts as headers, and again as a row."""
    cells = [Cell(text) for text in texts]
    return Grid(cells, [cells])


@pytest.fixture
def saved(tmp_path):
    def content(table, extension):
        table.save(tmp_path / f"t{extension}", overwrite=True)
        return (tmp_path / f"t{extension}").read_bytes()

    return content


def test_markdown_and_html_hold_what_is_shown(saved):
    assert [line.split() for line in repr(RATIOS).splitlines()] == SHOWN
    assert read_markdown(saved(RATIOS, ".md")) == SHOWN
    assert read_html(saved(RATIOS, ".HTML")) == SHOWN


def test_the_csv_is_that_of_a_brazilian_excel(saved):
    assert saved(RATIOS, ".csv").decode() == (
        "\ufeffTermo;Estimativa;Eventos;Valor-p\r\nidade;-0,1235;-3;3,00e-09\r\nestágio;—;12;∞\r\n"
    )


def test_a_workbook_holds_numbers_with_the_format_shown(saved):
    header, first, second = read_xlsx(saved(RATIOS, ".xlsx"))
    assert [cell.value for cell in header] == SHOWN[0]
    assert [cell.value for cell in first] == ["idade", -0.123456, -3, 3e-9]
    assert [cell.number_format for cell in first] == ["@", "0.0000", "0", "0.00E+00"]
    assert [cell.value for cell in second] == ["estágio", "—", 12, "∞"]


def test_latex(saved):
    assert saved(RATIOS, ".tex").decode().splitlines() == [
        r"\begin{tabular}{lrrr}",
        r"\hline",
        r"Termo & Estimativa & Eventos & Valor-p \\",
        r"\hline",
        r"idade & $-$0.1235 & $-$3 & 3.00e-09 \\",
        r"estágio & ---{} & 12 & $\infty$ \\",
        r"\hline",
        r"\end{tabular}",
    ]


@pytest.mark.parametrize(
    ("table", "rows"),
    [
        (RATIOS[["estimate"]][:1].round(2), [["Termo", "Estimativa"], ["idade", "-0,1200"]]),
        (RATIOS[["events"]].T, [["", "idade", "estágio"], ["Eventos", "-3", "12"]]),
        (RATIOS[["events"]][:0], [["Termo", "Eventos"]]),
        (
            sl.Table({"group": ["a"], "time": [1.5], "x": [None]}).set_index(["group", "time"]),
            [["Grupo", "Tempo", "x"], ["a", "1,5", "—"]],
        ),
        (sl.Table({("time", "mean"): [2], ("x", ""): [3]}), [["Tempo / Média", "x"], ["2", "3"]]),
        (sl.Table({0.95: [10**17]}), [["0,95"], ["'100000000000000000"]]),
    ],
)
def test_tables_of_other_shapes(saved, table, rows):
    assert read_csv(saved(table, ".csv")) == rows


def test_a_long_table_keeps_every_row(saved):
    table, times = sl.Table({"time": np.arange(100.0)}), [str(t) for t in range(100)]
    assert [text for (text,) in read_csv(saved(table, ".csv"))[1:]] == times
    latex = saved(table, ".tex").decode()
    assert re.findall(r"^\d+", latex, re.MULTILINE) == times
    assert latex.count(r"\begin{tabular}") == 3, "one would run off the page"


def test_the_csv_marks_only_the_text_that_excel_would_change():
    changed = ["=1+1", "+", "-∞", "@a", "\ta", "\ra", " =1", "007", "1-2", "1/2", "1.500", "1e5"]
    changed += ["10%", "12:30", "SET2", "2-mar", "2020-01-31"]
    kept = ["1", "40", "a-b", "12 (40%)", "7 kV", "marcador 2", 'a;"b"', "(0; 3]"]
    header, _ = read_csv(FORMATS[".csv"](grid_of(changed + kept)))
    assert header == [f"'{text}" for text in changed] + kept


@given(lists_of_text(CHARACTERS | CONTROLS))
def test_any_text_comes_back_from_a_workbook(texts):
    for row in read_xlsx(FORMATS[".xlsx"](grid_of(texts))):
        # openpyxl 3.1.0 writes an empty text as an empty cell.
        assert all(cell.data_type == "s" for cell in row if cell.value is not None)
        assert [unescape(cell.value or "") for cell in row] == texts


@given(lists_of_text(CHARACTERS.filter(str.isprintable)))
def test_any_text_comes_back_from_the_text_formats(texts):
    grid, lines = grid_of(texts), [re.sub(r"\r\n?", "\n", text) for text in texts]
    for row in read_csv(FORMATS[".csv"](grid)):
        assert all(field in (text, f"'{text}") for field, text in zip(row, texts, strict=True))
        assert not any(field.startswith(tuple("=+-@\t\r")) for field in row)
    assert read_html(FORMATS[".html"](grid)) == [lines] * 2
    assert read_markdown(FORMATS[".md"](grid)) == [[line.strip(" \t") for line in lines]] * 2


@pytest.mark.parametrize("extension", [".csv", ".md", ".html"])
def test_a_text_file_holds_no_control_characters(extension):
    assert "a���b" in FORMATS[extension](grid_of(["a\x00\x1b\ud800b"])).decode()


@pytest.mark.parametrize(
    ("text", "latex"),
    [
        ("50% & $x_1$", r"50\% \& \$x\_1\$"),
        (r"\input{a}", r"\textbackslash{}input\{a\}"),
        ("[a]--b", "{[}a]-{}-b"),
        ("ΔAIC, λ ≥ χ²", r"$\Delta$AIC, $\lambda$ $\geq$ $\chi$\textsuperscript{2}"),
        ("a\nb", r"\shortstack[l]{\strut a\\\strut b}"),
        ("ac\u0327a\u0303o 中", "ação {[}U+4E2D]"),
    ],
)
def test_text_in_latex(text, latex):
    assert FORMATS[".tex"](grid_of([text])).decode().splitlines()[2] == rf"{latex} \\"


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_pdflatex_compiles_any_character(tmp_path):
    codes = [*range(0x530), *range(0x1D00, 0x2300), 0xD800, 0xFB01, 0xFF04, 0x1F600]
    texts = [*map(chr, codes), *COLUMNS.values(), *PARAMETERS.values(), "\n\n[a]\n*"]
    sl.Table({"x": texts}, dtype=object).save(tmp_path / "t.tex")
    (tmp_path / "main.tex").write_text(
        r"\documentclass{article}\begin{document}\input{t}\end{document}", encoding="utf-8"
    )
    command = ["pdflatex", "-interaction=nonstopmode", "main.tex"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, check=False)
    assert run.returncode == 0, run.stdout.decode(errors="replace")[-3000:]
    assert b"Missing character" not in (tmp_path / "main.log").read_bytes()


def test_a_file_is_replaced_only_on_request(tmp_path):
    path = tmp_path / "t.md"
    path.write_bytes(b"mine")
    with pytest.raises(sl.DataError, match=r"já existe.*overwrite=True"):
        RATIOS.save(path)
    with pytest.raises(sl.DataError, match="True ou False"):
        RATIOS.save(path, overwrite="não")
    assert path.read_bytes() == b"mine"
    RATIOS.save(str(path), overwrite=True)
    assert read_markdown(path.read_bytes()) == SHOWN
    assert list(tmp_path.iterdir()) == [path]


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("t.docx", r"\.xlsx, \.csv, \.tex, \.md, \.html"),
        ("t", "extensões"),
        ("nova/t.csv", 'nova" não existe'),
        ("curso\tabela.csv", "separe as pastas com /"),
        (None, "nome do arquivo"),
    ],
)
def test_a_name_that_will_not_do(name, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(sl.DataError, match=message):
        RATIOS.save(name)
    assert list(tmp_path.iterdir()) == []


def test_a_locked_file_stays_as_it_was(tmp_path, monkeypatch):
    def refuse(*_):
        raise PermissionError(errno.EACCES, "in use")

    path = tmp_path / "t.csv"
    path.write_bytes(b"mine")
    monkeypatch.setattr(Path, "replace", refuse)
    with pytest.raises(sl.DataError, match="aberto em outro programa"):
        RATIOS.save(path, overwrite=True)
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [b"mine"]


def test_a_full_disk_leaves_no_part_of_a_file(tmp_path, monkeypatch):
    class Full(io.FileIO):
        def write(self, content):
            super().write(content[:5])
            raise OSError(errno.ENOSPC, "full")

    monkeypatch.setattr(Path, "open", lambda path, mode: Full(path, mode))
    with pytest.raises(sl.DataError, match="disco está cheio"):
        RATIOS.save(tmp_path / "t.csv")
    assert list(tmp_path.iterdir()) == []


def test_what_a_workbook_cannot_hold_is_refused_and_not_cut(saved, monkeypatch):
    with pytest.raises(sl.DataError, match="longo demais"):
        saved(sl.Table({"x": ["a" * 40_000]}), ".xlsx")
    monkeypatch.setattr(spreadsheets, "_MOST_ROWS", 2)
    with pytest.raises(sl.DataError, match="grande demais"):
        saved(RATIOS, ".xlsx")
