"""The reference appendix: each marker in the page gives way to the entries that it names.

A marker is a comment, such as `<!-- reference: sl.load sl.datasets -->`. The page's own text stays
as it is, so one without markers builds unchanged.
"""

from __future__ import annotations

import re
from collections.abc import Iterable
from pathlib import Path, PurePosixPath

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util import logging

from survlib.course.site.reference_entries import ANCHOR_PREFIX, Entry, write
from survlib.course.site.reference_text import Writer

PAGE = "referencia"
_MARKER = re.compile(r"^<!-- reference:(.*?)-->", re.MULTILINE | re.DOTALL)
_HEADING = re.compile(r"^(#+) (.*)", re.MULTILINE)
_PACKAGE = Path(__file__).parents[2]


class MarkerError(ValueError):
    """A marker names what survlib does not have."""


def setup(app: Sphinx) -> None:
    app.connect("source-read", _generate)
    app.connect("doctree-read", _mark_entries, priority=400)  # before the contents are collected


def entries(page: str) -> list[list[Entry]]:
    """Those of each marker."""
    found = []
    for marker in _MARKER.finditer(page):
        hashes, heading = [("#", ""), *_HEADING.findall(page[: marker.start()])][-1]
        found.append([_entry(name, heading, len(hashes) + 1) for name in marker[1].split()])
    return found


def _entry(name: str, heading: str, level: int) -> Entry:
    try:
        return Entry.named(name, heading, level)
    except (AttributeError, ValueError) as error:
        raise MarkerError(f"correct or remove {name} in its marker: {error}") from None


def expand(page: str, files: Iterable[str]) -> str:
    """The page with its entries. `files` are the pages beside it, to which entries may link."""
    groups = entries(page)
    every = [entry for group in groups for entry in group]
    writer = Writer(
        files={re.sub(r"^(\d+)-.*", r"\1", Path(file).stem): file for file in files},
        anchors={entry.title: entry.anchor for entry in every},
    )
    texts = ("\n\n".join(write(entry, every, writer) for entry in group) for group in groups)
    return _MARKER.sub(lambda _: next(texts), page)


def _generate(app: Sphinx, docname: str, source: list[str]) -> None:
    here = PurePosixPath(docname)
    if here.name != PAGE or not _MARKER.search(source[0]):
        return
    for path in [*_PACKAGE.rglob("*.py"), *Path(app.srcdir).glob("_toc.yml")]:
        app.env.note_dependency(str(path))
    beside = sorted(doc for doc in app.env.found_docs if PurePosixPath(doc).parent == here.parent)
    try:
        source[0] = expand(source[0], [Path(app.env.doc2path(doc)).name for doc in beside])
    except MarkerError as error:
        logging.getLogger(__name__).warning("%s", error, location=docname)


def _mark_entries(app: Sphinx, doctree: nodes.document) -> None:
    """Put an entry's stable anchor first: the search, the contents and the ¶ link use that one."""
    for section in doctree.findall(nodes.section):
        anchors = [anchor for anchor in section["ids"] if anchor.startswith(ANCHOR_PREFIX)]
        if anchors and PurePosixPath(app.env.docname).name == PAGE:
            section["ids"] = list(dict.fromkeys([*anchors, *section["ids"]]))
            section["classes"].append("api-entry")
