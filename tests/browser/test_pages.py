"""Every page, loaded once and checked at 375 and at 1280 px."""

import gzip
import re
from functools import cache
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest
from support import ROOT, read_notebook

PAGES = re.findall(r"(?:root|file): (\S+)", (ROOT / "_toc.yml").read_text(encoding="utf-8"))
AUDIT = Path(__file__).with_name("audit.js")
ENGLISH = re.compile(
    r"\b(and|back|click|close|collapse|contents?|copy|copyright|dark|download|edit|expand|found"
    r"|hide|home|index|issue|launch|light|main|mode|navigation|next|of|on|open|page|permalink"
    r"|previous|print|repository|results?|search|settings|show|sidebar|skip|source|the|this|to"
    r"|toggle)\b",
    re.IGNORECASE,
)


@cache
def gzipped_size(file):
    return len(gzip.compress(file.read_bytes(), compresslevel=6))


def explorers_in(notebook):
    cells = read_notebook(notebook).cells if notebook.exists() else []
    return "".join(cell.source for cell in cells if cell.cell_type == "code").count("sl.explore.")


@pytest.mark.parametrize(
    "name", [*PAGES, "search", "progresso"], ids=lambda name: name.split("/")[-1]
)
def test_page(book, html, site, visit, name, record_property):
    query = "?q=sobrevivencia" if name == "search" else ""
    page = visit(f"{site}{name}.html{query}")
    page.evaluate(AUDIT.read_text(encoding="utf-8"))
    page.evaluate("audit.unfold()")
    scroll_at_1280 = page.evaluate("audit.sidewaysScroll()")
    page.set_viewport_size({"width": 375, "height": 667})

    paths = {
        unquote(urlsplit(url.removeprefix(site)).path) for url in page.evaluate("audit.loaded()")
    }
    weight = sum(gzipped_size(html / path) for path in paths)
    record_property("gzipped_bytes", weight)
    heights = page.evaluate("audit.explorerHeights()")
    faults = {
        "broken formulas": page.evaluate("audit.brokenFormulas()"),
        "printed warnings": page.evaluate("audit.printedWarnings()"),
        "images without an alternative": page.evaluate("audit.imagesWithoutAlternative()"),
        "English labels": list(filter(ENGLISH.search, page.evaluate("audit.labels()"))),
        "bytes over 1 MB": max(0, weight - 1_000_000),
        "missing explorers": explorers_in(book / f"{name}.ipynb") - len(heights),
        "explorers taller than a phone": [height for height in heights if height > 667 - 50],
        "dead sliders": page.evaluate("audit.deadSliders()"),
        "sideways scroll at 375": page.evaluate("audit.sidewaysScroll()"),
        "sideways scroll at 1280": scroll_at_1280,
    }

    page.evaluate("audit.keepOneOfEachKind()")
    page.add_style_tag(content="* { transition: none !important }")
    page.add_script_tag(url="/axe.js")
    for width, theme in ((375, "light"), (1280, "dark")):
        page.set_viewport_size({"width": width, "height": 800})
        page.emulate_media(color_scheme=theme)
        page.wait_for_selector(f"html[data-theme={theme}]")
        faults[f"axe at {width}, {theme}"] = page.evaluate("audit.axeFindings()")

    found = [f"{kind}: {fault}" for kind, fault in faults.items() if fault]
    assert not found, "\n".join(found)
