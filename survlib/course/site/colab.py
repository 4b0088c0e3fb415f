"""Copies of the book's notebooks that stand alone in Google Colab.

Colab opens one file from a GitHub branch, and knows neither MyST nor the files around it.
"""

import html
import json
import posixpath
import re
import shutil
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import quote, unquote, urlsplit

from survlib.core.environment import STATIC_SITE
from survlib.course.assignments.exercises import Json, new_cell, student_text
from survlib.course.book import solutions
from survlib.course.site.repository import Repository

BRANCH = "colab-notebooks"

_CODE = r"(?P<ticks>`+)(?s:.*?)(?P=ticks)|\$\$(?s:.*?)\$\$|\$[^$\n]+\$"  # left as it is
_LINK = re.compile(rf"{_CODE}|(?<=\]\()(?P<target>[^()\s]+)(?=\))")
_DIRECTIVE = re.compile(
    r"^(?P<fence>:{3,})\{(?P<name>[\w-]+)\} *(?P<title>.*)\n(?::[\w-]+:.*\n)*"
    r"(?P<body>(?s:.*?))^(?P=fence) *$",
    re.MULTILINE,
)
_TARGET = re.compile(r"^\([\w-]+\)=\n", re.MULTILINE)
_SETUP = """\
# Execute esta célula primeiro: ela instala o survlib nesta sessão do Colab.
%pip install --quiet "{requirement}"
# Os exploradores passam a funcionar como no site, sem depender de widgets.
%env {flag}=1"""
_FETCH = """

from pathlib import Path
from urllib.request import urlretrieve

for arquivo, endereco in {files!r}:
    if not Path(arquivo).exists():
        Path(arquivo).parent.mkdir(parents=True, exist_ok=True)
        urlretrieve(endereco, arquivo)"""


@dataclass(frozen=True)
class Edition:
    """The Colab copies of one book. Pages and files are named by their path in its folder."""

    book: Path
    pages: frozenset[str]
    repository: Repository
    requirement: str
    site_url: str

    def link(self, page: str) -> str:
        path = f"{self.repository.name}/blob/{BRANCH}/{quote(self._copy_of(page))}"
        return f"https://colab.research.google.com/github/{path}"

    def write(self, output: Path) -> None:
        """Write what the branch should hold: the notebooks, and the files that they link to."""
        for page in sorted(page for page in self.pages if page.endswith(".ipynb")):
            files: set[str] = set()
            text = json.dumps(self._notebook(page, files), ensure_ascii=False, indent=1)
            for name in (self._copy_of(page), *files):
                (output / name).parent.mkdir(parents=True, exist_ok=True)
            (output / self._copy_of(page)).write_text(text + "\n", encoding="utf-8")
            for name in files:
                shutil.copyfile(self.book / name, output / name)

    def _is_list(self, page: str) -> bool:
        return self.book / page in solutions(self.book)

    def _copy_of(self, page: str) -> str:
        return f"exercises/{posixpath.basename(page)}" if self._is_list(page) else page

    def _raw(self, name: str) -> str:
        return f"{self.repository.url}/raw/{BRANCH}/{quote(name)}"

    def _notebook(self, page: str, files: set[str]) -> Json:
        path, folder = self.book / page, posixpath.dirname(page)
        is_list = self._is_list(page)
        text = student_text(path, moved=False) if is_list else path.read_text(encoding="utf-8")
        notebook = json.loads(text)
        for cell in notebook["cells"]:
            source = "".join(cell["source"])
            if cell["cell_type"] == "markdown":
                source = _LINK.sub(lambda link: self._absolute(link, folder, files), source)
                source = plain_markdown(source)
            elif "hide-input" in cell["metadata"].get("tags", []) and source[:2] != "%%":
                source = f"# @title Código da figura\n{source}"
                cell["metadata"]["cellView"] = "form"
            cell["source"] = source.splitlines(True)

        setup = _SETUP.format(requirement=self.requirement, flag=STATIC_SITE)
        beside = [(posixpath.relpath(name, folder), self._raw(name)) for name in sorted(files)]
        if beside := [(name, url) for name, url in beside if not name.startswith("../")]:
            setup += _FETCH.format(files=beside)
        cells = [new_cell("code", setup, ""), *notebook["cells"]]
        cells = [cell | {"id": f"cell-{position}"} for position, cell in enumerate(cells)]
        return notebook | {"cells": cells, "nbformat_minor": 5}

    def _absolute(self, link: re.Match[str], folder: str, files: set[str]) -> str:
        """Where a link leads from Colab. A file that it names is added to `files`."""
        target = urlsplit(link["target"] or "")
        if target.scheme or target.netloc or not target.path:
            return link[0]
        name = posixpath.normpath(posixpath.join("/", folder, unquote(target.path)))[1:]
        if name not in self.pages:
            if not (self.book / name).is_file():
                return link[0]
            files.add(name)
            return self._raw(name)
        if self.site_url:
            anchor = f"#{target.fragment}" if target.fragment else ""
            return f"{self.site_url}/{quote(posixpath.splitext(name)[0])}.html{anchor}"
        if name.endswith(".ipynb"):
            return self.link(name)
        return f"{self.repository.url}/blob/{self.repository.revision}/{quote(name)}"


def plain_markdown(text: str) -> str:
    """MyST's `:::` blocks as Markdown and HTML: a dropdown folds, any other is set off by rules."""

    def convert(block: re.Match[str]) -> str:
        title, body = block["title"].strip(), plain_markdown(block["body"]).strip("\n")
        if block["name"] == "dropdown":
            summary = html.escape(title, quote=False)
            return f"<details><summary><b>{summary}</b></summary>\n\n{body}\n\n</details>\n"
        return "\n---\n\n" + (f"**{title}**\n\n" if title else "") + f"{body}\n\n---\n"

    return _DIRECTIVE.sub(convert, _TARGET.sub("", text))
