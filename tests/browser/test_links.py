"""Links and anchors, from the site's files."""

import json
from html.parser import HTMLParser
from urllib.parse import unquote, urlsplit


class Page(HTMLParser):
    def __init__(self, file):
        super().__init__()
        self.anchors, self.links = {""}, set()
        self.feed(file.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        for name, value in attributes:
            if name == "id":
                self.anchors.add(value)
            elif name in ("href", "src", "action"):
                self.links.add(value)


def test_every_link_and_search_result_leads_somewhere_inside_the_site(html):
    pages = {file: Page(file) for file in html.rglob("*.html") if "_static" not in file.parts}
    index = (html / "searchindex.js").read_text(encoding="utf-8")
    sections = json.loads(index[index.index("[") : index.rindex("]") + 1])
    pages[html / "search.html"].links |= {section["address"] for section in sections}
    assert len(sections) > len(pages) > 20

    broken = []
    for file, page in pages.items():
        for link in page.links:
            url = urlsplit(link)
            if url.scheme:
                continue
            target = (file.parent / unquote(url.path)).resolve() if url.path else file
            exists = target.is_file() and target.is_relative_to(html.resolve())
            if not exists or (
                target in pages and unquote(url.fragment) not in pages[target].anchors
            ):
                broken.append(f"{file.relative_to(html)}: {link}")
    assert broken == []
