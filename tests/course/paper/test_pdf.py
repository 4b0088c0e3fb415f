import os
import sys

import nbformat
import pytest
import yaml
from bs4 import BeautifulSoup
from installing import run
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from pypdf import PdfReader
from support import ROOT

from survlib.course.cli import main
from survlib.course.paper import browsers, pdf, single_page

FRONT = """\
# Riscos \\<b\\> "e" curvas

Veja o [resumo da lista](exercises/solutions/lista.ipynb#resumo) e os [dados](dados.csv).

## Resumo

$$\\frac{a}{b}$$

**1.** Primeira?

:::{dropdown} Resposta
Estava dobrada.
:::

**2.** Segunda?

:::{dropdown} Resposta
Também.
:::
"""
WIDE = "|{}|\n|{}".format("|".join(f"coluna{n}" for n in range(24)), "-|" * 24)


def write_book(folder):
    config = yaml.safe_load((ROOT / "_config.yml").read_text(encoding="utf-8"))
    for key in ("html_static_path", "html_favicon"):
        config["sphinx"]["config"].pop(key)
    (folder / "_config.yml").write_text(yaml.safe_dump(config))
    (folder / "_toc.yml").write_text(
        "{format: jb-book, root: capa, "
        "parts: [{caption: Listas, chapters: [{file: exercises/solutions/lista}]}]}"
    )
    (folder / "capa.md").write_text(FRONT, encoding="utf-8")
    (folder / "dados.csv").write_text("1\n")
    cells = [
        new_markdown_cell("# Lista única"),
        new_code_cell(
            "import survlib as sl\nsl.explore.kaplan_meier_steps()",
            metadata={"tags": ["hide-input"]},
        ),
        new_code_cell(f"# {'comprida ' * 30}fimdalinha"),
        new_markdown_cell(WIDE),
        new_markdown_cell("Segredo.", metadata={"tags": ["solution"]}),
        new_markdown_cell("Enchimento.\n\n" * 30 + "## Resumo\n\nO último."),
    ]
    (folder / "exercises/solutions").mkdir(parents=True)
    nbformat.write(new_notebook(cells=cells), folder / "exercises/solutions/lista.ipynb")


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    if browsers.find() is None:
        give_up = pytest.fail if os.environ.get("SURVLIB_REQUIRE_BROWSER") else pytest.skip
        give_up("no browser: install Chromium")
    folder = tmp_path_factory.mktemp("a book, já")
    write_book(folder)
    # In a process of its own: Playwright cannot start twice, and the browser tests keep theirs.
    run(sys.executable, "-m", "survlib", "build", "--pdf", "--no-solutions", cwd=folder)
    return folder / "_build/html"


@pytest.fixture(scope="module")
def book(site):
    return PdfReader(site / "livro.pdf")


@pytest.fixture(scope="module")
def texts(book):
    return [" ".join(page.extract_text().split()) for page in book.pages]


def test_cover_contents_and_chapters_each_start_a_numbered_page(texts):
    assert len(texts) == 5
    assert texts[0].startswith("Riscos <b> “e” curvas")
    assert "Sumário" in texts[1]
    assert "Resumo 3" in texts[1] and "Lista única 4 Resumo 5" in texts[1]
    assert "Lista única" in texts[3] and "Lista única" not in texts[2]
    assert all(str(number) in texts[number - 1].split() for number in range(2, 6))


def test_the_outline_follows_parts_chapters_and_sections(book):
    def named(item):
        if isinstance(item, list):
            return list(map(named, item))
        return item.title, book.get_destination_page_number(item) + 1

    part = [("Listas", 4), [("Lista única", 4), [("Resumo", 5)]]]
    assert named(book.outline)[1:] == [[("Resumo", 3)], *part]


def test_a_link_reaches_the_other_pages_anchor_of_the_same_name_and_none_leaves(book):
    (link,) = (note.get_object() for note in book.pages[2]["/Annots"])
    assert book.get_destination_page_number(book.named_destinations[link["/Dest"]]) + 1 == 5


def test_the_answers_follow_the_last_question(texts):
    assert "Segunda? Resposta da questão 1 Estava dobrada. Resposta da questão 2 Também" in texts[2]


def test_formulas_are_typeset(texts):
    assert "a b" in texts[2] and "frac" not in texts[2]


@pytest.mark.parametrize(
    "words", ["Estava dobrada", "Eventos já contados: 2", "fimdalinha", "coluna23"]
)
def test_nothing_is_folded_or_clipped(texts, words):
    assert words in " ".join(texts)


@pytest.mark.parametrize("words", ["Segredo", "import", "o código", "Baixar", "Livro em PDF"])
def test_solutions_drawing_code_and_the_sites_controls_are_left_out(texts, words):
    assert words not in " ".join(texts)


def test_an_explorer_says_where_its_controls_work(texts):
    assert "Os controles funcionam no site" in texts[3]


def joined(folder, body):
    page = f'<article class="bd-article">{body}</article>'
    (folder / "index.html").write_text(page, encoding="utf-8")
    return BeautifulSoup(single_page.join(folder), "html.parser").article


@pytest.mark.parametrize(
    ("result", "order"),
    [
        ("<table><tr><td>3</td></tr></table>", "code printed caption 3"),
        ("3", "caption code printed 3"),
    ],
)
def test_a_caption_moves_past_the_code_only_to_meet_a_table(tmp_path, result, order):
    article = joined(
        tmp_path,
        '<p class="caption-tabela">caption</p><div class="cell"><pre>code</pre>'
        f'<div class="output">printed</div><div class="output">{result}</div></div>',
    )
    assert article.get_text(" ") == order


@pytest.mark.parametrize(("lines", "whole"), [(12, True), (13, False)])
def test_only_a_short_listing_is_kept_on_one_page(tmp_path, lines, whole):
    code = "x\n" * lines
    article = joined(tmp_path, f'<div class="highlight"><pre>{code}</pre></div>')
    assert bool(article.select(".short")) == whole


def test_labels_travel_with_their_heading_and_are_not_repeated_in_the_contents(tmp_path):
    article = joined(
        tmp_path, '<section id="s"><span id="a"></span><span id="b"></span><h2>Fim</h2></section>'
    )
    assert [label.parent.name for label in article.parent.select("#p0-a, #p0-b")] == ["h2", "h2"]


def test_the_site_links_to_the_pdf(site):
    page = (site / "exercises/solutions/lista.html").read_text(encoding="utf-8")
    assert '<a href="../../livro.pdf">Livro em PDF</a>' in page


@pytest.mark.parametrize("missing", ["Chromium, Chrome or Edge", "'pdf' extra"])
def test_a_missing_tool_is_named_before_any_build(tmp_path, monkeypatch, capsys, missing):
    write_book(tmp_path)
    monkeypatch.setattr(browsers, "find", lambda: None)
    if "extra" in missing:
        monkeypatch.setattr(pdf, "find_spec", lambda name: None)
    assert main(["build", str(tmp_path), "--pdf"]) == 1
    assert missing in capsys.readouterr().err
    assert not (tmp_path / "_build").exists()
