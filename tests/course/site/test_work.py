"""What the build gives the site for students to work: the wheel, Pyodide, and the questions."""

import io
import json
import re
import zipfile

import nbformat
import pytest
from installing import install, run
from support import ROOT

from survlib.course.cli import main
from survlib.course.site.work import archives, contents, runtime

QUESTION = """# Capa

(questao-soma)=
**1.** Quanto é $1 + 1$?

- **(a)** Um.
- **(b)** Dois.
- **(c)** Três.

:::{dropdown} Resposta
**A certa é a (b).** Conte.

- **(a)** Faltou um.
- **(c)** Sobrou um.
:::

**2.** Por quê?

:::{dropdown} Resposta
Porque sim.
:::
"""


def work_on(page):
    return json.loads(re.search(r'id="page-work">(.*?)</script>', page)[1])


def test_the_students_wheel_installs_and_does_what_the_page_on_installing_says(tmp_path):
    (tmp_path / archives.WHEEL).write_bytes(archives.students_wheel())
    scripts = install(str(tmp_path / archives.WHEEL), tmp_path)
    page = (ROOT / "chapters" / "instalacao.md").read_text(encoding="utf-8")
    *lines, last = re.search(r"```python\n(.*?)\n```", page, re.S)[1].splitlines()
    more = "[getattr(sl, name) for name in sl.__all__], sl.load_study('ks')"
    code = "\n".join([*lines, f"print({last})", more])
    printed = run(scripts / "python", "-c", code, cwd=tmp_path)
    assert f"começa por `{printed.splitlines()[0]}`" in page
    assert set(re.findall(r"survlib-[\w.-]+\.whl", page)) == {archives.WHEEL}
    assert not list(scripts.glob("survlib*"))


def test_the_students_wheel_has_no_command_chapter_or_solution():
    wheel = zipfile.ZipFile(io.BytesIO(archives.students_wheel()))
    names = wheel.namelist()
    assert [name for name in names if re.search(r"course|exercises|chapters|ipynb", name)] == []
    assert b"MIT" in wheel.read(next(name for name in names if name.endswith("LICENSE")))
    metadata = wheel.read(next(name for name in names if name.endswith("METADATA"))).decode()
    assert "jupyterlab-myst" in metadata and "jupyter-book" not in metadata


def test_a_copy_of_pyodide_is_checked_before_anything_is_built(pyodide, tmp_path, capsys):
    book, copy = tmp_path / "book", tmp_path / "copy"
    assert main(["init", str(book)]) == 0

    def refusal(folder=copy):
        assert main(["build", str(book), "--pyodide", str(folder)]) == 1
        assert not (book / "_build").exists()
        return capsys.readouterr().err

    assert "no copy of Pyodide" in refusal() and runtime.ARCHIVE in refusal()
    assert "inside the site" in refusal(book / "_build" / "html" / "pyodide")
    copy.mkdir()
    *others, wheel = runtime.files(pyodide)
    for name in others:
        (copy / name).symlink_to(pyodide / name)
    assert f"lacks {wheel}" in refusal()
    (copy / wheel).write_bytes(b"PK")
    assert "is damaged" in refusal()
    (copy / "pyodide.mjs").unlink()
    (copy / "pyodide.mjs").write_text('var version = "0.27.0"')
    assert "another version" in refusal()


def test_questions_are_recognised_and_only_linked_files_are_published(small_book):
    small_book.write("chapters/index.md", QUESTION)
    for name in ("aberto.csv", "sigiloso.csv"):
        small_book.write(f"chapters/dados/{name}", "1")
    code = 'open("dados/sigiloso.csv").close()  # </script><!--'
    small_book.notebook("chapters/aula.ipynb", "# Aula\n\n[dados](dados/aberto.csv)", code)
    small_book.contents("chapters/aula")
    small_book.build()
    (question,) = work_on(small_book.page("chapters/index"))["questions"]
    assert (question["id"], question["right"]) == ("choice:questao-soma", "b")
    work = work_on(small_book.page("chapters/aula"))
    assert [cell["source"] for cell in work["cells"]] == [code]
    assert list(work["files"]) == ["dados/aberto.csv"]
    assert not list(small_book.site.rglob("sigiloso.csv"))


def test_a_malformed_question_fails_the_build(small_book):
    faults = {
        "a reason for each wrong option": ("- **(c)** Sobrou um.\n", ""),
        "with the letter of an option": ("a (b).**", "a (d).**"),
        "just before the answer": ("- **(c)** Três.\n", "- **(c)** Três.\n\nPense bem.\n"),
    }
    for number, change in enumerate(faults.values()):
        page = QUESTION.replace(*change).replace("soma", f"soma-{number}")
        small_book.write(f"chapters/{number}.md", page)
    small_book.contents(*(f"chapters/{number}" for number in range(len(faults))))
    printed = small_book.build(status=1)
    for number, words in enumerate(faults):
        assert re.search(rf"{number}\.md:4: .*question '1\. Quanto.*{words}", printed), printed


@pytest.mark.parametrize(
    "path", sorted(ROOT.glob("exercises/solutions/*.ipynb")), ids=lambda p: p.stem
)
def test_each_slot_is_its_cell_in_the_students_notebook(path):
    cells = nbformat.read(path.parents[1] / path.name, 4).cells
    work = contents.of_list(path)
    tasks = work["cells"] + work["items"]
    assert len({task["id"] for task in tasks}) == len(tasks)
    for task in tasks:
        if task["role"] == "solution":
            assert task["slot"] is None
        else:
            assert task.get("source", task.get("key", "Escreva aqui")) in cells[task["slot"]].source


def test_cells_that_were_saved_without_ids_get_lasting_ones(tmp_path):
    def ids(*sources):
        cells = [{"cell_type": "code", "metadata": {}, "source": source} for source in sources]
        path = tmp_path / "aula.ipynb"
        path.write_text(json.dumps({"cells": cells, "metadata": {}, "nbformat": 4}))
        return [cell["id"] for cell in contents.of_chapter(path)["cells"]]

    assert len(set(ids("x", "x", "y"))) == 3
    assert ids("new", "x", "x", "y")[1:] == ids("x", "x", "y")
