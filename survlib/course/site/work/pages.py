"""Tell each page's scripts what is on it."""

import json
import posixpath
from pathlib import Path
from typing import Any
from urllib.parse import quote

from docutils import nodes
from sphinx.addnodes import download_reference
from sphinx.application import Sphinx

from survlib.course.assignments.exercises import Json
from survlib.course.book import solutions
from survlib.course.site.work import contents

_DATA = (".csv", ".dat", ".json", ".py", ".tsv", ".txt", ".xlsx")


def setup(app: Sphinx) -> None:
    app.connect("doctree-read", _name_cells)
    app.connect("html-page-context", _describe_page)


def work_of(app: Sphinx, page: str) -> Json:
    path = Path(app.env.doc2path(page))
    work: Json = {"cells": [], "items": []}
    if path in solutions(Path(app.srcdir)):
        work = contents.of_list(path) | {"notebook": f"exercises/{path.name}"}
    elif path.suffix == ".ipynb":
        work = contents.of_chapter(path) | {"notebook": f"_sources/{page}.ipynb"}
    return work | {"questions": app.env.metadata[page].get("questions", [])}


def as_script(name: str, value: object) -> str:
    text = json.dumps(value, ensure_ascii=False, separators=(",", ":")).replace("<", r"\u003c")
    return f'<script type="application/json" id="{name}">{text}</script>'


def _name_cells(app: Sphinx, doctree: nodes.document) -> None:
    for node in doctree.findall(nodes.container):
        if node.get("nb_element") == "cell_code":
            node["ids"].insert(0, contents.anchor_of(node["cell_index"]))


def _describe_page(
    app: Sphinx, page: str, template: str, context: dict[str, Any], tree: nodes.document | None
) -> None:
    if tree is not None and app.builder.name == "html":
        work = work_of(app, page) | {"files": _linked_files(tree)}
        context["body"] += as_script("page-work", work)


def _linked_files(tree: nodes.document) -> dict[str, str]:
    """Those that the cells may open, by the path that they would use. A file that the page does
    not link to is not published, even if its code reads it: it may be private."""
    links = (link for link in tree.findall(download_reference) if "filename" in link)
    files = {posixpath.normpath(link["reftarget"]): link["filename"] for link in links}
    return {
        name: f"_downloads/{quote(file)}"
        for name, file in files.items()
        if name.lower().endswith(_DATA) and not name.startswith("/")
    }
