"""The Sphinx extension that `_config.yml` loads, so that any way of building gives one site."""

import os

from sphinx.application import Sphinx
from sphinx.util.typing import ExtensionMetadata

from survlib.core.environment import STATIC_SITE
from survlib.course.site import exercise_pages, images, markup, reference, search, theme
from survlib.course.site.work import assets, pages, progress, questions


def setup(app: Sphinx) -> ExtensionMetadata:
    os.environ[STATIC_SITE] = "1"  # the notebooks' kernels inherit it
    app.connect("source-read", exercise_pages.prepare_page)
    app.connect("build-finished", exercise_pages.write_downloads)
    for part in (images, markup, reference, search, theme, assets, pages, progress, questions):
        part.setup(app)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
