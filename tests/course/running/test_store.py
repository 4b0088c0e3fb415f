import json
import py_compile
import threading
from dataclasses import replace
from types import SimpleNamespace

import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from support import in_a_thread

from survlib.course.running import fingerprints, kernel, store
from survlib.course.running.kernel import Job, NotebookFailed


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "book/chapters").mkdir(parents=True)
    return tmp_path / "book/chapters"


@pytest.fixture
def cache(folder, tmp_path):
    return store.Store(tmp_path / "cache", folder.parent, "installation")


@pytest.fixture
def no_kernel(monkeypatch):
    monkeypatch.setattr(kernel, "run", lambda job, stop: kernel.Run(job.notebook, set(), set()))


def job_of(folder, *sources, prose="# Um", tags=(), **metadata):
    code = [new_code_cell(source, metadata={"tags": list(tags)}) for source in sources]
    notebook = new_notebook(cells=[new_markdown_cell(prose), *code], metadata=metadata)
    return Job("chapters/um.ipynb", notebook, folder)


def run(cache, job):
    return in_a_thread(cache.run, job, threading.Event())


def write(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")


def test_the_key_ignores_what_cannot_change_an_output(cache, folder, monkeypatch):
    key = cache.key(job_of(folder, "1"))
    for name in ("SURVLIB_WITH_PDF", "SURVLIB_SITE_URL", "GITHUB_SHA"):
        monkeypatch.setenv(name, "novo")
    assert cache.key(job_of(folder, "1", prose="# Outro", tags=["hide-input"])) == key
    assert not {"SURVLIB_WITH_PDF", "SURVLIB_SITE_URL"} & set(kernel.environment())


def test_the_key_follows_code_tags_kernel_settings_and_installation(cache, folder):
    job = job_of(folder, "1", "2")
    variants = [
        job,
        job_of(folder, "2", "1"),
        job_of(folder, "1\n2"),
        job_of(folder, "1", "2", tags=["raises-exception"]),
        job_of(folder, "1", "2", tags=["skip-execution"]),
        job_of(folder, "1", "2", kernelspec={"name": "ir", "display_name": "R"}),
        replace(job, timeout=5),
        replace(job, allow_errors=True),
        replace(job, folder=None),
    ]
    keys = {*map(cache.key, variants), store.Store(cache.folder, cache.book, "other").key(job)}
    assert len(keys) == len(variants) + 1


@pytest.mark.parametrize("name", ["SURVLIB_STATIC_SITE", "SURVLIB_NO_SOLUTIONS", "TZ", "TURMA"])
def test_the_key_follows_flags_and_variables_that_the_code_names(cache, folder, monkeypatch, name):
    job = job_of(folder, "os.environ.get('TURMA')")
    key = cache.key(job)
    monkeypatch.setenv(name, "novo")
    assert cache.key(job) != key


def test_the_installation_is_python_the_packages_the_library_and_the_data(tmp_path, monkeypatch):
    monkeypatch.setattr(fingerprints, "PACKAGE", tmp_path / "survlib")
    monkeypatch.setattr(fingerprints.datasets, "FOLDER", tmp_path / "survlib/_bundled/data")
    package = SimpleNamespace(name="numpy", version="2.0")
    monkeypatch.setattr(fingerprints, "distributions", lambda: [package])
    seen = [fingerprints.of_installation()]
    for name in ("core/a.py", "explore/a.css", "explore/a.js", "_bundled/data/studies/a.csv"):
        write(tmp_path / "survlib" / name, "1")
        seen.append(fingerprints.of_installation())
    package.version = "2.1"
    seen.append(fingerprints.of_installation())
    monkeypatch.setattr(fingerprints.sys, "version", "3.99")
    seen.append(fingerprints.of_installation())
    assert len(set(seen)) == len(seen)
    for name in ("core/__pycache__/a.pyc", "_bundled/chapters/a.md", "course/cli.py"):
        write(tmp_path / "survlib" / name, "1")
    assert fingerprints.of_installation() == seen[-1]


@pytest.mark.parametrize("name", ["a.csv", "ajuda.py", "dados/b.parquet", "../data/c.csv"])
def test_a_file_nearby_counts_even_if_nothing_is_seen_to_open_it(cache, folder, no_kernel, name):
    job, path = job_of(folder, "1"), folder / name
    for change in (lambda: write(path, "1"), lambda: write(path, "2"), path.unlink):
        assert run(cache, job) == cache.load(job)
        change()
        assert cache.load(job) is None


def test_pages_styles_and_environments_nearby_do_not_count(cache, folder, no_kernel):
    outputs = run(cache, job := job_of(folder, "1"))
    for name in ("dois.ipynb", "tres.md", "_static/book.css", ".DS_Store", "env/pyvenv.cfg"):
        write(folder / name, "1")
    assert cache.load(job) == outputs


def test_whatever_the_kernel_opens_imports_or_lists_counts(cache, folder, tmp_path):
    far = tmp_path / "longe daqui"
    files = [far / "a.csv", far / "ajuda.py", folder / "notas.md"]
    for path in (*files, far / "pasta/1.csv"):
        write(path, "x = 1")
    code = f"""
import os, sys
far = {str(far)!r}
sys.path.append(far)
import ajuda
print(open(far + "/a.csv").read(), open("notas.md").read(), os.listdir(far + "/pasta"))"""
    py_compile.compile(far / "ajuda.py")  # so the kernel opens only the bytecode
    outputs = run(cache, job := job_of(folder, code))
    assert outputs["cells"][0]["execution_count"] == 1
    for path in files:
        write(path, "x = 2")
        assert cache.load(job) is None, path
        write(path, "x = 1")
        assert cache.load(job) == outputs
    write(far / "pasta/2.csv", "")
    assert cache.load(job) is None


def test_a_notebook_that_writes_a_file_is_kept_while_the_file_is(cache, folder):
    job = job_of(folder, "import os, pathlib\npathlib.Path('a.bin').write_bytes(os.urandom(9))")
    assert run(cache, job) == cache.load(job)
    (folder / "a.bin").unlink()
    assert cache.load(job) is None


@pytest.mark.parametrize("name", ["a.csv", "../../longe.csv"])
def test_a_file_edited_during_the_run_is_not_missed(cache, folder, name):
    write(folder / name, "1")
    edit = f"import time; time.sleep(0.1); open({name!r}, 'w').write('2')"
    code = f"""
import subprocess, sys
print(open({name!r}).read())
subprocess.run([sys.executable, "-c", {edit!r}])"""
    run(cache, job := job_of(folder, code))
    assert cache.load(job) is None


def test_a_failure_is_not_kept(cache, folder):
    with pytest.raises(NotebookFailed, match="code cell 2: ZeroDivisionError"):
        run(cache, job_of(folder, "1", "1 / 0"))
    assert not cache.folder.exists()


def of_another_format(text):
    content = json.loads(text)[1] | {"format": store.FORMAT + 1}
    return json.dumps([fingerprints.of_value(content), content])


@pytest.mark.parametrize(
    "damage",
    [
        lambda text: "",
        lambda text: text[: len(text) // 2],
        lambda text: "null",
        lambda text: "[1, 2]",
        lambda text: text.replace('"outputs": []', '"outputs": [1]'),
        of_another_format,
    ],
)
def test_a_damaged_or_foreign_entry_is_a_miss(cache, folder, no_kernel, damage):
    outputs = run(cache, job := job_of(folder, "1"))
    (entry,) = cache.folder.rglob("*.json")
    write(entry, damage(entry.read_text(encoding="utf-8")))
    assert cache.load(job) is None
    run(cache, job)
    assert cache.load(job) == outputs


def test_only_a_few_versions_of_a_notebook_are_kept(cache, folder, no_kernel):
    for number in range(7):
        run(cache, job_of(folder, str(number)))
    assert len(list(cache.folder.rglob("*.json"))) == 4
