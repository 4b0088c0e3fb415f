"""The cell runner, here under CPython. tests/browser has it in Pyodide."""

import builtins

import pytest

from survlib.course.in_page.kernel import Kernel


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(builtins, "display", None, raising=False)
    outputs = []
    kernel = Kernel(lambda *output: outputs.append(output), lambda *_: "", "")

    def run(source, position=0, track="a", quiet=False):
        outputs.clear()
        is_done = kernel.run(source, track, position, quiet)
        assert is_done == all(kind != "error" for kind, _ in outputs)
        return list(outputs)

    return run


@pytest.mark.parametrize(
    ("source", "outputs"),
    [
        ("", []),
        ("1 + 1\n2 + 2", [("text", "4\n")]),
        ("2 + 2;", []),
        ("%matplotlib inline\n1", [("text", "1\n")]),
        ("print(1, end='')\n'a'", [("stdout", "1"), ("text", "'a'\n")]),
        ("display(1, {'b': 1, 'a': 2})", [("text", "1\n"), ("text", "{'b': 1, 'a': 2}\n")]),
        ("import pandas\npandas.DataFrame.__name__", [("text", "'DataFrame'\n")]),
        ("import pathlib\npathlib.Path('a.txt').touch()", [("file", "a.txt")]),
    ],
)
def test_outputs(run, source, outputs):
    assert run(source) == outputs


def test_a_cell_starts_from_what_the_one_above_it_left(run):
    run("x = 1\ndef twice():\n    return 2 * x")
    for _ in range(2):
        assert run("x += 1\ntwice()", 1) == [("text", "4\n")]
    run("later = 0", 2)
    assert run("'later' in dir()", 1) == run("'x' in dir()", track="b") == [("text", "False\n")]


def test_a_cell_that_saves_a_table_can_run_again(run):
    source = "import survlib as sl\nsl.datasets().save('a.csv')"
    assert run(source) == run(source) == [("file", "a.csv")]


@pytest.mark.parametrize(
    ("source", "tip"),
    [
        ("0,9*0,8", "escreva 0.9."),
        ("x = 1,5", "escreva 1.5."),
        ("import math\nmath.exp(2,5)", "escreva 2.5."),
        ("2^3", "2**3"),
        ("ln(2)", "np.log"),
        ("dado", "Confira a grafia"),
        ("antes + 1", "mantenha aqui a linha"),
        ("print(“a”)", "aspas retas"),
        ("x = 1\n  y = 2", "espaços no começo"),
        ("2x", "falta um *"),
        ("%pip install lifelines", "só existem no Jupyter"),
        ("range(0,10), [1,2], '0,5^2'  # 0,5", None),
        ("a,b = 1,2\nTrue ^ False", None),
    ],
)
def test_advice(run, source, tip):
    run("antes = 1")
    tips = [text for kind, text in run(source) if kind == "stderr"]
    assert [tip in text for text in tips] == ([True] if tip else [])


def test_a_quiet_cell_shows_only_its_error(run):
    assert [kind for kind, _ in run("print(1)\ndisplay(2)\n1 / 0", quiet=True)] == ["error"]


def test_a_figure_is_shown_once(run):
    source = "import matplotlib.pyplot as plt\nfigure, ax = plt.subplots()\n"
    assert [kind for kind, _ in run(source) + run(source + "figure")] == ["png", "png"]


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (
            "def f():\n    return 1 / 0\nf()",
            "Na linha 3:\n    f()\nNa linha 2, em f:\n    return 1 / 0\nZeroDivisionError",
        ),
        ("x = 1\nprint(x", "Na linha 2:\n    print(x\n"),
        ("import survlib as sl\nsl.load('nada')", "sl.load('nada')\nDataError: "),
        ("raise SystemExit", "SystemExit"),
        ("def f():\n    f()\nf()", "RecursionError"),
        ("while True:\n    print(1)", "2000 linhas"),
        ("while True:\n    try:\n        print(1)\n    except Exception:\n        pass", "linhas"),
        ("print('x' * 10**7)", "200000 caracteres"),
        ("import survlib as sl\nwhile True:\n    display(sl.datasets())", "50 tabelas"),
    ],
)
def test_errors_name_the_students_lines_alone(run, source, message):
    *before, (kind, text) = (output for output in run(source) if output[0] != "stderr")
    assert kind == "error" and message in text
    assert len(text) < 1500 and "kernel.py" not in text
    assert sum(len(content) for kind, content in before if kind == "stdout") <= 200_000
