"""The exercise lists on the site: solutions folded or left out, and the notebook to download."""

import ast
import json
import os
import re
from pathlib import Path
from urllib.parse import quote

from sphinx.application import Sphinx

from survlib.core.environment import NO_SOLUTIONS
from survlib.course.assignments.exercises import Json, new_cell, read, runs, student_text
from survlib.course.book import solutions

_SLIPS = re.compile(r"\s*^# Enganos comuns.*", re.DOTALL | re.MULTILINE)


def prepare_page(app: Sphinx, docname: str, source: list[str]) -> None:
    """Rewrite a list before it is parsed, so that what is left out reaches no page or index."""
    path = Path(app.env.doc2path(docname))
    if path not in solutions(Path(app.srcdir)):
        return
    source[0] = json.dumps(json.loads(source[0]) | {"cells": page_cells(path), "nbformat_minor": 5})


def page_cells(solution: Path) -> list[Json]:
    """Before each solution goes an empty place, where a script puts the student's boxes."""
    cells, note = [], "\n\n*Nas soluções, `sl.answer` recebe a resposta e a tolerância.*"
    for number, (is_solution, run) in enumerate(runs(read(solution))):
        if not is_solution:
            cells += run
            continue
        place = f'<div class="exercise-item" id="{place_of(number)}"></div>'
        cells.append(new_cell("markdown", place, place_of(number)))
        if not os.environ.get(NO_SOLUTIONS):
            opening = '<details class="solution"><summary>Solução</summary>'
            if any("sl.answer(" in "".join(cell["source"]) for cell in run):
                opening, note = opening + note, ""  # said once
            cells += [new_cell("markdown", opening, f"open-{number}"), *map(without_slips, run)]
            cells.append(new_cell("markdown", "</details>", f"close-{number}"))
    link = (
        f'<p><a class="download-list" href="../{quote(solution.name)}" download>'
        "Baixar a lista como caderno Jupyter</a></p>"
    )
    cells.insert(1, new_cell("markdown", link, "download"))
    return cells


def place_of(run: int) -> str:
    return f"item-{run}"


def without_slips(cell: Json) -> Json:
    """The wrong answers are there for `sl.check`, and would only puzzle a reader of the solution.

    They are the third argument of `sl.answer`, and all that follows `# Enganos comuns`.
    """
    source = "".join(cell["source"])
    if cell["cell_type"] != "code" or "sl.answer(" not in source:
        return cell
    match ast.parse(source).body[-1]:
        case ast.Expr(ast.Call(args=[name, tolerance, *_])):
            working = _SLIPS.sub("\n", source[: source.rindex("sl.answer(")])
            answer = f"sl.answer({ast.unparse(name)}, {ast.unparse(tolerance)})"
            return cell | {"source": (working + answer).lstrip().splitlines(True)}
    return cell


def write_downloads(app: Sphinx, error: Exception | None) -> None:
    """The students' notebooks come straight from the solutions, never from a copy in use."""
    source, site = Path(app.srcdir), Path(app.outdir)
    for path in solutions(source) if error is None else []:
        name = path.relative_to(source).with_suffix("").as_posix()
        page_source = site / "_sources" / f"{name}.ipynb"  # behind the theme's download button
        if name not in app.env.found_docs:
            continue
        text = student_text(path)
        (site / "exercises").mkdir(exist_ok=True)
        (site / "exercises" / path.name).write_text(text, encoding="utf-8")
        if os.environ.get(NO_SOLUTIONS) and page_source.exists():
            page_source.write_text(text, encoding="utf-8")
