"""The pages of a built site joined into one, with a cover and contents, ready to print.

Sphinx's `singlehtml` would parse the book again and let the pages' anchors collide. Here each
anchor takes its page's number as a prefix, and what is printed is exactly what the site shows.
"""

import html
import re
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import unquote, urldefrag, urljoin

from bs4 import BeautifulSoup, Tag

from survlib.course.book import CourseError

_SCREEN_ONLY = (
    "script, .headerlink, .toctree-wrapper, .page-links, p:has(> .download-list), "
    "details.hide.above-input, .sd-summary-state-marker, .sl-controls input"
)
_SHORT_LISTING = 12  # lines: moving a longer one whole to the next page leaves too wide a gap


@dataclass(frozen=True)
class _Page:
    url: str
    soup: BeautifulSoup
    article: Tag


def join(site: Path) -> str:
    """The whole book as HTML. Its contents have an empty `.folio` for each page number."""
    pages = _read(site.resolve())
    prefixes = {page.url: f"p{number}" for number, page in enumerate(pages)}
    front = pages[0]
    parts = {
        urljoin(front.url, str(first["href"])): caption.get_text(strip=True)
        for caption in front.soup.select(".bd-docs-nav .caption")
        if (first := caption.find_next("a"))
    }
    contents, heads = [], []
    for page in pages:
        prefix = prefixes[page.url]
        _gather_answers(page.article)
        _flatten(page.article)
        _keep_together(page.article)
        _relink(page, prefixes)
        page.article.attrs = {"id": prefix, "style": f"page: {prefix}"}
        contents += _entries(page.article, parts.get(page.url))
        heads.append(f"@page {prefix} {{ @top-center {{ content: {_css(_title(page))} }} }}")

    styles = [(site.resolve() / "_static" / "pygments.css"), Path(__file__).with_name("print.css")]
    title = html.escape(_title(front))
    credits = front.soup.select(".bd-footer-content :is(.copyright, .extra_footer)")
    return (
        '<!doctype html><html lang="pt-BR" data-theme="light"><meta charset="utf-8">'
        f"<title>{title}</title>{_mathjax(pages)}"
        + "".join(f'<link rel="stylesheet" href="{style.as_uri()}">' for style in styles)
        + f"<style>{''.join(heads)}</style>"
        f'<header class="cover mathjax_ignore"><h1>{title}</h1>{_CURVE}'
        f"<footer>{''.join(map(str, credits))}</footer></header>"
        f'<nav id="contents" class="mathjax_ignore"><h1>Sumário</h1>{"".join(contents)}</nav>'
        + "".join(str(page.article) for page in pages)
    )


_CURVE = (
    '<svg viewBox="0 0 100 62"><path d="M0 1h9v6h7v6h13v8h6v7h19v10h12v9h21v13h13"/>'
    '<path d="M22 11v4M43 26v4M48 26v4M76 45v4M95 58v4"/></svg>'
)


def _read(site: Path) -> list[_Page]:
    """The pages in reading order: from where `index.html` leads, by each link to the next."""
    files = {path.as_uri(): path for path in site.rglob("*.html")}
    url, pages = (site / "index.html").as_uri(), []
    while url in files:
        text = files.pop(url).read_text(encoding="utf-8")
        if redirect := re.match(r'\s*<meta http-equiv="Refresh" content="0; url=(.*?)"', text):
            url = (site / redirect[1]).as_uri()
            continue
        soup = BeautifulSoup(text, "html.parser")
        article = soup.select_one("article.bd-article")
        if article is None:
            raise CourseError(f"{url} has no article: the PDF needs Jupyter Book's own theme.")
        pages.append(_Page(url, soup, article))
        following = soup.select_one("link[rel=next]")
        url = urljoin(url, str(following["href"])) if following else ""
    return pages


def _gather_answers(article: Tag) -> None:
    """Paper does not fold, so the answers go after their section's last question."""
    for section in article.select("section:has(> .question)"):
        questions = section.select(":scope > .question")
        for question in reversed(questions):
            number, answer = question.select_one("strong"), question.select(":scope > details")[-1]
            title = answer.select_one(".sd-summary-text")
            assert number and title
            title.string = f"Resposta da questão {number.get_text().rstrip('.')}"
            questions[-1].insert_after(answer)


def _flatten(article: Tag) -> None:
    """Drop what only works on a screen, open what is folded, and number titles plainly."""
    for element in article.select(_SCREEN_ONLY):
        element.extract()
    for element in article.select("details, summary"):
        element["class"] = " ".join([element.name, *element.get_attribute_list("class")])
        element.name = "div"
    for number in article.select("h1 > .section-number"):  # from "Capítulo 4" to "4."
        number.string = re.sub(r"^\D*(\d+)\D*$", r"\1. ", number.get_text())


def _keep_together(article: Tag) -> None:
    """Join labels to their headings and captions to their tables, and mark short listings."""
    # An empty label can stay on the page before its heading, and the section's number with it.
    for label in article.select("section > span[id]:empty"):
        heading = label.find_next_sibling(lambda tag: tag.name != "span")
        if heading and re.fullmatch(r"h\d", heading.name):
            heading.insert(0, label)
    for listing in article.select("div.highlight"):
        if len(listing.get_text().strip().splitlines()) <= _SHORT_LISTING:
            listing["class"] = "highlight short"
    for caption in article.select(".caption-tabela:has(+ .cell)"):
        cell = caption.find_next_sibling()
        if cell and (output := cell.select_one(".output:has(table)")):
            output.insert_before(caption)


def _relink(page: _Page, prefixes: dict[str, str]) -> None:
    for element in page.article.select("[id]:not(svg *)"):
        element["id"] = f"{prefixes[page.url]}-{element['id']}"
    for image in page.article.select("img[src]"):
        image["src"] = urljoin(page.url, str(image["src"]))
    for link in page.article.select("a[href]"):
        target, anchor = urldefrag(urljoin(page.url, str(link["href"])))
        if target in prefixes:
            link["href"] = f"#{prefixes[target]}" + (f"-{unquote(anchor)}" if anchor else "")
        elif target.startswith("file:"):  # a download, which the PDF's reader does not have
            link.unwrap()


def _entries(article: Tag, part: str | None) -> list[str]:
    """A page's lines in the contents: its part if it opens one, its title and its sections."""
    lines = [("part", article["id"], html.escape(part))] if part else []
    for heading in article.select("section[id] > :is(h1, h2)"):
        kind, target = ("chapter", article) if heading.name == "h1" else ("section", heading.parent)
        assert target is not None
        text = BeautifulSoup(heading.decode_contents(), "html.parser")
        for anchor in text.select("a, span[id]:empty"):
            anchor.unwrap()
        lines.append((kind, target["id"], str(text)))
    return [
        f'<a class="{kind}" href="#{html.escape(str(target))}">'
        f'<span class="label">{label}</span><span class="folio"></span></a>'
        for kind, target, label in lines
    ]


def _title(page: _Page) -> str:
    heading = page.article.select_one("h1")
    return " ".join(heading.get_text().split()) if heading else ""


def _css(text: str) -> str:
    return '"' + "".join(f"\\{ord(character):06x}" for character in text) + '"'


def _mathjax(pages: list[_Page]) -> str:
    """The scripts of the first page with formulas: MathJax's settings, and MathJax."""
    for page in pages:
        if script := page.soup.select_one("script[src*=mathjax]"):
            script["src"] = urljoin(page.url, str(script["src"]))
            settings = page.soup.select('script:-soup-contains("window.MathJax")')
            return "".join(map(str, [*settings, script]))
    return ""
