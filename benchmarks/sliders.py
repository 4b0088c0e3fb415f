"""How long a slider takes to redraw: `python benchmarks/sliders.py [FOLDER OF A BUILT BOOK]`.

Each slider goes through all its positions, while the others stay where they start. A position's
time is the least of five passes, and an explorer's is that of its slowest position.

- Site: from the input event to the end of layout, in Chromium, on the book's own pages. Beside
  it, the mean processor time of the page's main thread for a move, which includes painting.
- Python: the processor time of the kernel's part in Jupyter, the scene and its markup.
- JupyterLab: from a key to the frame after the new picture, in a real JupyterLab. This one is the
  least and the median of ten jumps between the ends of the first slider.
"""

import json
import os
import secrets
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import nbformat
import pandas as pd
from playwright.sync_api import Browser, expect, sync_playwright

import survlib as sl
from survlib.course.paper import browsers
from survlib.course.site.building import open_server, output_of
from survlib.explore.engine import svg
from survlib.explore.engine.explorer import Explorer

PASSES = 5

SWEEP = """async (explorer, passes) => {
  explorer.scrollIntoView({ behavior: "instant" });
  let slowest = 0, moves = 0;
  for (const slider of explorer.querySelectorAll("input")) {
    const least = Array(Number(slider.max) + 1).fill(Infinity);
    for (let pass = 0; pass < passes; pass++) {
      for (const position of least.keys()) {
        const start = performance.now();
        slider.value = position;
        slider.dispatchEvent(new Event("input", { bubbles: true }));
        explorer.getBoundingClientRect();
        least[position] = Math.min(least[position], performance.now() - start);
        moves++;
        await new Promise(requestAnimationFrame);
      }
    }
    slider.value = slider.defaultValue;
    slowest = Math.max(slowest, ...least);
  }
  return [slowest, moves];
}"""

STEP = """(explorer, key) => new Promise((resolve, reject) => {
  const start = performance.now();
  setTimeout(() => reject(new Error("the picture did not change")), 10000);
  new MutationObserver((_, observer) => {
    observer.disconnect();
    requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - start)));
  }).observe(explorer.querySelector(".sl-picture").parentNode, { childList: true });
  explorer.querySelector("[role=slider]").dispatchEvent(new KeyboardEvent("keydown", { key }));
})"""


def on_the_site(browser: Browser, site: Path) -> pd.DataFrame:
    rows = []
    page = browser.new_page(viewport={"width": 1280, "height": 800}, reduced_motion="reduce")
    devtools = page.context.new_cdp_session(page)
    devtools.send("Performance.enable", {"timeDomain": "threadTicks"})

    def busy() -> float:
        metrics = devtools.send("Performance.getMetrics")["metrics"]
        return 1000 * next(m["value"] for m in metrics if m["name"] == "TaskDuration")

    with open_server(site, 0) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        for file in sorted(site.rglob("*.html")):
            if b'class="sl-frames"' not in file.read_bytes():
                continue
            page.goto(f"http://127.0.0.1:{server.server_port}/{file.relative_to(site).as_posix()}")
            page.evaluate("window.MathJax?.startup.promise")
            for explorer in page.locator(".sl-explorer:visible").all():
                before = busy()
                slowest, moves = explorer.evaluate(SWEEP, PASSES)
                mean = (busy() - before) / moves
                rows.append((file.stem, explorer.get_attribute("aria-label"), slowest, mean))
        server.shutdown()
    page.close()
    return pd.DataFrame(rows, columns=["page", "explorer", "slowest", "mean with paint"])


def in_python(explorer: Explorer) -> float:
    def once(name: str, value: object) -> float:
        start = time.thread_time()
        scene = explorer.scene(**{name: value})
        svg.fragments(scene)
        svg.note(scene)
        return 1000 * (time.thread_time() - start)

    positions = [(name, v) for name, slider in explorer.sliders.items() for v in slider.options]
    return max(min(once(*position) for _ in range(PASSES)) for position in positions)


@contextmanager
def jupyterlab(cells: list[str]) -> Iterator[str]:
    """The address of a notebook with these cells, in a JupyterLab with fresh settings."""
    with tempfile.TemporaryDirectory() as name:
        home, token = Path(name), secrets.token_hex()
        notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, cells)))
        notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
        nbformat.write(notebook, home / "sliders.ipynb")
        settings = home / "config/lab/settings/overrides.json"
        settings.parent.mkdir(parents=True)
        overrides = {
            "@jupyterlab/notebook-extension:tracker": {"windowingMode": "none"},
            "@jupyterlab/apputils-extension:notification": {"fetchNews": "false"},
        }
        settings.write_text(json.dumps(overrides))
        folders = {f"JUPYTER_{n.upper()}_DIR": str(home / n) for n in ("config", "data", "runtime")}
        command = [sys.executable, "-m", "jupyterlab", "--no-browser", "--ip=127.0.0.1", "--port=0"]
        command += ["--allow-root", "--LabApp.extension_manager=readonly"]
        command += [f"--LabApp.app_settings_dir={settings.parent}"]
        environment = os.environ | folders | {"JUPYTER_TOKEN": token}
        with subprocess.Popen(
            command, cwd=home, env=environment, stderr=subprocess.DEVNULL
        ) as server:
            try:
                while not (found := list(home.glob("runtime/jpserver-*.json"))):
                    if server.poll() is not None:
                        sys.exit("JupyterLab did not start.")
                    time.sleep(0.2)
                time.sleep(1)  # it writes that file just before it listens
                url = json.loads(found[0].read_text())["url"]
                yield f"{url}lab/tree/sliders.ipynb?token={token}"
            finally:
                server.terminate()


def in_jupyter(browser: Browser) -> pd.DataFrame:
    names, rows = [name for name in sl.explore.__all__ if name != "Explorer"], []
    expect.set_options(timeout=40_000)
    with jupyterlab([f"import survlib as sl; sl.explore.{name}()" for name in names]) as url:
        page = browser.new_page(viewport={"width": 1280, "height": 800})
        page.goto(url)
        expect(page.get_by_role("button", name="(ipykernel) | Idle")).to_be_visible()
        for number, name in enumerate(names):
            cell = page.locator(".jp-CodeCell").nth(number)
            cell.locator(".cm-content").click()
            page.keyboard.press("Control+Enter")
            expect(cell.locator(".sl-note")).to_be_visible()
            cell.get_by_role("slider").first.press("Home")
            steps = []
            for key in ["End", "Home"] * PASSES:
                page.wait_for_timeout(200)
                steps.append(cell.locator(".sl-explorer").evaluate(STEP, key))
            explorer = getattr(sl.explore, name)()
            rows.append((name, in_python(explorer), min(steps), statistics.median(steps)))
        page.close()
    return pd.DataFrame(rows, columns=["explorer", "Python", "least", "median"])


def main() -> None:
    site = output_of(Path(sys.argv[1] if len(sys.argv) > 1 else "."))
    if not site.is_dir():
        sys.exit(f"There is no site in {site}: run 'survlib build' first.")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=browsers.find())
        print("On the site, in ms (goal: 16)")
        print(on_the_site(browser, site).round(1).to_string(index=False), flush=True)
        print("\nIn JupyterLab, in ms (goal: 100)")
        print(in_jupyter(browser).round(1).to_string(index=False))


if __name__ == "__main__":
    main()
