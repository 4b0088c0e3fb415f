"""From a solution notebook to the student's.

Cells tagged `solution` are the solution; the others are the statement. A solution cell that ends
in `sl.answer(name, ...)` becomes a blank for `name` and a call to `sl.check`, with the key that is
saved in its output. Notebooks are handled as plain JSON, so this needs no Jupyter.
"""

import ast
import hashlib
import json
from collections import Counter
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path
from typing import Any, Literal, NamedTuple, TypeAlias

from survlib.core.labels import brief
from survlib.course.book import CourseError, solutions
from survlib.practice.answers import KEY_TYPE, Answer

Json: TypeAlias = dict[str, Any]


class Blank(NamedTuple):
    """A cell that the student gets in place of a solution: for sums, a number, or words."""

    kind: Literal["work", "answer", "text"]
    origin: str
    """The id of the solution's cell that it is named after."""
    source: str
    key: str = ""

    @property
    def cell(self) -> Json:
        return new_cell("markdown" if self.kind == "text" else "code", self.source, "")


def runs(notebook: Json) -> Iterator[tuple[bool, list[Json]]]:
    """Stretches of consecutive cells, and whether each is a solution."""
    by_tag = groupby(notebook["cells"], lambda cell: "solution" in cell["metadata"].get("tags", []))
    return ((is_solution, list(cells)) for is_solution, cells in by_tag)


def new_cell(kind: str, source: str, name: str) -> Json:
    cell: Json = {"cell_type": kind, "id": name, "metadata": {}, "source": source.splitlines(True)}
    return cell | ({"execution_count": None, "outputs": []} if kind == "code" else {})


def student_text(solution: Path, *, moved: bool = True) -> str:
    """The student's notebook, as the text of its file.

    It lives one folder above the solution, and its links are `moved` to match.
    """
    notebook = read(solution)
    cells: list[Json] = []
    try:
        for is_solution, run in runs(notebook):
            cells += [blank.cell for blank in blanks(run)] if is_solution else map(_statement, run)
    except CourseError as error:
        raise CourseError(f"{solution}: {error}") from None
    for position, cell in enumerate(cells):
        cell["id"] = f"cell-{position}"
        if moved and cell["cell_type"] == "markdown":
            cell["source"] = "".join(cell["source"]).replace("](../../", "](../").splitlines(True)
    metadata = notebook["metadata"] | {"survlib": {"digest": _digest(cells)}}
    student = notebook | {"cells": cells, "metadata": metadata, "nbformat_minor": 5}
    return json.dumps(student, ensure_ascii=False, indent=1, sort_keys=True) + "\n"


def generate(folder: Path, *, check: bool = False, force: bool = False) -> None:
    """Bring the student notebooks up to date, or with `check` only say which are not."""
    texts = {folder / "exercises" / path.name: student_text(path) for path in solutions(folder)}
    stale = [
        path
        for path, text in texts.items()
        if not (path.is_file() and path.read_text(encoding="utf-8", errors="replace") == text)
    ]
    if check and stale:
        raise CourseError(f"out of date: {', '.join(map(str, stale))}. Run 'survlib exercises'.")
    edited = [path for path in stale if path.exists() and not _is_untouched(path)]
    if edited and not force:
        raise CourseError(
            f"someone has written in {', '.join(map(str, edited))}. "
            "Move that work elsewhere, or pass --force to discard it."
        )
    for path in stale:
        path.write_text(texts[path], encoding="utf-8", newline="\n")
        print(f"Wrote {path}")


def _statement(cell: Json) -> Json:
    if cell["cell_type"] != "code":
        return cell
    if _keys(cell):
        raise CourseError("a cell calls sl.answer but lacks the tag 'solution'.")
    return cell | {"execution_count": None, "outputs": []}


def blanks(run: list[Json]) -> list[Blank]:
    code = [cell for cell in run if cell["cell_type"] == "code"]
    checks = [_check_for(cell) for cell in code if "sl.answer(" in "".join(cell["source"])]
    origin = checks[0].origin if checks else run[0]["id"]
    work = [Blank("work", origin, "# Espaço para as suas contas")] if code else []
    return work + (checks or [Blank("text", origin, "*Escreva aqui a sua resposta.*")])


def _check_for(cell: Json) -> Blank:
    source = "".join(cell["source"])
    if not _keys(cell):
        raise CourseError(
            f"no saved answer; end this cell in sl.answer and run 'survlib execute':\n{source}"
        )
    match ast.parse(source).body[-1]:
        case ast.Expr(ast.Call(args=[ast.Name(name), *_])) if source.count("sl.answer(") == 1:
            (key,) = _keys(cell)
        case _:
            raise CourseError(f"a cell takes one sl.answer, of a variable's name:\n{source}")
    expected = Answer.from_key(key)
    size = len(expected.values)
    note = f"tolerância: {brief(expected.tolerance)}"
    if size > 1:
        note = f"lista com {size} números; {note}"
    return Blank("answer", cell["id"], f'{name} = ...  # {note}\n\nsl.check({name}, "{key}")', key)


def _keys(cell: Json) -> list[str]:
    bundles = (output.get("data", {}) for output in cell["outputs"])
    return ["".join(bundle[KEY_TYPE]) for bundle in bundles if KEY_TYPE in bundle]


def _digest(cells: list[Json]) -> str:
    sources = ["".join(cell["source"]) for cell in cells]
    return hashlib.sha256(json.dumps(sources).encode()).hexdigest()[:16]


def _is_untouched(path: Path) -> bool:
    """Whether the cells still say what they said when they were generated."""
    try:
        notebook = read(path)
        return bool(notebook["metadata"]["survlib"]["digest"] == _digest(notebook["cells"]))
    except (CourseError, KeyError):
        return False


def read(path: Path) -> Json:
    """A cell without an id, as Jupyter once saved them, gets one from its text."""
    try:
        notebook = json.loads(path.read_text(encoding="utf-8"))
        seen: Counter[str] = Counter()
        for cell in notebook["cells"]:
            digest = _digest([cell])
            seen[digest] += 1
            cell.setdefault("id", f"{digest}-{seen[digest]}")
        return {key: notebook[key] for key in ("cells", "metadata", "nbformat")}
    except (KeyError, OSError, TypeError, ValueError) as error:
        raise CourseError(f"cannot read {path} as a notebook: {error}") from None
