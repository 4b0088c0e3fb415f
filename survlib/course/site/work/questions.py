"""Recognise the review questions, which are plain Markdown, and refuse a malformed one.

    (questao-mediana)=
    **1.** The statement?

    - **(a)** An option.
    - **(b)** Another.

    :::{dropdown} Resposta
    **A certa é a (b).** Why.

    - **(a)** Why not.
    :::

Without the options, it is an open question. The label is its id in a student's progress.
"""

import re
from string import ascii_lowercase

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util import logging

_LOGGER = logging.getLogger(__name__)
_NUMBER = re.compile(r"(\d+)\.")
_LETTER = re.compile(r"\(([a-z])\)")
_RIGHT = re.compile(r"A certa é a \(([a-z])\)\.")


def setup(app: Sphinx) -> None:
    app.connect("doctree-read", _mark_questions)


def _mark_questions(app: Sphinx, doctree: nodes.document) -> None:
    page = app.env.docname
    found = app.env.metadata[page]["questions"] = []
    for statement in list(doctree.findall(nodes.paragraph)):
        number = _opening(statement, _NUMBER)
        parts = _up_to_the_answer(statement) if number else []
        if not parts:
            continue
        label = statement["ids"][0] if statement["ids"] else f"questao-{number}"
        question = nodes.container(classes=["question"], ids=statement["ids"] or [label])
        name = label if statement["ids"] else f"{page}/{number}"
        statement["ids"] = []
        start = statement.parent.index(statement)
        statement.parent[start : start + len(parts)] = [question]
        question.extend(parts)
        if right := _mark_options(statement, options=parts[-2], answer=parts[-1]):
            found.append({"id": f"choice:{name}", "anchor": label, "label": number, "right": right})


def _up_to_the_answer(statement: nodes.paragraph) -> list[nodes.Element]:
    parts: list[nodes.Element] = [statement]
    for node in statement.parent[statement.parent.index(statement) + 1 :]:
        if isinstance(node, nodes.section) or _opening(node, _NUMBER):
            break
        parts.append(node)
        if node.get("design_component") == "dropdown":
            return parts if node[0].astext() == "Resposta" else []
    return []


def _mark_options(statement: nodes.paragraph, options: nodes.Element, answer: nodes.Element) -> str:
    """Return the right letter, or nothing for an open question."""
    letters, right = _letters(options), _opening(answer[1], _RIGHT) if len(answer) > 1 else ""
    if not right and not _letters(answer[-1]):
        return ""
    if len(letters) < 2 or not ascii_lowercase.startswith("".join(letters)):
        fault = "its options must come just before the answer, as '- **(a)** ...', in order"
    elif right not in letters:
        fault = "its answer must start '**A certa é a (x).**', with the letter of an option"
    elif _letters(answer[-1]) != [letter for letter in letters if letter != right]:
        fault = "its answer must end in a list with a reason for each wrong option, in order"
    else:
        options["classes"].append("question-options")
        answer[-1]["classes"].append("question-reasons")
        return right
    _LOGGER.warning(f"question {statement.astext()[:40]!r}: {fault}.", location=statement)
    return ""


def _letters(node: nodes.Node) -> list[str]:
    items = node.children if isinstance(node, nodes.bullet_list) else []
    letters = [_opening(item.children[0], _LETTER) if item.children else "" for item in items]
    return letters if all(letters) else []


def _opening(node: nodes.Node, pattern: re.Pattern[str]) -> str:
    """The pattern's group in the bold words that open a paragraph."""
    if not isinstance(node, nodes.paragraph):
        return ""
    first = next((child for child in node.children if child.astext()), None)
    match = pattern.fullmatch(first.astext()) if isinstance(first, nodes.strong) else None
    return match[1] if match else ""
