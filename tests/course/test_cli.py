import socket
from types import SimpleNamespace

import nbformat
import numpy as np
import pytest
from support import read_notebook

from survlib.course.cli import main
from survlib.inference import replicates
from survlib.inference.stored import STUDIES, Study


@pytest.fixture
def tiny_book(tmp_path):
    (tmp_path / "_config.yml").write_text("title: Teste\n")
    (tmp_path / "_toc.yml").write_text("format: jb-book\nroot: index\n")
    (tmp_path / "index.md").write_text("# Teste\n\n[um elo quebrado](nenhum.md)\n")
    return tmp_path


def notebook_with(source, path):
    nbformat.write(nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(source)]), path)
    return str(path)


def test_a_warning_fails_the_build(tiny_book, capfd):
    assert main(["build", str(tiny_book)]) == 1
    assert "nenhum.md" in capfd.readouterr().err


def test_malformed_contents_are_reported_without_a_traceback(tiny_book, capfd):
    (tiny_book / "_toc.yml").write_text("format: jb-book\n")
    assert main(["build", str(tiny_book)]) == 1
    printed = capfd.readouterr().err
    assert "is malformed: 'root' key not found" in printed and "Traceback" not in printed


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["build", "--jobs", "0"], "--jobs must be"),
        (["serve", "--port", "0", "--no-build", "--clean"], "--clean needs a new build"),
    ],
)
def test_flags_that_make_no_sense(tiny_book, capsys, arguments, message):
    assert main([*arguments, str(tiny_book)]) == 1
    assert message in capsys.readouterr().err


def test_a_busy_port_is_reported_before_any_build(tiny_book, capsys):
    with socket.create_server(("127.0.0.1", 0)) as other:
        port = other.getsockname()[1]
        assert main(["serve", str(tiny_book), "--port", str(port)]) == 1
    assert f"port {port} is in use" in capsys.readouterr().err
    assert not (tiny_book / "_build").exists()


def test_serving_needs_a_site(tiny_book, capsys):
    assert main(["serve", str(tiny_book), "--port", "0", "--no-build"]) == 1
    assert "no site yet" in capsys.readouterr().err


def test_a_folder_without_a_book(tmp_path, capsys):
    assert main(["build", str(tmp_path)]) == 1
    assert "holds no book" in capsys.readouterr().err


def test_execute_saves_outputs_but_no_widget(tmp_path, monkeypatch):
    monkeypatch.delenv("SURVLIB_STATIC_SITE", raising=False)
    path = notebook_with("import survlib as sl\nsl.explore.weights()", tmp_path / "a.ipynb")
    assert main(["execute", path]) == 0
    (output,) = read_notebook(path).cells[0].outputs
    assert set(output.data) == {"text/plain", "image/png"}


def test_execute_leaves_a_failing_notebook_alone(tmp_path, capsys):
    path = notebook_with("1 / 0", tmp_path / "a.ipynb")
    before = (tmp_path / "a.ipynb").read_bytes()
    assert main(["execute", path]) == 1
    assert "ZeroDivisionError" in capsys.readouterr().err
    assert (tmp_path / "a.ipynb").read_bytes() == before


def test_execute_keeps_an_edit_made_while_it_ran(tmp_path, capsys):
    edit = "import pathlib; pathlib.Path('a.ipynb').write_text('mine')"
    assert main(["execute", notebook_with(edit, tmp_path / "a.ipynb")]) == 1
    assert "was edited" in capsys.readouterr().err
    assert (tmp_path / "a.ipynb").read_text() == "mine"


@pytest.fixture
def toy_study(monkeypatch, tmp_path):
    """Two scenarios of three draws each, stored as "ks". It is interrupted at call `stop`."""
    output = tmp_path / "ks.csv"
    toy = SimpleNamespace(calls=0, stop=None, output=output, partial=tmp_path / "ks.csv.partial")
    toy.command = ["study", "ks", str(output), "--jobs", "1"]
    totals = [sum(g.random() for g in np.random.default_rng(seed).spawn(3)) for seed in (0, 1)]
    toy.expected = "total\n{:.6g}\n{:.6g}\n".format(*totals)

    def draw(generator):
        toy.calls += 1
        if toy.calls == toy.stop:
            raise KeyboardInterrupt
        return [[generator.random()]]

    def study(seed, **running):
        return replicates.run(draw, {}, 3, seed, **running)

    def summarize(rows, _):
        return [{"total": sum(value for _, value in rows)}]

    monkeypatch.setitem(STUDIES, "ks", Study(study, [{}, {}], summarize))
    return toy


def test_a_study_writes_its_rows_and_replaces_nothing_unasked(toy_study, capsys):
    toy_study.output.write_text("mine")
    assert main(toy_study.command) == 1
    assert (toy_study.output.read_text(), "--force" in capsys.readouterr().err) == ("mine", True)
    assert main([*toy_study.command, "--force"]) == 0
    assert toy_study.output.read_text() == toy_study.expected


def test_an_interrupted_study_resumes_and_cleans_up(toy_study, tmp_path):
    toy_study.stop = 5
    assert main(toy_study.command) == 130
    assert list(tmp_path.iterdir()) == [toy_study.partial]
    assert main(toy_study.command) == 0
    assert toy_study.calls == 6 + 1
    assert toy_study.output.read_text() == toy_study.expected
    assert list(tmp_path.iterdir()) == [toy_study.output]


def test_a_study_leaves_other_files_in_its_folder_alone(toy_study, capsys):
    toy_study.partial.mkdir()
    mine = toy_study.partial / "ks-1.jsonl"
    mine.write_text("mine\n")
    assert main(toy_study.command) == 1
    assert "ks-1.jsonl is not from this study" in capsys.readouterr().err
    moved = mine.rename(toy_study.partial / "notes.txt")
    assert main(toy_study.command) == 0
    assert (list(toy_study.partial.iterdir()), moved.read_text()) == ([moved], "mine\n")


def test_a_study_refuses_bad_arguments_before_any_work(toy_study, tmp_path, capsys):
    assert main([*toy_study.command, "--jobs", "0"]) == 1
    assert "--jobs" in capsys.readouterr().err
    assert main(["study", "ks", str(tmp_path / "nowhere" / "ks.csv")]) == 1
    assert "folder that exists" in capsys.readouterr().err
    toy_study.partial.write_text("mine")
    assert main(toy_study.command) == 1
    assert "in the way" in capsys.readouterr().err
    assert (toy_study.calls, toy_study.partial.read_text()) == (0, "mine")
