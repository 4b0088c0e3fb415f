"""What nbval cannot see: that notebooks were run, and that prose, outputs and captions agree."""

import re
from decimal import Decimal

import pytest
from support import NOTEBOOKS, ROOT, read_notebook

EACH = pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
NUMBER = r"\d+(?:\.\d+)?(?:e[-+]\d+)?"
# Levels, and their like, are choices rather than results.
CONVENTIONS = {"0.01", "0.05", "0.95", "1%", "5%", "10%", "80%", "90%", "95%", "99%"}
NOT_RESULTS = re.compile(
    r"```.*?```|`[^`]*`|\]\([^)]*\)|CC BY 4\.0|_\{[\d.]+\}"
    r"|(?:Figura|Tabela|Exemplo|[Ss]eç(?:ão|ões)|[Ee]xercício)s? \d[\d.]*"
    r"(?:(?:,| e| a) \d+\.[\d.]+)*",
    re.S,
)


def cells(notebook, kind):
    return [cell for cell in notebook.cells if cell.cell_type == kind]


def printed(notebook):
    outputs = [output for cell in cells(notebook, "code") for output in cell.outputs]
    return "\n".join(o.get("text") or o.get("data", {}).get("text/plain", "") for o in outputs)


def unsupported(notebook):
    """The decimals and percentages of the prose that round from no output, and are no input.

    Answers to review questions are about numbers of their own, and are left out.
    """
    prose = "\n".join(cell.source for cell in cells(notebook, "markdown"))
    prose = prose.partition("## Questões de revisão")[0].replace(r"\%", "%")
    prose = re.sub(r" \\times 10\^\{-(\d+)\}", lambda m: f"e-{int(m[1]):02}", prose)
    shown = {Decimal(text) for text in re.findall(NUMBER, printed(notebook))}
    typed = set(re.findall(NUMBER, "\n".join(cell.source for cell in cells(notebook, "code"))))

    def supported(text):
        quoted = Decimal(text.rstrip("%"))
        slack = Decimal(5).scaleb(quoted.as_tuple().exponent - 1)
        scales = (1, 100) if text.endswith("%") else (1,)
        return any(abs(value * scale - quoted) <= slack for value in shown for scale in scales)

    quoted = re.findall(r"\d+(?:\.\d+)?%|\d+\.\d+(?:e-\d+)?", NOT_RESULTS.sub(" ", prose))
    return [text for text in quoted if text not in CONVENTIONS | typed and not supported(text)]


@EACH
def test_each_quoted_result_is_among_the_outputs(path):
    assert unsupported(read_notebook(path)) == []


def test_that_check_notices_a_drifted_number():
    notebook = read_notebook(ROOT / "chapters" / "07-comparacao-de-curvas.ipynb")
    for cell in cells(notebook, "markdown"):
        cell.source = cell.source.replace("0.1887", "0.1878")
    assert unsupported(notebook) == ["0.1878"]


@EACH
def test_was_run_from_top_to_bottom_and_cleanly(path):
    code = cells(read_notebook(path), "code")
    assert [cell.execution_count for cell in code] == list(range(1, len(code) + 1))
    for cell in code:
        assert "nbval" not in f"{cell.source} {cell.metadata}".lower()
        for output in cell.outputs:
            assert output.output_type != "error"
            assert output.get("name") != "stderr"
            assert not any("widget" in kind for kind in output.get("data", {}))


@EACH
def test_figures_have_a_text_alternative_and_a_caption(path):
    notebook = read_notebook(path)
    for cell, after in zip(notebook.cells, notebook.cells[1:], strict=False):
        kinds = [o.get("data", {}).get("text/plain", "") for o in cell.get("outputs", [])]
        if any(kind.startswith("<Figure") for kind in kinds):
            assert len(cell.metadata.mystnb.image.alt) > 40
            assert after.source.startswith("**Figura ") or "solution" in cell.metadata.tags


@EACH
@pytest.mark.parametrize("kind", ["Figura", "Tabela"])
def test_captions_are_numbered_in_order(path, kind):
    prose = "\n".join(cell.source for cell in cells(read_notebook(path), "markdown"))
    found = re.findall(rf"^\*\*{kind} (\w+\.\d+)\.\*\*", prose, re.M)
    letter = {"lista": "L", "diferencas": "D"}.get(path.stem.partition("-")[0], "A")
    chapter = int(path.stem[:2]) if path.stem[0].isdigit() else letter
    assert found == [f"{chapter}.{n + 1}" for n in range(len(found))]


def test_every_chapter_is_in_the_contents():
    contents = (ROOT / "_toc.yml").read_text(encoding="utf-8")
    assert [path.stem for path in NOTEBOOKS if f"/{path.stem}\n" not in contents] == []
