"""The page that shows a student's progress, with the list of all that there is to do."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx

from survlib.course.site.work.pages import as_script, work_of

PAGE = "progresso"
_SHOWN = ("id", "role", "anchor", "label", "key", "right")


def setup(app: Sphinx) -> None:
    app.connect("html-collect-pages", _page)


def _page(app: Sphinx) -> Iterator[tuple[str, dict[str, Any], str]]:
    if app.builder.name != "html":
        return
    catalogue = []
    for page in app.env.collect_relations():  # in the order of reading
        if page not in app.env.found_docs:
            continue
        work = work_of(app, page)
        tasks = [*work["questions"], *work["items"], *work["cells"]]
        if tasks:
            number = ".".join(map(str, app.env.toc_secnumbers.get(page, {}).get("", ())))
            catalogue.append(
                {
                    "title": f"{number}. " * bool(number) + app.env.titles[page].astext(),
                    "address": app.builder.get_target_uri(page),
                    "tasks": [{key: task[key] for key in _SHOWN if key in task} for task in tasks],
                }
            )
    body = Path(__file__).with_suffix(".html").read_text(encoding="utf-8")
    context = {"title": "Meu progresso", "body": body + as_script("book-work", catalogue)}
    yield PAGE, context, "page.html"
