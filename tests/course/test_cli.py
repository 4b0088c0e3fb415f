import socket

import nbformat
import pytest
from support import read_notebook

from survlib.course.cli import main
from survlib.inference.studies import STUDIES


@pytest.fixture
def tiny_book(tmp_path):
    (tmp_path / "_config.yml").write_text("title: Teste\n")
    (tmp_path / "_toc.yml").write_text("format: jb-book\nroot: index\n")
    (tmp_path / "index.md").write_text("# Teste\n\n[um elo quebrado](nenhum.md)\n")
    return tmp_path


def notebook_with(source, path):
    nbformat.write(nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(source)]), path)
    return str(path)


def test_a_warning_fails_the_build(tiny_book, capsys):
    assert main(["build", str(tiny_book)]) == 1
    assert "nenhum.md" in capsys.readouterr().err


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


def test_a_study_writes_its_rows_and_replaces_nothing_unasked(tmp_path, monkeypatch, capsys):
    monkeypatch.setitem(STUDIES, "ks", lambda: iter([{"rate": 0.05}]))
    output = tmp_path / "ks.csv"
    output.write_text("mine")
    assert main(["study", "ks", str(output)]) == 1
    assert (output.read_text(), "--force" in capsys.readouterr().err) == ("mine", True)
    assert main(["study", "ks", str(output), "--force"]) == 0
    assert output.read_text() == "rate\n0.05\n"
