"""Put the pages' scripts, and the Python that they load, into the site.

They come from the package, so a book made by any `survlib init` gets today's. Their folder is named
by its contents: a browser's cache cannot mix the modules of two editions.
"""

import hashlib
import json
import os
import shutil
from pathlib import Path

from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment

from survlib.core.environment import HOSTED_PYODIDE
from survlib.core.palette import STYLE
from survlib.course.site.work import archives, runtime
from survlib.explore.engine import static
from survlib.practice.answers import SENTENCES

SCRIPTS = Path(__file__).parents[1] / "scripts"


def setup(app: Sphinx) -> None:
    app.connect("builder-inited", _add_to_pages)


def _add_to_pages(app: Sphinx) -> None:
    if app.builder.name != "html":
        return
    folder, files = site_files()
    app.add_css_file(f"{folder}/work.css")
    app.add_js_file(f"{folder}/main.js", type="module")

    def before_writing_pages(app: Sphinx, env: BuildEnvironment) -> list[str]:
        """Return the pages to write again: all, if they name the folder of other scripts."""
        is_new = not Path(app.outdir, "_static", folder).is_dir()
        write(Path(app.outdir), files)
        return sorted(env.found_docs) if is_new else []

    app.connect("env-updated", before_writing_pages)


def site_files() -> tuple[str, dict[str, bytes]]:
    """The name of the scripts' folder in `_static`, and each file by its path in the site."""
    wheel = archives.students_wheel()
    files = _files(wheel)
    folder = f"work-{_digest(b''.join(files.values()))}"
    scripts = {f"_static/{folder}/{name}": content for name, content in files.items()}
    return folder, scripts | {archives.WHEEL: wheel}


def _files(wheel: bytes) -> dict[str, bytes]:
    files = {path.name: path.read_bytes() for path in sorted(SCRIPTS.glob("[!.]*"))}
    files["explorer.js"] = static.SCRIPT.encode()
    files["sentences.js"] = _module(SENTENCES)
    files["kernel.zip"] = archives.kernel()
    for name, distributions in archives.BUNDLES.items():
        files[f"{name}.zip"] = archives.bundle(distributions)
    is_hosted = bool(os.environ.get(HOSTED_PYODIDE))
    files["settings.js"] = _module(
        {
            "pyodide": "../pyodide/" if is_hosted else runtime.ADDRESS,
            "core": runtime.CORE,
            "atStart": runtime.AT_START,
            "onDemand": runtime.ON_DEMAND,
            "own": [f"../../{archives.WHEEL}?v={_digest(wheel)}", "kernel.zip"],
            "bundles": list(archives.BUNDLES),
            "megabytes": runtime.MEGABYTES["plain" if is_hosted else "compressed"],
            "megabytesUnpacked": runtime.MEGABYTES["plain"],
            "megabytesToPlot": runtime.MEGABYTES["plots"],
            "style": "".join(f'{name}: "{_setting(value)}"\n' for name, value in STYLE.items()),
        }
    )
    return files


def _setting(value: object) -> str:
    """As Matplotlib's settings file has it."""
    return ", ".join(map(str, value)) if isinstance(value, tuple) else str(value)


def _module(value: object) -> bytes:
    return f"export default {json.dumps(value, ensure_ascii=False, indent=1)};\n".encode()


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:10]


def write(site: Path, files: dict[str, bytes]) -> None:
    for old in site.glob("_static/work-" + "[0-9a-f]" * 10):
        shutil.rmtree(old)
    for name, content in files.items():
        (site / name).parent.mkdir(parents=True, exist_ok=True)
        (site / name).write_bytes(content)
    if source := os.environ.get(HOSTED_PYODIDE):
        copy = site / "_static" / "pyodide"
        copy.mkdir(exist_ok=True)
        for name in runtime.files(Path(source)):
            shutil.copyfile(Path(source, name), copy / name)
