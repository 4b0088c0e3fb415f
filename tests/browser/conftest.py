import os
import re
import shutil
import subprocess
import sys

import pytest
from playwright.sync_api import sync_playwright

BROWSERS = ("chromium", "chromium-browser", "google-chrome", "chrome")


@pytest.fixture(scope="session")
def browser():
    path = next(filter(None, map(shutil.which, BROWSERS)), None)
    if path is None:
        give_up = pytest.fail if os.environ.get("SURVLIB_REQUIRE_BROWSER") else pytest.skip
        give_up(f"no browser on PATH (looked for {', '.join(BROWSERS)}): install Chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture(scope="session")
def site(browser, installed_course):
    """The address of a fresh build, served by the command that users run."""
    command = [sys.executable, "-m", "survlib", "serve", installed_course, "--no-build", "--port=0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            found = (re.search(r"http://127\.0\.0\.1:\d+/", line) for line in server.stdout)
            address = next(filter(None, found), None)
            assert address, "the server did not start"
            yield address[0]
        finally:
            server.terminate()


@pytest.fixture
def visit(browser):
    """Open a page, and fail afterwards on any script error, failed request or outside request."""
    context, problems = browser.new_context(), []

    def guard(route):
        problems.append(f"outside request: {route.request.url}")
        route.abort()

    def open_page(url, width=1280, height=800, strict=True):
        page = context.new_page()
        page.set_viewport_size({"width": width, "height": height})
        page.on("pageerror", lambda error: problems.append(f"script error: {error}"))
        if strict:
            page.on("console", lambda line: line.type == "error" and problems.append(line.text))
        page.goto(url)
        return page

    context.route(re.compile(r"^https?://(?!127\.0\.0\.1:)"), guard)
    yield open_page
    context.close()
    assert problems == []
