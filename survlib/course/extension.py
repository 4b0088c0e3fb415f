"""The Sphinx extension that `_config.yml` loads, so that any way of building gives one site."""

import os
import re
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx

from survlib.course import exercise_pages
from survlib.site_flag import STATIC_SITE

_CAPTION = re.compile(r"(Figura|Tabela) \w+\.\d+\.")
# Labels that the theme writes without asking a catalogue; the others are in chapters/_locale.
_FIXED_LABELS = {
    "Toggle hidden content": "Mostrar ou ocultar",
    "Toggle primary sidebar": "Abrir ou fechar o menu",
    "Toggle secondary sidebar": "Abrir ou fechar o sumário da página",
}


def setup(app: Sphinx) -> dict[str, Any]:
    os.environ[STATIC_SITE] = "1"  # the notebooks' kernels inherit it
    app.connect("source-read", exercise_pages.prepare_page)
    app.connect("build-finished", exercise_pages.write_downloads)
    app.connect("doctree-read", _mark_captions)
    app.connect("doctree-read", _glue_punctuation)
    app.connect("doctree-read", _expose_targets)
    app.connect("html-page-context", _drop_thebe, priority=900)
    app.connect("build-finished", _translate_fixed_labels)
    return {"parallel_read_safe": True, "parallel_write_safe": True}


def _mark_captions(app: Sphinx, doctree: nodes.document) -> None:
    """Captions are plain paragraphs, so that Jupyter shows them too; here they get a class."""
    for paragraph in doctree.findall(nodes.paragraph):
        opening = next(iter(paragraph.findall(nodes.strong)), None)
        match = _CAPTION.match(paragraph.astext())
        if match and opening is not None and opening.astext() == match[0]:
            paragraph["classes"].append(f"caption-{match[1].lower()}")


def _expose_targets(app: Sphinx, doctree: nodes.document) -> None:
    """Let `page.md#label` reach a `(label)=` target: unlike a role, that link works in Jupyter."""
    slugs = app.env.metadata[app.env.docname].setdefault("myst_slugs", {})
    for name, explicit in doctree.nametypes.items():
        if explicit and doctree.nameids.get(name):
            slugs[name] = (None, doctree.nameids[name], name)


def _glue_punctuation(app: Sphinx, doctree: nodes.document) -> None:
    """Browsers may break a line after a formula, leaving a comma to start the next one."""
    for formula in list(doctree.findall(nodes.math)):
        parent = formula.parent
        position = parent.index(formula)
        after = parent[position + 1] if position + 1 < len(parent) else None
        if isinstance(after, nodes.Text) and after[:1] in tuple(".,;:?)"):
            glued = nodes.inline(
                "", "", formula.deepcopy(), nodes.Text(after[0]), classes=["glued"]
            )
            parent[position : position + 2] = [glued, nodes.Text(after[1:])]


def _translate_fixed_labels(app: Sphinx, error: Exception | None) -> None:
    for page in Path(app.outdir).rglob("*.html") if error is None else []:
        text = page.read_text(encoding="utf-8")
        for english, portuguese in _FIXED_LABELS.items():
            text = text.replace(f'="{english}"', f'="{portuguese}"')
        page.write_text(text, encoding="utf-8")


def _drop_thebe(app: Sphinx, page: str, template: str, context: dict[str, Any], tree: Any) -> None:
    """Jupyter Book injects Thebe's scripts twice, which throws on every page. We use none."""

    def wanted(asset: Any) -> bool:
        text = f"{getattr(asset, 'filename', asset)} {getattr(asset, 'attributes', '')}"
        return "thebe" not in text.lower()

    for assets in ("script_files", "css_files"):
        context[assets][:] = filter(wanted, context[assets])
