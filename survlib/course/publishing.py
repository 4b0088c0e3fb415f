"""The Sphinx extension that links each page to its Colab copy, the PDF and the repository."""

import html
import os
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.typing import ExtensionMetadata

from survlib.core.environment import SITE_URL, WITH_PDF
from survlib.course.paper import pdf
from survlib.course.site import colab, repository


def setup(app: Sphinx) -> ExtensionMetadata:
    app.connect("html-page-context", _add_links)
    app.connect("build-finished", _write_colab_copies)
    return {"parallel_read_safe": True, "parallel_write_safe": True}


def _source(app: Sphinx, page: str) -> str:
    return Path(app.env.doc2path(page, base=False)).as_posix()


def _edition(app: Sphinx) -> colab.Edition | None:
    """Colab reads only from github.com, and is of no use unless it can install survlib."""
    book, home = Path(app.srcdir), repository.from_environment()
    if home is None or home.server != repository.GITHUB:
        return None
    requirement = repository.requirement(book, home)
    if requirement is None:
        return None
    pages = frozenset(_source(app, page) for page in app.env.found_docs)
    return colab.Edition(book, pages, home, requirement, os.environ.get(SITE_URL, "").rstrip("/"))


def _add_links(
    app: Sphinx, page: str, template: str, context: dict[str, Any], tree: nodes.document | None
) -> None:
    if tree is None:
        return
    links = {}
    if _source(app, page).endswith(".ipynb") and (edition := _edition(app)):
        links["Abrir no Colab"] = edition.link(_source(app, page))
    if os.environ.get(WITH_PDF):
        links["Livro em PDF"] = context["pathto"](pdf.NAME, 1)
    if home := repository.from_environment():
        links["Repositório"] = home.url
    if links:
        row = " · ".join(f'<a href="{html.escape(url)}">{text}</a>' for text, url in links.items())
        row = f'<p class="page-links"><small>{row}</small></p>'
        context["body"] = context["body"].replace("</h1>", f"</h1>{row}", 1)


def _write_colab_copies(app: Sphinx, error: Exception | None) -> None:
    if error is None and (edition := _edition(app)):
        edition.write(Path(app.outdir).parent / "colab")
