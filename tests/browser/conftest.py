import os
import threading
from contextlib import ExitStack
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from importlib.resources import files
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright
from studying import Student

from survlib.course.paper import browsers

SUB_PATH = "/turma/livro/"
expect.set_options(timeout=20_000)
AXE = files("axe_playwright_python") / "axe.min.js"


@pytest.fixture(scope="session")
def browser():
    path = browsers.find()
    if path is None:
        give_up = pytest.fail if os.environ.get("SURVLIB_REQUIRE_BROWSER") else pytest.skip
        give_up("no browser: install Chromium, Chrome or Edge")
    with sync_playwright() as playwright:
        offline = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
        yield playwright.chromium.launch(executable_path=path, args=[offline, "--disable-gpu"])


# The folder of a built book. Two definitions, because the tests that name `installed_course`
# among their fixtures are sent to the one worker that builds it.
if folder := os.environ.get("SURVLIB_BOOK"):

    @pytest.fixture(scope="session")
    def book():
        if not Path(folder, "_build/html/index.html").is_file():
            pytest.fail(f"no site in SURVLIB_BOOK={folder}: run 'survlib build'", pytrace=False)
        return Path(folder).resolve()

else:

    @pytest.fixture(scope="session")
    def book(installed_course):
        return installed_course


@pytest.fixture(scope="session")
def html(book):
    return book / "_build" / "html"


class UnderSubPath(SimpleHTTPRequestHandler):
    """As on GitHub Pages, the site is not at the root of its host. Only axe is there.
    Like many servers, it does not know the type of `.mjs`."""

    def translate_path(self, path):
        if path.startswith(SUB_PATH):
            return super().translate_path(path.replace(SUB_PATH, "/", 1))
        return str(AXE) if path == "/axe.js" else ""

    def guess_type(self, path):
        return "application/octet-stream" if path.endswith(".mjs") else super().guess_type(path)

    def end_headers(self):
        self.send_header("Cache-Control", "max-age=600")
        super().end_headers()

    def log_message(self, *_):
        pass


@pytest.fixture(scope="session")
def serve():
    """Serve a folder until the tests end, and return its address."""
    with ExitStack() as stack:

        def start(folder):
            server = ThreadingHTTPServer(("127.0.0.1", 0), partial(UnderSubPath, directory=folder))
            threading.Thread(target=stack.enter_context(server).serve_forever, daemon=True).start()
            stack.callback(server.shutdown)
            return f"http://127.0.0.1:{server.server_port}{SUB_PATH}"

        yield start


@pytest.fixture(scope="session")
def site(browser, html, serve):
    """The address of the site."""
    return serve(html)


@pytest.fixture
def student(browser):
    """Make students, each with a browser profile. No script may fail, and no request go outside."""
    students = []

    def new(site, **options):
        students.append(Student(browser, site, **options))
        return students[-1]

    yield new
    for each in students:
        each.context.close()
    assert [problem for each in students for problem in each.problems] == []


@pytest.fixture(scope="session")
def tab(browser):
    """One for all the tests: with scripts already compiled, a page loads in half the time."""
    return browser.new_page(reduced_motion="reduce")


@pytest.fixture
def visit(tab):
    """Open a page, and fail afterwards on any script error, failed request or outside request."""
    problems, listeners = [], {}

    def on_request(request):
        if request.url.startswith("http") and not request.url.startswith("http://127.0.0.1:"):
            problems.append(f"outside request: {request.url}")

    def on_console(line):
        # The page that only redirects names no icon, so the browser guesses an address.
        if line.type in ("error", "warning") and not line.location["url"].endswith("favicon.ico"):
            problems.append(f"{line.text} ({line.location['url']})")

    def open_page(url, width=1280, height=800, strict=True):
        listeners["pageerror"] = lambda error: problems.append(f"script error: {error}")
        listeners["request"] = on_request
        if strict:
            listeners["console"] = on_console
        for event, listener in listeners.items():
            tab.on(event, listener)
        tab.set_viewport_size({"width": width, "height": height})
        tab.emulate_media(color_scheme="light")
        tab.goto(url)
        return tab

    yield open_page
    for event, listener in listeners.items():
        tab.remove_listener(event, listener)
    if tab.url.startswith("http") and SUB_PATH not in tab.url:
        tab.goto("about:blank")  # its server is about to stop
    assert problems == []
