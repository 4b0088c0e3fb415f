import json
import re
from types import SimpleNamespace

import nbformat
import pytest
import yaml
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from support import NOTEBOOKS, ROOT

from survlib.course.cli import main
from survlib.course.site import colab, repository

HOME = repository.Repository("https://github.com", "ana/curso", "abc123")
COLAB = "https://colab.research.google.com/github/ana/curso/blob/colab-notebooks/"


@pytest.fixture(autouse=True)
def no_address(monkeypatch):
    for name in ("REPOSITORY", "SERVER_URL", "REF_NAME", "SHA"):
        monkeypatch.delenv(f"GITHUB_{name}", raising=False)


@pytest.fixture
def book(tmp_path):
    chapter = (
        "# Um\n\n[lista](../exercises/solutions/lista.ipynb), [capa](../index.md#capa), "
        "[dados](meus%20dados.csv), `[código](../index.md)`, $[a](../index.md)$."
    )
    solution = new_markdown_cell("[segredo](gabarito.csv)", metadata={"tags": ["solution"]})
    files = {
        "_config.yml": "{only_build_toc_files: true, execute: {execute_notebooks: 'off'}, "
        "sphinx: {extra_extensions: [survlib.course.extension, survlib.course.publishing], "
        "config: {myst_heading_anchors: 1}}}",
        "_toc.yml": "{format: jb-book, root: index, "
        "chapters: [{file: chapters/um}, {file: exercises/solutions/lista}]}",
        "index.md": "# Capa\n",
        "chapters/um.ipynb": [new_markdown_cell(chapter), new_code_cell("1")],
        "chapters/meus dados.csv": "1\n",
        "exercises/solutions/lista.ipynb": [new_markdown_cell("# Lista"), solution],
        "exercises/solutions/gabarito.csv": "segredo\n",
        "pyproject.toml": "",
        "survlib/__init__.py": "",
    }
    metadata = {"language_info": {"name": "python", "pygments_lexer": "ipython3"}}
    for name, content in files.items():
        if isinstance(content, list):
            content = nbformat.writes(new_notebook(cells=content, metadata=metadata))
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(content, encoding="utf-8")
    return tmp_path


def links_of(book, page):
    text = (book / f"_build/html/{page}.html").read_text(encoding="utf-8")
    row = "".join(re.findall(r'<p class="page-links">.*?</p>', text))
    return {label: url for url, label in re.findall(r'href="(.*?)">(.*?)<', row)}


def test_links_and_copies_exist_only_while_the_address_is_known(book, monkeypatch):
    monkeypatch.setenv("GITHUB_REPOSITORY", "ana/curso")
    monkeypatch.setenv("GITHUB_SHA", "abc123")
    assert main(["build", str(book)]) == 0
    assert links_of(book, "index") == {"Repositório": "https://github.com/ana/curso"}
    assert links_of(book, "chapters/um")["Abrir no Colab"] == f"{COLAB}chapters/um.ipynb"
    assert f"{COLAB}exercises/lista.ipynb" in links_of(book, "exercises/solutions/lista").values()

    output = book / "_build/colab"
    copies = {path.relative_to(output).as_posix(): path for path in output.rglob("*.*")}
    assert set(copies) == {"chapters/um.ipynb", "chapters/meus dados.csv", "exercises/lista.ipynb"}
    assert not any(b"segredo" in path.read_bytes() for path in copies.values())
    first = nbformat.read(copies["chapters/um.ipynb"], 4).cells[0].source
    assert '%pip install --quiet "survlib @ git+https://github.com/ana/curso@abc123"' in first

    monkeypatch.delenv("GITHUB_REPOSITORY")
    assert main(["build", str(book)]) == 0
    assert (links_of(book, "chapters/um"), output.exists()) == ({}, False)


def copy_of_chapter(book, site_url=""):
    pages = frozenset({"index.md", "chapters/um.ipynb", "exercises/solutions/lista.ipynb"})
    colab.Edition(book, pages, HOME, "survlib", site_url).write(book / "out")
    return nbformat.read(book / "out/chapters/um.ipynb", 4).cells


@pytest.mark.parametrize(
    ("site_url", "exercises", "front"),
    [
        ("", f"{COLAB}exercises/lista.ipynb", f"{HOME.url}/blob/abc123/index.md"),
        (
            "https://ana.example/curso",
            "https://ana.example/curso/exercises/solutions/lista.html",
            "https://ana.example/curso/index.html#capa",
        ),
    ],
)
def test_links_become_absolute_but_not_in_code_or_formulas(book, site_url, exercises, front):
    assert copy_of_chapter(book, site_url)[1].source == (
        f"# Um\n\n[lista]({exercises}), [capa]({front}), "
        f"[dados]({HOME.url}/raw/colab-notebooks/chapters/meus%20dados.csv), "
        "`[código](../index.md)`, $[a](../index.md)$."
    )


def test_the_first_cell_fetches_linked_files_and_replaces_none(book, monkeypatch):
    code, fetched = re.sub(r"(?m)^%.*", "", copy_of_chapter(book)[0].source), []
    monkeypatch.setattr("urllib.request.urlretrieve", lambda url, name: fetched.append(name))
    for folder in (book, book / "chapters"):
        monkeypatch.chdir(folder)
        exec(code, {})
    assert fetched == ["meus dados.csv"]


def test_directives_become_what_colab_shows():
    text = "::::{admonition} Lei\n:class: tip\nVale.\n:::{dropdown} Se a < b\n$x$\n:::\n::::"
    assert colab.plain_markdown(text) == (
        "\n---\n\n**Lei**\n\nVale.\n"
        "<details><summary><b>Se a &lt; b</b></summary>\n\n$x$\n\n</details>\n\n---\n"
    )


def test_the_books_own_copies_keep_no_myst_and_no_relative_link(tmp_path):
    sources = [*NOTEBOOKS, *(ROOT / "chapters").glob("*.md")]
    pages = frozenset(path.relative_to(ROOT).as_posix() for path in sources)
    colab.Edition(ROOT, pages, HOME, "survlib", "https://ana.example").write(tmp_path)
    copies = list(tmp_path.rglob("*.ipynb"))
    assert len(copies) == len(NOTEBOOKS)
    assert (tmp_path / "chapters/pacientes.csv").is_file()
    for path in copies:
        notebook = nbformat.read(path, 4)
        nbformat.validate(notebook)
        text = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")
        leftovers = r":::|```\{|\{\w+\}`|\]\((?!https?:)[^()\s]+\.(?:md|ipynb|csv)"
        assert re.findall(leftovers, re.sub(r"`\[.*?`", "", text)) == [], path.name


GIT = {"vcs_info": {"vcs": "git", "commit_id": "f00"}}


@pytest.mark.parametrize(
    ("origin", "source"),
    [
        ({"url": "https://git.example/a/b.git"} | GIT, "git+https://git.example/a/b.git@f00"),
        ({"url": "https://ana.example/survlib.whl"}, "https://ana.example/survlib.whl"),
        ({"url": "https://ana:senha@git.example/a/b"} | GIT, None),
        ({"url": "https://ana.example/survlib.whl?token=1"}, None),
        ({"url": "ssh://git@git.example/a/b"} | GIT, None),
        ({"url": "file:///home/ana/survlib.whl"}, None),
        (None, None),
    ],
)
def test_a_book_without_the_package_installs_it_from_its_origin(
    tmp_path, monkeypatch, origin, source
):
    installed = SimpleNamespace(read_text=lambda name: origin and json.dumps(origin))
    monkeypatch.setattr(repository, "distribution", lambda name: installed)
    assert repository.requirement(tmp_path, HOME) == (source and f"survlib @ {source}")


def test_the_environment_names_server_and_revision(monkeypatch):
    monkeypatch.setenv("GITHUB_SERVER_URL", "https://git.example/")
    monkeypatch.setenv("GITHUB_REF_NAME", 'turma/"2"')
    for name in ("", "curso", 'ana/"><b>'):
        monkeypatch.setenv("GITHUB_REPOSITORY", name)
        assert repository.from_environment() is None
    monkeypatch.setenv("GITHUB_REPOSITORY", "ana/curso")
    home = repository.from_environment()
    assert (home.url, home.revision) == ("https://git.example/ana/curso", "turma/%222%22")


def test_the_workflow_pushes_to_the_branch_that_the_links_open():
    workflow = yaml.safe_load((ROOT / ".github/workflows/book.yml").read_text(encoding="utf-8"))
    assert workflow["jobs"]["colab"]["steps"][-1]["env"]["BRANCH"] == colab.BRANCH
