"""The Sphinx extension that `_config.yml` loads, so that any way of building gives one site."""

import os
from typing import Any

from sphinx.application import Sphinx

from survlib.course import exercise_pages, images, markup, search, theme
from survlib.site_flag import STATIC_SITE

_UNDECLARED = ("sphinx-mathjax-offline", "sphinx_jupyterbook_latex", "sphinx_multitoc_numbering")
"""Extensions that keep no state while pages are read, but do not say so."""


def setup(app: Sphinx) -> dict[str, Any]:
    os.environ[STATIC_SITE] = "1"  # the notebooks' kernels inherit it
    app.connect("builder-inited", _read_in_parallel)
    app.connect("env-updated", _write_in_series)
    app.connect("source-read", exercise_pages.prepare_page)
    app.connect("build-finished", exercise_pages.write_downloads)
    for part in (images, markup, search, theme):
        part.setup(app)
    return {"parallel_read_safe": True, "parallel_write_safe": True}


def _read_in_parallel(app: Sphinx) -> None:
    """Run a notebook on each core; Jupyter Book has no option for it."""
    for name, extension in app.extensions.items():
        if name in _UNDECLARED:
            extension.parallel_read_safe = True
    if all(extension.parallel_read_safe for extension in app.extensions.values()):
        app.parallel = min(os.cpu_count() or 1, 8)


def _write_in_series(app: Sphinx, _: Any) -> None:
    app.parallel = 1
