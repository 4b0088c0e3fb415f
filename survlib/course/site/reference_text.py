"""The plain text of a docstring as MyST, with links to the chapters and entries that it names."""

from __future__ import annotations

import doctest
import re
from collections.abc import Mapping
from dataclasses import dataclass

from survlib.course.site.docstrings import one_line

NAMED_PAGES = {
    "abertura do livro": "index",
    'apêndice "Seus dados"': "seus-dados",
    'apêndice "Guia do professor"': "guia-do-professor",
    'apêndice "Diferenças em relação às fontes"': "diferencas",
    'apêndice "Glossário e notação"': "glossario",
}
"""How a docstring calls each page that has no number."""

_CHAPTERS = r"[Cc]apítulo \d+|[Cc]apítulos \d+(?:(?:, | e | a )\d+)+"
_PAGES = "|".join([_CHAPTERS, *map(re.escape, NAMED_PAGES)])
_SPECIAL = re.compile(f"(`[^`]+`|{_PAGES})")
_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")


def pages_named(text: str) -> list[str]:
    """How the file of each page that the text names begins: "04" or "glossario"."""
    pages = []
    for mention in re.findall(_PAGES, one_line(text)):
        numbers = [number.zfill(2) for number in re.findall(r"\d+", mention)]
        pages += numbers or [NAMED_PAGES[mention]]
    return pages


def division(css_class: str, *blocks: str) -> str:
    """A `<div>` for `book.css` to style. Its fence is longer than any inside it."""
    body = "\n\n".join(filter(None, blocks))
    fence = "`" * max([3, *(len(inner) + 1 for inner in re.findall("`+", body))])
    return f"{fence}{{div}} {css_class}\n\n{body}\n{fence}"


@dataclass(frozen=True)
class Writer:
    files: Mapping[str, str]
    """The file of each page in this book, under the name that `pages_named` gives it."""
    anchors: Mapping[str, str]
    """The anchor of each name that has an entry."""

    def line(self, text: str) -> str:
        """Only backticks are markup: an asterisk or a dollar sign stands for itself."""
        parts = _SPECIAL.split(one_line(text))
        parts[::2] = [_PUNCTUATION.sub(r"\\\g<0>", plain) for plain in parts[::2]]
        parts[1::2] = map(self._linked, parts[1::2])
        return "".join(parts)

    def prose(self, text: str) -> str:
        """Paragraphs, lists whose items start with "- ", and formulas, which are indented."""
        blocks = []
        for block in filter(str.strip, text.strip("\n").split("\n\n")):
            if block.startswith("- "):
                items = re.split(r"^- ", block, flags=re.MULTILINE)[1:]
                blocks.append("\n".join(f"- {self.line(item)}" for item in items))
            elif block.startswith(" "):
                blocks.append(division("api-formula", *map(self.line, block.splitlines())))
            else:
                blocks.append(self.line(block))
        return "\n\n".join(blocks)

    def example(self, text: str) -> str:
        """A doctest as the chapters show code: ready to copy, with its output below."""
        blocks, code = [], ""
        for part in [*doctest.DocTestParser().parse(text), None]:
            if isinstance(part, doctest.Example):
                code += part.source
                after = part.want and division("api-output", f"```text\n{part.want}```")
            else:
                after = self.prose(part or "")
            if after or part is None:
                blocks += [code and f"```python\n{code}```", after]
                code = ""
        return "\n\n".join(filter(None, blocks))

    def _linked(self, mention: str) -> str:
        if mention.startswith("`"):
            anchor = self.anchors.get(mention.strip("`"))
            return f"[{mention}](#{anchor})" if anchor else mention
        if len(pages_named(mention)) == 1:
            return self._page_link(mention, *pages_named(mention))
        return re.sub(r"\d+", lambda n: self._page_link(n[0], n[0].zfill(2)), mention)

    def _page_link(self, text: str, page: str) -> str:
        return f"[{text}](<{self.files[page]}>)" if page in self.files else text
