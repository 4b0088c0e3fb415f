"""Whatever happened before it, a build gives the site that a clean one gives."""

import shutil
import sys

import pytest
from installing import run
from PIL import Image
from support import ROOT

PLOT = "import matplotlib.pyplot as plt\nplt.plot({})\nplt.show()"
TEXT_NOTEBOOK = """\
---
file_format: mystnb
kernelspec: {name: python3, display_name: Python}
---
# Em texto

```{code-cell}
print(open("dados.csv").read() * 2)
```
"""


@pytest.fixture
def book(small_book):
    small_book.notebook("chapters/um.ipynb", "# Um\n\nVeja [](dois.md).", "print(6 * 7)")
    small_book.write("chapters/dois.md", "# Dois\n")
    small_book.contents("chapters/um", "chapters/dois")
    return small_book


def test_edits_to_prose_run_nothing_and_reach_every_page(book):
    book.write("chapters/dois.md", "# Dois\n\n(alvo)=\n## Seção\n\n```{include} trecho.md\n```\n")
    book.write("chapters/trecho.md", "Antigo.\n")
    book.write("chapters/index.md", "# Capa\n\n{ref}`alvo`\n")
    assert "1 to run, 0 unchanged" in book.build()
    first = book.files()
    assert "0 to run, 1 unchanged.\nPages: 0 to read" in book.build()
    assert book.differences(first) == []

    book.write("chapters/trecho.md", "Recente.\n")
    book.write("chapters/_static/book.css", "p { color: red }")
    assert "0 to run, 1 unchanged.\nPages: 1 to read" in book.build()
    assert "Recente." in book.page("chapters/dois")

    book.write("chapters/dois.md", "# Renomeado\n")
    book.notebook("chapters/um.ipynb", "# Um\n\n(alvo)=\n## Mudou de lugar", "print(6 * 7)")
    assert "0 to run, 1 unchanged.\nPages: 2 to read" in book.build()
    assert "Renomeado" in book.page("chapters/index") and "42" in book.page("chapters/um")
    assert "um.html#alvo" in book.page("chapters/index")
    assert b"Renomeado" in book.files()["html/searchindex.js"]
    book.assert_equals_a_clean_build()


def test_contents_settings_and_removed_pages(book):
    book.write("chapters/tres.md", "# Efêmero\n")
    book.contents("chapters/um", "chapters/dois", "chapters/tres")
    book.build()
    book.contents("chapters/dois", "chapters/um")
    book.settings["title"] = "Outro curso"
    book.configure()
    assert "0 to run" in book.build()
    assert "Capítulo 2" in book.page("chapters/um") and "Outro curso" in book.page("chapters/um")
    assert not any("Efêmero".encode() in content for content in book.files().values())
    book.assert_equals_a_clean_build()


def test_old_figures_go_and_images_of_one_name_do_not_swap(book):
    for folder, colour in (("a", "red"), ("b", "blue")):
        (book.folder / folder).mkdir()
        Image.new("RGB", (1, 1), colour).save(book.folder / folder / "foto.png")
    book.notebook("chapters/um.ipynb", "# Um\n\n![b](../b/foto.png)", PLOT.format([1, 2]))
    book.build()
    book.write("chapters/dois.md", "# Dois\n\n![a](../a/foto.png)\n")
    book.notebook("chapters/um.ipynb", "# Um\n\n![b](../b/foto.png)", PLOT.format([2, 1]))
    book.write("chapters/index.md", "# Capa\n\n![b](../b/foto.png)\n")
    book.build()
    assert len(list(book.site.glob("_images/*"))) == 3
    book.assert_equals_a_clean_build()


@pytest.mark.parametrize("slip", ["(outro)=\n# Dois\n", "(alvo)=\n# Dois\n\n```{nada}\n```\n"])
def test_a_warning_fails_every_build_until_it_is_mended(book, slip):
    """One is found in resolving a page that has not changed, and the other in reading."""
    book.write("chapters/index.md", "# Capa\n\n{ref}`alvo`\n")
    book.write("chapters/dois.md", "(alvo)=\n# Dois\n")
    book.build()
    good = book.files()
    book.write("chapters/dois.md", slip)
    for _ in range(2):
        assert "WARNING" in book.build(status=1)
        assert not book.site.exists()
    book.write("chapters/dois.md", "(alvo)=\n# Dois\n")
    assert "0 to run" in book.build()
    assert book.differences(good) == []


def test_a_failure_is_named_and_the_other_notebooks_are_kept(book):
    book.notebook("chapters/mau.ipynb", "# Mau", "x = 0", "razao = 1 / x")
    book.contents("chapters/mau", "chapters/um", "chapters/dois")
    for counts in ("2 to run, 0 unchanged", "1 to run, 1 unchanged"):
        printed = book.build(status=1)
        assert counts in printed and "\x1b" not in printed
        assert "chapters/mau.ipynb failed in code cell 2: ZeroDivisionError" in printed
        assert "| razao = 1 / x" in printed
    book.write("chapters/mau.ipynb", "{")
    assert "mau.ipynb as a notebook" in book.build(status=1)


def test_a_change_of_data_reaches_notebooks_in_either_format(book):
    book.notebook("chapters/um.ipynb", "# Um", "print(open('dados.csv').read() * 3)")
    book.write("chapters/dois.md", TEXT_NOTEBOOK)
    for word in ("ab", "cd"):
        book.write("chapters/dados.csv", word)
        assert "2 to run" in book.build()
        assert word * 3 in book.page("chapters/um") and word * 2 in book.page("chapters/dois")
    assert "0 to run" in book.build()


def test_a_notebook_runs_again_when_another_rewrites_what_it_reads(book):
    book.write("chapters/dois.md", TEXT_NOTEBOOK)
    book.contents("chapters/a", "chapters/dois")
    for word in ("ab", "cd"):
        write = f"import pathlib\npathlib.Path('dados.csv').write_text({word!r})"
        book.notebook("chapters/a.ipynb", "# A", write)
        book.build("--jobs", "1")
        assert word * 2 in book.page("chapters/dois")


def test_a_change_of_the_library_or_its_data_runs_and_reads_everything(book, tmp_path, monkeypatch):
    library = tmp_path / "library"
    for name in ("survlib", "data"):
        shutil.copytree(ROOT / name, library / name)
    monkeypatch.setenv("PYTHONPATH", str(library))
    book.build()
    for name in ("survlib/explore/engine/explorer.css", "data/aarset.csv"):
        with (library / name).open("ab") as file:
            file.write(b"\n")
        printed = book.build()
        assert "1 to run, 0 unchanged" in printed and "Pages: 3 to read" in printed


def test_no_trace_of_a_solution_outlives_the_switch(book):
    solution = (f"print('zqzq' + 'secret')\n{PLOT.format([1, 2])}", "solution")
    book.notebook("exercises/solutions/lista.ipynb", "# Lista", "1", solution)
    book.contents("exercises/solutions/lista")
    book.build()
    whole = book.files()
    assert len(list(book.site.glob("_images/*"))) == 1
    assert "zqzqsecret" in book.page("exercises/solutions/lista")
    book.build("--no-solutions")
    hidden = book.files()
    assert not any(b"zqzq" in content or "_images" in name for name, content in hidden.items())
    assert "0 to run" in book.build()
    assert book.differences(whole) == []
    book.build("--no-solutions", "--clean")
    assert book.differences(hidden) == []


def test_links_follow_the_environment_and_run_nothing(book, monkeypatch):
    book.write("pyproject.toml", "")
    book.write("survlib/__init__.py", "")
    book.build()
    plain = book.files()
    with monkeypatch.context() as published:
        published.setenv("GITHUB_REPOSITORY", "ana/curso")
        published.setenv("SURVLIB_WITH_PDF", "1")  # as --pdf does
        assert "0 to run" in book.build()
        assert all(text in book.page("chapters/um") for text in ("Colab", "ana/curso", "livro.pdf"))
        assert "colab/chapters/um.ipynb" in book.files()
    (book.site / "livro.pdf").touch()
    book.build()
    assert book.differences(plain) == []


def test_damage_anywhere_in_the_cache_only_costs_time(book):
    book.notebook("chapters/um.ipynb", "# Um", PLOT.format([1, 2]))
    book.build()
    good = book.files()
    for pattern in ("*.doctree", "*.png", "*.*"):
        files = [path for path in (book.folder / "_build/.cache").rglob(pattern) if path.is_file()]
        assert files
        for path in files:
            path.write_bytes(path.read_bytes()[:100])
        book.build()
        assert book.differences(good) == [], pattern


def test_settings_and_tags_mean_what_they_do_to_jupyter_book(book):
    """Its own command, which runs the notebooks its own way, gives the very same site."""
    tagged = [("1 / 0", "raises-exception"), ("1 / 0", "skip-execution"), "", PLOT.format([1, 2])]
    glue = "from myst_nb import glue\nglue('n', 6 * 7)"
    explorer = "import survlib as sl\nsl.explore.weights()"
    book.notebook("chapters/um.ipynb", "# Um\n\n{glue}`n`", *tagged, glue, explorer)
    book.notebook("chapters/excluido.ipynb", "# Excluído", "1 / 0")
    book.notebook("chapters/off.ipynb", "# Off", "1 / 0", mystnb={"execution_mode": "off"})
    book.notebook("chapters/livre.ipynb", "# Livre", "1 / 0", execution={"allow_errors": True})
    book.contents(*(f"chapters/{name}" for name in ("um", "excluido", "off", "livre")))
    book.configure(exclude_patterns=["excl*"])
    assert "2 to run" in book.build()
    ours = book.files()
    shutil.rmtree(book.folder / "_build")
    command = "from jupyter_book.cli.main import main; main()"
    run(sys.executable, "-c", command, "build", ".", "-W", cwd=book.folder)
    assert book.differences(ours) == []


def test_the_books_own_execute_settings(book):
    book.notebook("chapters/um.ipynb", "# Um", "import time; time.sleep(3)", "1 / 0")
    book.configure(timeout=1)
    assert "code cell 1: it took too long" in book.build(status=1)
    book.configure(timeout=-1, allow_errors=True, run_in_temp=True)
    book.build()
    assert "ZeroDivisionError" in book.page("chapters/um")
    book.configure(execute_notebooks="off")
    assert "Notebooks" not in book.build()
    assert "ZeroDivisionError" not in book.page("chapters/um")


def test_a_local_extension_is_followed(book):
    book.settings["sphinx"]["local_extensions"] = {"meu": "_ext"}
    book.configure()
    for word in ("Primeiro", "Segundo"):
        edit = f"lambda app, page, text: text.__setitem__(0, text[0].replace('Dois', {word!r}))"
        book.write("_ext/meu.py", f"def setup(app):\n    app.connect('source-read', {edit})\n")
        book.build()
        assert word in book.page("chapters/dois")
