"""The pages' own worker runs every notebook, and shows what is committed."""

import base64
import gzip
import json
import shutil

import pytest
from bs4 import BeautifulSoup
from large_counts import EXPECTED, TOLERANCE
from studying import Student
from support import NOTEBOOKS, ROOT, SOLUTIONS, read_notebook

from survlib.course.site.work import assets, contents, runtime

START = """async ([folder, files]) => {
  const { Python } = await import(`${folder}/python.js`);
  window.python = new Python(files, () => {});
  await python.start();
}"""
RUN = """async cell => {
  const outputs = [];
  await python.run(cell, (...output) => outputs.push(output));
  return outputs;
}"""


@pytest.fixture(scope="module")
def someone(browser, serve, pyodide, tmp_path_factory):
    site, (folder, files) = tmp_path_factory.mktemp("site"), assets.site_files()
    assets.write(site, files)
    beside = [*ROOT.glob("chapters/*.csv"), ROOT / "tests" / "large_counts.py"]
    for file in beside:
        shutil.copy(file, site)
    someone = Student(browser, serve(site), pyodide=pyodide)
    names = {file.name: file.name for file in beside}
    someone.open("").evaluate(START, [f"{someone.site}_static/{folder}", names])
    someone.at_start = [request.url for request in someone.requests]
    yield someone
    someone.context.close()
    assert someone.problems == []


def run(someone, source, position=0):
    cell = {"source": source, "track": "test", "position": position, "quiet": False}
    return someone.context.pages[0].evaluate(RUN, cell)


def in_order(outputs):
    """Text that comes in pieces is joined, and its line breaks, which are IPython's, ignored."""
    joined = []
    for kind, content in outputs:
        if kind in ("stdout", "text") and joined and joined[-1][0] == "text":
            joined[-1][1] += content
        else:
            joined.append(["text" if kind == "stdout" else kind, content])
    return [(kind, text.split() if kind == "text" else text) for kind, text in joined]


def committed(output):
    if output.output_type == "stream":
        return output.name, output.text
    text = output.data["text/plain"]
    if "text/html" in output.data:
        return "html", output.data["text/html"]
    if "image/png" not in output.data:
        return "text", text + "\n"
    return ("png", "") if text.startswith("<Figure") else ("explorer", " ".join(text.split()))


def shown(kind, content):
    if kind == "png":
        assert base64.b64decode(content).startswith(b"\x89PNG")
        return kind, ""
    if kind == "html" and "sl-frames" in content:
        parts = BeautifulSoup(content.replace("<br>", " "), "html.parser").select(
            ".sl-title, label, .sl-note"
        )
        return "explorer", " ".join(" ".join(part.get_text() for part in parts).split())
    return kind, content


def test_an_explorer_needs_no_matplotlib(someone):
    ((kind, page),) = run(someone, "import survlib as sl\nsl.explore.reading_curves()")
    assert kind == "html" and "sl-frames" in page
    assert not any("matplotlib" in name for name in someone.fetched)


def test_products_of_counts_with_32_bit_integers(someone):
    code = "import json, numpy, large_counts\nassert numpy.dtype(int).itemsize == 4\n"
    outputs = run(someone, code + "print(json.dumps(large_counts.results()), end='')")
    assert [kind for kind, _ in outputs] == ["stdout"], outputs
    assert json.loads(outputs[0][1]) == pytest.approx(EXPECTED, rel=TOLERANCE)


# "Seus dados" goes last, since it changes how warnings are shown.
@pytest.mark.parametrize(
    "path", sorted(NOTEBOOKS, key=lambda path: path.stem == "seus-dados"), ids=lambda p: p.stem
)
def test_a_notebook_shows_what_is_committed(someone, path):
    page = (contents.of_list if path in SOLUTIONS else contents.of_chapter)(path)
    sources = [cell["source"] for cell in page["cells"] if cell["role"] != "work"]
    cells = [cell for cell in read_notebook(path).cells if cell.cell_type == "code"]
    for position, (source, cell) in enumerate(zip(sources, cells, strict=True)):
        outputs = [shown(*output) for output in run(someone, source, position)]
        assert in_order(outputs) == in_order(map(committed, cell.outputs)), source


def test_the_button_says_how_much_is_fetched(someone, pyodide):
    def sizes(names):
        contents = [(pyodide / name).read_bytes() for name in names]
        return sum(map(len, contents)) / 1e6, sum(len(gzip.compress(c, 6)) for c in contents) / 1e6

    at_start = {url.removeprefix(runtime.ADDRESS) for url in someone.at_start}
    needed = {*runtime.CORE, *runtime.wheels(pyodide, runtime.AT_START)}
    assert {name for name in at_start if not name.startswith("http")} == needed
    plain, compressed = sizes(needed)
    plots, _ = sizes(runtime.wheels(pyodide, ["matplotlib"]).keys() - needed)
    ours = 0.5  # the wheel
    measured = {"compressed": compressed + ours, "plain": plain + ours, "plots": plots}
    assert pytest.approx(measured, abs=0.6) == runtime.MEGABYTES
