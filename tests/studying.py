"""A student at the site, in a browser profile of their own."""

import json
from pathlib import Path

import pytest
from playwright.sync_api import expect

from survlib.course.site.work import runtime

BOTH_WIDTHS = pytest.mark.parametrize("width", [375, 1280])
MARKUP = "<img src=x onerror=window.taken=1>"
"""Were it ever parsed as HTML, the page would have such an image."""
ANYWHERE = {"Access-Control-Allow-Origin": "*"}
SLOW = 300_000  # ms: Python starts in seconds, but two cores run several tests


class Student:
    """Requests for Pyodide are answered from the folder `pyodide`, and listed in `fetched`.

    `faults` maps the start of a file's name to what happens instead.
    """

    def __init__(self, browser, site, width=1280, pyodide=None):
        self.site, self.pyodide = site, pyodide
        self.problems, self.fetched, self.faults, self.requests = [], [], {}, []
        size = {"width": width, "height": 700}
        self.context = browser.new_context(viewport=size, reduced_motion="reduce")
        self.context.on("request", self._note)
        self.context.on("weberror", lambda error: self.problems.append(f"script: {error.error}"))
        if pyodide:
            self.context.route(f"{runtime.ADDRESS}*", self._answer)

    def open(self, address):
        page = self.context.new_page()
        page.goto(self.site + address)
        return page

    def _note(self, request):
        self.requests.append(request)
        known = ("http://127.0.0.1:", *([runtime.ADDRESS] if self.pyodide else []))
        if request.url.startswith("http") and not request.url.startswith(known):
            self.problems.append(f"outside request: {request.url}")

    def _answer(self, route):
        name = route.request.url.removeprefix(runtime.ADDRESS)
        self.fetched.append(name)
        if fault := next((self.faults[key] for key in self.faults if name.startswith(key)), None):
            fault(route)
        elif (self.pyodide / name).is_file():
            route.fulfill(path=self.pyodide / name, headers=ANYWHERE)
        else:
            route.fulfill(status=404, headers=ANYWHERE)


def box(page, item):
    return page.get_by_role("textbox", name=f"Sua resposta ao item {item}", exact=True)


def answer(page, item, text):
    """From the keyboard. Return the verdict."""
    field = box(page, item)
    field.fill(text)
    field.press("Enter")
    return verdict(page, item)


def verdict(page, item):
    return page.locator(".answer-box", has=box(page, item)).get_by_role("status")


def cell_with(page, code):
    """The first cell in whose printed code this stands."""
    cells = json.loads(page.locator("#page-work").text_content())["cells"]
    return page.locator("#" + next(cell["anchor"] for cell in cells if code in cell["source"]))


def wait_for_python(page):
    expect(page.locator(".run-page")).to_have_attribute("data-state", "idle", timeout=SLOW)


def start_python(page):
    page.get_by_role("button", name="Executar baixa").press("Enter")
    wait_for_python(page)


def run(cell, code=None, wait=True):
    """From the keyboard. Return the cell's new output."""
    editor = cell.locator(".editor textarea")
    if code is not None:
        editor.fill(code)
    editor.press("Shift+Enter")
    if wait:
        wait_for_python(cell.page)
    return cell.locator(".live")


def downloaded(control):
    with control.page.expect_download() as download:
        control.press("Enter")
    return Path(download.value.path())


def pick(button, name, content):
    with button.page.expect_file_chooser() as chooser:
        button.press("Enter")
    chooser.value.set_files({"name": name, "mimeType": "text/plain", "buffer": content})


def progress_file(entries, version=1):
    content = {"format": "survlib-progress", "version": version, "entries": entries}
    return json.dumps(content).encode()


def assert_is_sound(page):
    """No text was taken for markup, nothing is wider than the screen, and axe finds nothing."""
    assert page.locator("img[src=x]").count() == 0
    page.evaluate((Path(__file__).parent / "browser" / "audit.js").read_text(encoding="utf-8"))
    assert page.evaluate("audit.sidewaysScroll()") == 0
    page.evaluate("audit.keepOneOfEachKind()")
    page.add_script_tag(url="/axe.js")
    assert page.evaluate("audit.axeFindings()") == []
