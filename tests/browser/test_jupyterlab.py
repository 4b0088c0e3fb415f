import json
import os
import secrets
import subprocess
import sys
import time

import nbformat
import pytest
from playwright.sync_api import expect
from support import ROOT, read_notebook

import survlib as sl

CHAPTER = "07-comparacao-de-curvas.ipynb"
AWKWARD_NAMES = """
odd = sl.Lifetimes([1, 2, 3, 4], group=["$5 a $10", "<b>A & B</b>"] * 2)
display(odd, sl.compare(odd), sl.explore.ks(odd["$5 a $10"]))
"""
EXPLORERS = [f"{name}()" for name in sl.explore.__all__ if name != "Explorer"]
EXPLORERS += [f"{name}(sl.load('film_7kva'))" for name in ("ks", "ttt")]
LAPTOP = {"width": 1366, "height": 640}
"""What the browser's bars and the system's leave of a 1366 × 768 screen."""
SETTINGS = {
    "notebook-extension/tracker": {"windowingMode": "none"},  # render every cell
    "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
}


@pytest.fixture
def lab(browser, tmp_path):
    """Gives a notebook an address in a JupyterLab of our own, with fresh settings."""
    for name, values in SETTINGS.items():
        file = tmp_path / "config/lab/user-settings/@jupyterlab" / f"{name}.jupyterlab-settings"
        file.parent.mkdir(parents=True)
        file.write_text(json.dumps(values))
    folders = {f"JUPYTER_{n.upper()}_DIR": str(tmp_path / n) for n in ("config", "data", "runtime")}
    command = [sys.executable, "-m", "jupyterlab", "--no-browser", "--ip=127.0.0.1", "--port=0"]
    command += ["--allow-root", "--LabApp.extension_manager=readonly", "--log-level=ERROR"]
    token = secrets.token_hex()
    environment = os.environ | folders | {"JUPYTER_TOKEN": token}
    with subprocess.Popen(command, cwd=tmp_path, env=environment) as server:
        try:
            while not (
                found := [f for f in tmp_path.glob("runtime/jpserver-*.json") if f.read_text()]
            ):
                assert server.poll() is None, "JupyterLab did not start"
                time.sleep(0.2)
            time.sleep(0.5)  # it writes that file just before it listens
            url = json.loads(found[0].read_text())["url"]

            def address_of(notebook):
                nbformat.write(notebook, tmp_path / "notebook.ipynb")
                return f"{url}lab/tree/notebook.ipynb?token={token}"

            yield address_of
        finally:
            server.terminate()


def run_all(page):
    expect(page.get_by_role("button", name="(ipykernel) | Idle")).to_be_visible(timeout=90_000)
    page.get_by_role("menuitem", name="Run", exact=True).click()
    page.get_by_text("Run All Cells", exact=True).click()


def test_every_explorers_picture_and_sliders_are_in_view_together_on_a_laptop(lab, visit):
    cells = [f"import survlib as sl; sl.explore.{call}" for call in EXPLORERS]
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, cells)))
    notebook.metadata = read_notebook(ROOT / "chapters" / CHAPTER).metadata
    page = visit(lab(notebook), strict=False, **LAPTOP)
    run_all(page)
    expect(page.locator(".sl-note")).to_have_count(len(cells), timeout=180_000)
    in_view = page.locator(".jp-Notebook").bounding_box()["height"]
    heights = [box.bounding_box()["height"] for box in page.locator(".sl-explorer").all()]
    too_tall = {call: h for call, h in zip(EXPLORERS, heights, strict=True) if h > in_view}
    assert too_tall == {}


def test_a_chapter_reads_well_and_its_slider_is_live(lab, visit):
    chapter = read_notebook(ROOT / "chapters" / CHAPTER)
    chapter.cells.append(nbformat.v4.new_code_cell(AWKWARD_NAMES))
    page = visit(lab(chapter), strict=False)
    notebook, patient = page.locator(".jp-Notebook"), {"timeout": 90_000}
    expect(notebook.locator("summary", has_text="O mesmo em R")).to_be_visible(**patient)
    assert notebook.locator(".katex").count() > 100
    expect(notebook.locator(".katex-error")).to_have_count(0)
    prose = "\n".join(notebook.locator(".jp-MarkdownOutput").all_inner_texts())
    assert [
        raw for raw in (":::", "{dropdown}", "{admonition}", "$", "**", ")=") if raw in prose
    ] == []

    run_all(page)
    explorer = notebook.locator(".sl-explorer").first
    expect(explorer).to_contain_text("valor-p 0.0498", **patient)
    drawing = explorer.locator(".sl-picture").inner_html()
    explorer.get_by_role("slider").press("ArrowRight")
    expect(explorer).to_contain_text("não se rejeita", **patient)
    expect(explorer.locator(".widget-readout")).to_have_text("0.25")
    assert explorer.locator(".sl-picture").inner_html() != drawing

    last = notebook.locator(".jp-OutputArea").last
    expect(last.locator(".sl-title")).to_have_text("A maior distância: $5 a $10", **patient)
    expect(last.locator("td:first-child")).to_have_text(["$5 a $10", "<b>A & B</b>"])
    expect(last.locator("mjx-container, .katex")).to_have_count(0)
