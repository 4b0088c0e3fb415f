"""What there is to do on a notebook's page: cells to run and, in a list, items to answer.

Each has an `id`, under which a browser keeps the student's work. It is made of the notebook's name
and a cell's own id, which Jupyter keeps through edits and moves. A `slot` is a position in the
notebook that the student downloads.
"""

import re
from pathlib import Path

from survlib.course.assignments.exercises import Json, blanks, read, runs
from survlib.course.site.exercise_pages import page_cells, place_of

_EXERCISE_OR_PART = re.compile(r"^#+ +(?:Exercício +)?([^:\n]+)|^\*\*(\w)\)\*\*", re.MULTILINE)


def anchor_of(position: int) -> str:
    return f"celula-{position}"


def of_chapter(path: Path) -> dict[str, list[Json]]:
    notebook = read(path)
    if notebook["metadata"].get("kernelspec", {}).get("language", "python") != "python":
        return {"cells": [], "items": []}
    cells = [
        _cell(path, cell, position) | {"slot": position}
        for position, cell in enumerate(notebook["cells"])
        if cell["cell_type"] == "code"
    ]
    return {"cells": cells, "items": []}


def of_list(path: Path) -> dict[str, list[Json]]:
    items, slots = _items(path)
    cells = []
    for position, cell in enumerate(page_cells(path)):
        if cell["cell_type"] == "code":
            cells.append(_cell(path, cell, position) | {"slot": slots.get(cell["id"])})
        cells += [item for item in items if (item["role"], item["anchor"]) == ("work", cell["id"])]
    return {"cells": cells, "items": [item for item in items if item["role"] != "work"]}


def _cell(path: Path, cell: Json, position: int) -> Json:
    """A cell tagged `own-file` needs none of those above it, and has a button to pick a file."""
    tags = cell["metadata"].get("tags", [])
    return {
        "id": f"code:{path.stem}/{cell['id']}",
        "role": next((tag for tag in ("solution", "own-file") if tag in tags), "given"),
        "anchor": anchor_of(position),
        "source": "".join(cell["source"]),
        "mayFail": "raises-exception" in tags,
        "skipped": "skip-execution" in tags,
    }


def _items(path: Path) -> tuple[list[Json], dict[str, int]]:
    """The student's blanks, and the slot of each cell of the statement."""
    items: list[Json] = []
    slots: dict[str, int] = {}
    exercise = part = ""
    for number, (is_solution, run) in enumerate(runs(read(path))):
        for cell in [] if is_solution else run:
            slots[cell["id"]] = len(slots) + len(items)
            text = "".join(cell["source"]) if cell["cell_type"] == "markdown" else ""
            for heading, letter in _EXERCISE_OR_PART.findall(text):
                exercise, part = heading or exercise, letter
        own = blanks(run) if is_solution else []
        answers = [blank for blank in own if blank.kind == "answer"]
        for blank in own:
            item = {
                "id": f"{blank.kind}:{path.stem}/{blank.origin}",
                "role": blank.kind,
                "anchor": place_of(number),
                "label": f"{exercise} {part}".strip(),
                "slot": len(slots) + len(items),
            }
            if blank.kind == "work":
                item["source"] = blank.source
            elif blank.kind == "answer":
                item["key"] = blank.key
                if len(answers) > 1:
                    item["order"] = answers.index(blank) + 1
                    item["label"] = f"{item['label']}{item['order']}"
            items.append(item)
    return items, slots
