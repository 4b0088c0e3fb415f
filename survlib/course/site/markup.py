"""Recognise the parts of a chapter, and give them the classes that `book.css` styles.

The notebooks hold only plain Markdown, which Jupyter shows too; so a caption, the objectives and
a sentence for a report are known by their opening words.
"""

import re

from docutils import nodes
from sphinx.application import Sphinx

_CAPTION = re.compile(r"(Figura|Tabela) \w+\.\d+\.")
_OBJECTIVES = re.compile(r"Ao fim dest.* saberá:")
_REPORT = "Em um relatório:"


def setup(app: Sphinx) -> None:
    for mark in (_front_page, _objectives, _captions, _reports, _glue_punctuation, _expose_targets):
        app.connect("doctree-read", mark)


def _front_page(app: Sphinx, doctree: nodes.document) -> None:
    section = doctree.next_node(nodes.section)
    if section is not None and app.env.docname == app.config.root_doc:
        section["classes"].append("front-page")


def _objectives(app: Sphinx, doctree: nodes.document) -> None:
    for items in list(doctree.findall(nodes.bullet_list)):
        parent, position = items.parent, items.parent.index(items)
        if position and _OBJECTIVES.fullmatch(parent[position - 1].astext()):
            both = slice(position - 1, position + 1)
            parent[both] = [nodes.container("", *parent[both], classes=["objectives"])]


def _captions(app: Sphinx, doctree: nodes.document) -> None:
    for paragraph in doctree.findall(nodes.paragraph):
        opening = next(iter(paragraph.findall(nodes.strong)), None)
        match = _CAPTION.match(paragraph.astext())
        if match and opening is not None and opening.astext() == match[0]:
            paragraph["classes"].append(f"caption-{match[1].lower()}")


def _reports(app: Sphinx, doctree: nodes.document) -> None:
    """Set apart the label and the emphasised sentence, wherever in a paragraph they are."""
    for sentence in list(doctree.findall(nodes.emphasis)):
        parent, position = sentence.parent, sentence.parent.index(sentence)
        before = parent[position - 1] if position else None
        if not (isinstance(before, nodes.Text) and before.rstrip().endswith(_REPORT)):
            continue
        label = nodes.inline("", f"{_REPORT} ", classes=["report-label"])
        report = nodes.inline("", "", label, _capitalised(sentence), classes=["report"])
        rest = parent[position + 1 :]
        if rest and isinstance(rest[0], nodes.Text) and rest[0].startswith("."):
            report += nodes.Text(".")
            rest[0] = nodes.Text(rest[0][1:])
        parent[position - 1 :] = [nodes.Text(before.rstrip().removesuffix(_REPORT)), report, *rest]


def _capitalised(sentence: nodes.emphasis) -> nodes.emphasis:
    """After the colon it starts in lower case, but the box puts it on a line of its own."""
    copy = sentence.deepcopy()
    if isinstance(copy[0], nodes.Text):
        copy[0] = nodes.Text(re.sub("^[a-zà-ú]", lambda letter: letter[0].upper(), copy[0]))
    return copy


def _glue_punctuation(app: Sphinx, doctree: nodes.document) -> None:
    """Browsers may break a line at a formula, parting it from its bracket or its comma."""
    for formula in list(doctree.findall(nodes.math)):
        parent = formula.parent
        position = parent.index(formula)
        before, after = (_text_at(parent, position + side) for side in (-1, 1))
        opening = "(" if before.endswith("(") else ""
        closing = re.split(r"[^.,;:?)]", after)[0]
        if opening:
            parent[position - 1] = nodes.Text(before.removesuffix(opening))
        if closing:
            parent[position + 1] = nodes.Text(after.removeprefix(closing))
        if opening or closing:
            parts = nodes.Text(opening), formula.deepcopy(), nodes.Text(closing)
            parent[position] = nodes.inline("", "", *parts, classes=["glued"])


def _text_at(parent: nodes.Element, position: int) -> str:
    is_text = 0 <= position < len(parent) and isinstance(parent[position], nodes.Text)
    return str(parent[position]) if is_text else ""


def _expose_targets(app: Sphinx, doctree: nodes.document) -> None:
    """Let `page.md#label` reach a `(label)=` target: unlike a role, that link works in Jupyter."""
    slugs = app.env.metadata[app.env.docname].setdefault("myst_slugs", {})
    for name, explicit in doctree.nametypes.items():
        if explicit and doctree.nameids.get(name):
            slugs[name] = (None, doctree.nameids[name], name)
