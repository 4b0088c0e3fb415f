"""Print a built site as one PDF, with this machine's Chromium, Chrome or Edge."""

import io
import re
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING
from urllib.parse import unquote

from survlib.course.book import CourseError
from survlib.course.paper import browsers

if TYPE_CHECKING:
    from playwright.sync_api import Page, Route

NAME = "livro.pdf"

_TYPESET = """async () => {
  if (document.querySelector(".math") && !window.MathJax?.startup?.promise) return false;
  await window.MathJax?.startup?.promise;
  document.body.offsetHeight;  // laying the page out is what asks for the fonts
  await document.fonts.ready;
  for (const box of document.querySelectorAll("div.math, .sl-table, .text_html, table")) {
    const room = box.parentElement.clientWidth, excess = box.scrollWidth - box.clientWidth;
    if (excess > 1 || box.offsetWidth > room)
      box.style.zoom = 0.99 * Math.min(room, box.clientWidth) / box.scrollWidth;
  }
  return true;
}"""
_ENTRIES = """links => links.map(
  link => [link.className, link.textContent.trim(), link.getAttribute("href").slice(1)]
)"""
_NUMBER = "(folios, numbers) => folios.forEach((folio, i) => folio.textContent = numbers[i])"


def find_browser() -> str:
    """The browser's path, or an error that says what a PDF still needs."""
    if not all(map(find_spec, ("bs4", "playwright", "pypdf"))):
        raise CourseError(
            "--pdf needs survlib's 'pdf' extra. Install it as before, with [pdf] after the name "
            "or the wheel's path; in a checkout, use 'uv run --all-extras'."
        )
    path = browsers.find()
    if path is None:
        raise CourseError(
            "--pdf needs Chromium, Chrome or Edge, and found none where they are usually installed "
            f"or on PATH ({', '.join(browsers.COMMANDS)}). Install one, or add its folder to PATH."
        )
    return path


def write(site: Path) -> Path:
    """Add the PDF to the site's folder."""
    browser = find_browser()
    from playwright.sync_api import Error, sync_playwright

    from survlib.course.paper import single_page

    with TemporaryDirectory() as scratch, sync_playwright() as playwright:
        source = Path(scratch) / "book.html"
        source.write_text(single_page.join(site), encoding="utf-8")
        try:
            unhinted = ["--font-render-hinting=none"]  # hinting spaces letters for a screen
            page = playwright.chromium.launch(executable_path=browser, args=unhinted).new_page()
            _open(page, source)
            _print(page, site / NAME)
        except Error as error:
            raise CourseError(f"{browser} could not print the book: {error}") from None
    return site / NAME


def _open(page: "Page", source: Path) -> None:
    """Load the book, typeset its formulas, and shrink whatever is wider than the paper."""

    def refuse(route: "Route") -> None:
        print(f"Left out of the PDF, since it is not part of the site: {route.request.url}")
        route.abort()

    page.route(re.compile(r"^https?:"), refuse)
    page.emulate_media(media="print")
    page.goto(source.as_uri(), timeout=600_000)
    if not page.evaluate(_TYPESET):
        raise CourseError(
            "the formulas need a local MathJax: list sphinx-mathjax-offline under "
            "extra_extensions in _config.yml."
        )


def _print(page: "Page", target: Path) -> None:
    """Print twice: CSS cannot tell on which page a heading falls, but the first PDF can."""
    from pypdf import PdfReader, PdfWriter
    from pypdf.generic import IndirectObject

    def printed() -> PdfReader:
        return PdfReader(io.BytesIO(page.pdf(prefer_css_page_size=True, print_background=True)))

    entries = page.eval_on_selector_all("#contents a", _ENTRIES)
    draft = printed()
    sheets: dict[object, int] = {sheet.indirect_reference: i for i, sheet in enumerate(draft.pages)}
    places = {unquote(name.lstrip("/")): to.page for name, to in draft.named_destinations.items()}
    indices = [sheets[places[anchor]] for _, _, anchor in entries]
    page.eval_on_selector_all("#contents .folio", _NUMBER, [index + 1 for index in indices])

    book = PdfWriter(printed(), incremental=True)
    latest: dict[str, IndirectObject] = {}
    for (kind, title, _), index in zip(entries, indices, strict=True):
        parent = {"part": None, "chapter": latest.get("part"), "section": latest.get("chapter")}
        latest[kind] = book.add_outline_item(
            title=title, page_number=index, parent=parent[kind], is_open=kind == "part"
        )
    book.page_mode = "/UseOutlines"
    book.write(target)
