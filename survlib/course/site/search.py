"""The text of every section, for `chapters/_static/search.js` to look through.

It replaces Sphinx's search, which minds accents, finds only whole pages, and downloads each page
that it finds in order to quote it.
"""

import json
import re
from collections.abc import Iterator
from pathlib import Path

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.builders.html import StandaloneHTMLBuilder

_NOT_PROSE = (nodes.section, nodes.raw, nodes.comment, nodes.math_block, nodes.system_message)
_CODE_NAME = re.compile(r"\bsl(?:\.\w+)+")


def setup(app: Sphinx) -> None:
    app.connect("builder-inited", _replace_sphinx_search)
    app.connect("build-finished", _write_index)


def _replace_sphinx_search(app: Sphinx) -> None:
    if isinstance(app.builder, StandaloneHTMLBuilder) and app.builder.name == "html":
        app.builder.search = False
        app.config.html_additional_pages["search"] = "search.html"


def _write_index(app: Sphinx, error: Exception | None) -> None:
    if error is None and app.builder.name == "html":
        sections = [entry for page in sorted(app.env.found_docs) for entry in _sections(app, page)]
        index = json.dumps(sections, ensure_ascii=False, separators=(",", ":"))
        script = f"const SECTIONS = {index};\n"  # unlike JSON, it loads from a folder on disk too
        Path(app.outdir, "searchindex.js").write_text(script, encoding="utf-8")


def _sections(app: Sphinx, page: str) -> Iterator[dict[str, str]]:
    address = app.builder.get_target_uri(page)
    for section in app.env.get_doctree(page).findall(nodes.section):
        title, *body = map(_text, section.children)
        is_whole_page = isinstance(section.parent, nodes.document)
        yield {
            "address": address if is_whole_page else f"{address}#{section['ids'][0]}",
            "page": "" if is_whole_page else _text(app.env.titles[page]).strip(),
            "title": title.strip(),
            "text": " ".join("".join(body).split()),
        }


def _text(node: nodes.Node) -> str:
    """The prose, the formulas that read without typesetting, and the survlib names in the code."""
    if isinstance(node, nodes.Text):
        return node.astext()
    if isinstance(node, _NOT_PROSE):
        return " "
    if isinstance(node, nodes.math):
        return "…" if re.search(r"[\\{^]", node.astext()) else node.astext()
    if isinstance(node, nodes.literal_block):
        return "".join(f"{name} " for name in dict.fromkeys(_CODE_NAME.findall(node.astext())))
    text = "".join(map(_text, node.children))
    return text if isinstance(node, nodes.Inline) else f"{text} "
