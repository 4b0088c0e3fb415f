"""What a student waits for on the site: `python benchmarks/in_page.py PYODIDE [BUILT BOOK]`.

PYODIDE is the folder that answers the pages' requests for their Python.

- Weight: all that a chapter loads when it is only read, gzipped.
- Verdict: from the submission to the end of layout, for each item of each list, the first time.
- First result: from pressing Executar to the value of a Kaplan–Meier estimate, in a new browser
  profile. Beside it, in turns, a bare Pyodide in a worker that loads and imports NumPy, SciPy and
  pandas, and nothing else. The least of each one's runs is compared.
"""

import gzip
import statistics
import sys
import threading
import time
from pathlib import Path
from urllib.parse import unquote, urlsplit

from playwright.sync_api import Browser, Page, expect, sync_playwright

from survlib.course.paper import browsers
from survlib.course.site.building import open_server, output_of
from survlib.course.site.work import runtime

RUNS = 3

VERDICTS = """async () => {
  const times = [];
  for (const input of document.querySelectorAll(".answer-box input")) {
    input.scrollIntoView({ behavior: "instant" });
    await new Promise(requestAnimationFrame);
    input.value = "0,5; 1,5";
    const start = performance.now();
    input.form.requestSubmit();
    input.form.getBoundingClientRect();
    times.push(performance.now() - start);
  }
  return times;
}"""

BARE = """address => new Promise(resolve => {
  const code = `import { loadPyodide } from "${address}pyodide.mjs";
    const pyodide = await loadPyodide({ packages: ["numpy", "scipy", "pandas"] });
    postMessage(pyodide.runPython("import numpy, pandas, scipy.special; 1"));`;
  const script = URL.createObjectURL(new Blob([code], { type: "text/javascript" }));
  new Worker(script, { type: "module" }).onmessage = () => resolve();
})"""


def visit(browser: Browser, address: str, pyodide: Path) -> Page:
    page = browser.new_page(viewport={"width": 375, "height": 667})
    page.context.route(
        f"{runtime.ADDRESS}*",
        lambda route: route.fulfill(
            path=pyodide / route.request.url.removeprefix(runtime.ADDRESS),
            headers={"Access-Control-Allow-Origin": "*"},
        ),
    )
    page.goto(address)
    page.evaluate("window.MathJax?.startup.promise.then(() => document.fonts.ready)")
    return page


def weight(page: Page, site: Path) -> int:
    loaded = page.evaluate("performance.getEntriesByType('resource').map(entry => entry.name)")
    assert all(urlsplit(address).hostname == "127.0.0.1" for address in loaded)
    paths = {unquote(urlsplit(address).path[1:]) for address in [page.url, *loaded]}
    return sum(len(gzip.compress((site / path).read_bytes(), 6)) for path in paths)


def first_result(page: Page) -> None:
    page.get_by_role("button", name="Executar baixa").click()
    cell = page.locator(".cell", has_text="Lifetimes.parse")
    cell.get_by_role("textbox").press("Shift+Enter")
    expect(cell.locator(".live")).to_contain_text("S(20) = 0.6000", timeout=300_000)


def bare_pyodide(page: Page) -> None:
    page.evaluate(BARE, runtime.ADDRESS)


def main(pyodide: Path, site: Path) -> None:
    with open_server(site, 0) as server, sync_playwright() as playwright:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        root = f"http://127.0.0.1:{server.server_port}"
        browser = playwright.chromium.launch(executable_path=browsers.find())

        weights, verdicts = {}, []
        for file in sorted([*site.glob("chapters/[0-9]*.html"), *site.glob("exercises/*/*.html")]):
            page = visit(browser, f"{root}/{file.relative_to(site).as_posix()}", pyodide)
            weights[file.stem] = weight(page, site)
            verdicts += page.evaluate(VERDICTS)
            page.close()
        heaviest = max(weights, key=weights.__getitem__)
        print(f"Heaviest page: {heaviest}, {weights[heaviest] / 1e6:.2f} MB")
        print(f"Verdict: median {statistics.median(verdicts):.1f} ms, most {max(verdicts):.1f} ms")

        times: dict[str, list[float]] = {"first_result": [], "bare_pyodide": []}
        for job in [first_result, bare_pyodide] * RUNS:
            page = visit(browser, f"{root}/chapters/index.html", pyodide)
            start = time.perf_counter()
            job(page)
            times[job.__name__].append(time.perf_counter() - start)
            page.close()
        for name, runs in times.items():
            print(f"{name}: {', '.join(f'{run:.1f}' for run in runs)} s")
        print(f"Ratio: {min(times['first_result']) / min(times['bare_pyodide']):.2f}")
        server.shutdown()


if __name__ == "__main__":
    main(Path(sys.argv[1]), output_of(Path(*sys.argv[2:3])))
