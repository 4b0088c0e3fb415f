"""Mend what Jupyter Book's theme leaves wrong: unused scripts, English labels, storage."""

import re
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx

# Thebe's scripts are injected twice, which throws on every page; the others are dead weight.
_UNUSED = ("thebe", "design-tabs", "sphinx_highlight")

# What the theme writes without asking a catalogue; the other labels are in chapters/_locale.
_FIXED_LABELS = {
    "**/*.html": {
        '="Main"': '="Capítulos"',
        '="Page"': '="Seções da página"',
        '="Toggle hidden content"': '="Mostrar ou ocultar"',
        '="Toggle primary sidebar"': '="Abrir ou fechar o menu"',
        '="Toggle secondary sidebar"': '="Abrir ou fechar o sumário da página"',
        "© Copyright ": "© ",
    },
    "_static/copybutton.js": {
        "'Copy'": "'Copiar'",
        "'Copy to clipboard'": "'Copiar o código'",
        "'Copied!'": "'Copiado!'",
        "'Failed to copy'": "'Não foi possível copiar'",
    },
}

# The theme keeps the reader's choice of colours, and would throw where storage is denied or full.
_MODE = "document.documentElement.dataset.mode = {}.getItem"
_LENIENT_STORAGE = """window.themeStorage = {
      getItem(k) { try { return this[k] ?? localStorage.getItem(k); } catch { return null; } },
      setItem(k, value) { this[k] = value; try { localStorage.setItem(k, value); } catch {} },
    };
    """
_STORAGE = {
    "**/*.html": {
        _MODE.format("localStorage"): _LENIENT_STORAGE + _MODE.format("themeStorage"),
        'localStorage.getItem("theme")': 'themeStorage.getItem("theme")',
    },
    "_static/scripts/pydata-sphinx-theme.js": {"localStorage.": "themeStorage."},
}


def setup(app: Sphinx) -> None:
    app.connect("html-page-context", _drop_unused_assets, priority=900)
    app.connect("html-page-context", _name_the_chapter)
    app.connect("build-finished", _patch_files)


def _drop_unused_assets(
    app: Sphinx, page: str, template: str, context: dict[str, Any], tree: nodes.document | None
) -> None:
    def wanted(asset: object) -> bool:
        text = f"{getattr(asset, 'filename', asset)} {getattr(asset, 'attributes', '')}".lower()
        return not any(name in text for name in _UNUSED)

    for assets in ("script_files", "css_files"):
        context[assets][:] = filter(wanted, context[assets])


def _name_the_chapter(
    app: Sphinx, page: str, template: str, context: dict[str, Any], tree: nodes.document | None
) -> None:
    """Above a title, "Capítulo 4" in place of "4."."""
    if "body" in context:
        number = r'(<h1><span class="section-number">)(\d+)\.'
        context["body"] = re.sub(number, r"\1Capítulo \2", context["body"])


def _patch_files(app: Sphinx, error: Exception | None) -> None:
    if error is not None:
        return
    for pattern in _FIXED_LABELS | _STORAGE:
        changes = _FIXED_LABELS.get(pattern, {}) | _STORAGE.get(pattern, {})
        for file in Path(app.outdir).glob(pattern):
            text = file.read_text(encoding="utf-8")
            for old, new in changes.items():
                text = text.replace(old, new)
            file.write_text(text, encoding="utf-8")
