import json
import shutil
import zipfile

import pytest
from installing import install, run
from support import NOTEBOOKS, ROOT, SOLUTIONS

from survlib.course.cli import main
from survlib.course.site.work import archives

RUN_EXERCISES = """
import importlib.util, json, pathlib
assert importlib.util.find_spec("sphinx") is None
for path in sorted(pathlib.Path("turma/exercises").glob("*.ipynb")):
    scope = {}
    exec("import matplotlib.pyplot as plt; plt.switch_backend('agg')", scope)
    for cell in json.loads(path.read_text(encoding="utf-8"))["cells"]:
        if cell["cell_type"] == "code":
            exec("".join(cell["source"]), scope)
    print(path.name, pathlib.Path(scope["sl"].__file__).is_relative_to(pathlib.Path.cwd()))
"""


def test_the_wheel_gives_the_whole_site(installed_course):
    site = installed_course / "_build" / "html"
    for path in NOTEBOOKS:
        assert (site / path.relative_to(ROOT).with_suffix(".html")).is_file()
    assert "sl-frames" in (site / "chapters/index.html").read_text(encoding="utf-8")
    for name in (path.name for path in SOLUTIONS):
        ours = (ROOT / "exercises" / name).read_text(encoding="utf-8")
        assert (site / "exercises" / name).read_text(encoding="utf-8") == ours
        assert (installed_course / "exercises" / name).read_text(encoding="utf-8") == ours


def test_from_a_git_url_without_extras_the_exercises_run(tmp_path):
    repository = tmp_path / "repository"
    shutil.copytree(ROOT, repository, ignore=shutil.ignore_patterns(".*", "_build", "tests"))
    identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for command in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "--message=Test"]):
        run("git", *identity, *command, cwd=repository)
    scripts = install(f"survlib @ git+{repository.as_uri()}", tmp_path)

    run(scripts / "survlib", "init", "turma", cwd=tmp_path)
    printed = run(scripts / "python", "-c", RUN_EXERCISES, cwd=tmp_path)
    assert printed.splitlines() == [f"{path.name} True" for path in SOLUTIONS]
    with pytest.raises(AssertionError, match="'book' extra"):
        run(scripts / "survlib", "build", cwd=tmp_path / "turma")


def test_init_never_writes_over_anything(tmp_path, capsys):
    (tmp_path / "_toc.yml").write_text("mine")
    for target in (tmp_path, tmp_path / "_toc.yml"):
        assert main(["init", str(target)]) == 1
        assert "not an empty folder" in capsys.readouterr().err
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


def unpacked(file):
    if file.suffix not in (".whl", ".zip"):
        return file.read_bytes()
    with zipfile.ZipFile(file) as archive:
        return b"".join(map(archive.read, archive.namelist()))


def test_no_solutions_leaves_them_out_of_every_file_of_the_site(tmp_path):
    assert main(["init", str(tmp_path)]) == 0
    (tmp_path / "_toc.yml").write_text("format: jb-book\nroot: exercises/solutions/lista-1\n")
    path = tmp_path / "exercises/solutions/lista-1.ipynb"
    notebook = json.loads(path.read_text(encoding="utf-8"))
    for cell in notebook["cells"]:
        # This book has no chapters to link to.
        cell["source"] = [line for line in cell["source"] if "../../chapters/" not in line]
        word = "xyzsecret" if "solution" in cell["metadata"].get("tags", []) else "xyzopen"
        cell["source"].insert(0, f"# {word}\n" if cell["cell_type"] == "code" else "")
        cell["source"].append(f"\n\n{word}" if cell["cell_type"] == "markdown" else "")
    path.write_text(json.dumps(notebook), encoding="utf-8")

    def files_with(word):
        files = (file for file in (tmp_path / "_build/html").rglob("*") if file.is_file())
        return {file.name for file in files if word in unpacked(file)}

    assert main(["build", str(tmp_path)]) == 0
    assert files_with(b"xyzsecret") == {"lista-1.html", "lista-1.ipynb", "searchindex.js"}
    assert main(["build", str(tmp_path), "--no-solutions"]) == 0
    assert files_with(b"xyzsecret") == files_with(b"Resposta: 0.368") == set()
    assert files_with(b"Resposta: ") == {archives.WHEEL}  # in the source of `sl.answer`
    assert files_with(b'"solution"\n') == set()  # a cell's tag, in any list
    assert files_with(b"xyzopen") == {"lista-1.html", "lista-1.ipynb", "searchindex.js"}
