"""The Sphinx extension that `survlib build` adds to a book's own: parse only what has changed.

Only the reading of pages is saved. Each is resolved and written again, into an empty folder, so no
title, link, picture or solution of an earlier build can linger. Sphinx judges by dates, and forgets
a warning once it has given it; here contents decide, and a failed build leaves no record.
"""

import json
import os
import shutil
from pathlib import Path

from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.environment import BuildEnvironment
from sphinx.util import FilenameUniqDict
from sphinx.util.typing import ExtensionMetadata

from survlib.core.environment import NO_SOLUTIONS, STATIC_SITE
from survlib.course.book import cache_of
from survlib.course.running import fingerprints
from survlib.course.running.store import Store
from survlib.course.site.notebooks import Notebooks


def setup(app: Sphinx) -> ExtensionMetadata:
    app.add_config_value("survlib_workers", -1, "")
    pages = _Pages(app)
    app.connect("config-inited", pages.open_record)
    app.connect("env-get-outdated", pages.outdated)
    app.connect("env-before-read-docs", pages.forget)
    app.connect("env-updated", _name_images_afresh)
    app.connect("build-finished", pages.save_record, priority=999)
    return {"parallel_read_safe": False, "parallel_write_safe": True}


class _Pages:
    """The record of what each parsed page was made from."""

    def __init__(self, app: Sphinx) -> None:
        self.book, self.folder = Path(app.srcdir), Path(app.doctreedir)
        self.record = self.folder / "record.json"
        self.installation = fingerprints.of_installation()
        self.settings = ""
        self.recorded: dict[str, str] = {}
        self.sources: dict[str, list[object]] = {}

    def open_record(self, app: Sphinx, config: Config) -> None:
        """Before Sphinx loads what it parsed, discard it all unless the settings are the same."""
        self.settings = self._settings(app)
        try:
            record = json.loads(self.record.read_bytes())
            if record["settings"] == self.settings and record["index"] == self._index():
                self.recorded = dict(record["pages"])
                return
        except (KeyError, OSError, TypeError, ValueError):
            pass
        for folder in (self.folder, self._figures(app)):
            if folder.exists():
                shutil.rmtree(folder)

    def outdated(self, app: Sphinx, env: BuildEnvironment, *_: set[str]) -> list[str]:
        self._drop_damaged_figures(app)
        texts = {page: fingerprints.of_path(Path(env.doc2path(page))) for page in env.found_docs}
        store = Store(cache_of(self.book) / "notebooks", self.book, self.installation)
        outputs = Notebooks(app, store).run(app.config.survlib_workers)
        pages = sorted(env.found_docs)  # a table of contents may list them by a pattern
        self.sources = {page: [texts[page], outputs.get(page), pages] for page in pages}
        uncached = {page for page, digest in outputs.items() if digest is None}
        changed = {page for page in pages if self._digest(env, page) != self.recorded.get(page)}
        return sorted(uncached | changed)

    def forget(self, app: Sphinx, env: BuildEnvironment, pages: list[str]) -> None:
        """All at once: page by page, a label that moved to an earlier one would seem repeated."""
        print(f"Pages: {len(pages)} to read, {len(env.found_docs)} to write.", flush=True)
        self.record.unlink(missing_ok=True)
        for page in pages:
            app.emit("env-purge-doc", env, page)
            env.clear_doc(page)
            (self._figures(app) / f"{page}.glue.json").unlink(missing_ok=True)

    def save_record(self, app: Sphinx, error: Exception | None) -> None:
        if error is None and app._warncount == 0:  # `app.statuscode` is set only after this
            pages = {page: self._digest(app.env, page) for page in self.sources}
            record = {"settings": self.settings, "index": self._index(), "pages": pages}
            self.record.write_text(json.dumps(record), encoding="utf-8")

    def _settings(self, app: Sphinx) -> str:
        """What may change how any page is read; survlib's docstrings make one of them."""
        files = [self.book / "_config.yml", self.book / "_toc.yml"]
        for folder in app.config.locale_dirs:
            files += (self.book / folder).rglob("*.po")
        for extension in app.extensions.values():
            file = Path(getattr(extension.module, "__file__", None) or self.book / "_config.yml")
            is_local = file.is_relative_to(self.book) and "site-packages" not in file.parts
            files += file.parent.rglob("*.py") if is_local and file.stem == "__init__" else [file]
        flags = {name: os.environ.get(name) for name in (NO_SOLUTIONS, STATIC_SITE)}
        code = [self.installation, fingerprints.of_command()]
        return fingerprints.of_value([code, fingerprints.of_paths(files), flags])

    def _digest(self, env: BuildEnvironment, page: str) -> str:
        """Of the page's text and outputs, the files that it includes, and its parsed form."""
        files = [self.book / name for name in env.dependencies.get(page, ())]
        files.append(self.folder / f"{page}.doctree")
        return fingerprints.of_value([self.sources[page], fingerprints.of_paths(files)])

    def _drop_damaged_figures(self, app: Sphinx) -> None:
        """MyST-NB names each by its digest, and writes none that seems to be there already."""
        for file in self._figures(app).glob("*.*"):
            if len(file.stem) == 64 and file.stem != fingerprints.of_path(file):
                file.unlink()

    def _index(self) -> str:
        return fingerprints.of_path(self.folder / "environment.pickle")

    def _figures(self, app: Sphinx) -> Path:
        """Where MyST-NB puts what it takes out of the notebooks."""
        return Path(app.outdir).parent / "jupyter_execute"


def _name_images_afresh(app: Sphinx, env: BuildEnvironment) -> None:
    """Of two images with one name, Sphinx renames the later it meets: let that be by page."""
    uses = [(page, file) for file, (pages, _) in env.images.items() for page in pages]
    env.images = FilenameUniqDict()
    for page, file in sorted(uses):
        env.images.add_file(page, file)
