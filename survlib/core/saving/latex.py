"""A table for `\\input` in a LaTeX document. It compiles with pdflatex, and needs no package."""

from __future__ import annotations

import re
import unicodedata

from survlib.core.cells import Cell, Grid
from survlib.core.saving.markup import LINE_BREAK

_ROWS_PER_PAGE = 40
"""A tabular cannot break across pages, so a long table becomes several."""

_TEXT = {sign: f"\\{sign}" for sign in "#$%&_{}"} | {
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "`": r"\textasciigrave{}",
    '"': r"\texttt{\char34}",  # Portuguese babel makes a command of the bare sign
    "[": "{[}",  # at the start of a row, these two would be options of the \\ before them
    "*": "{*}",
    "\t": " ",
    "–": "--{}",
    "—": "---{}",
    "…": r"\ldots{}",
}
_MATH = {
    "−": "-",
    "∞": r"\infty",
    "≤": r"\leq",
    "≥": r"\geq",
    "≠": r"\neq",
    "≈": r"\approx",
    "±": r"\pm",
    "×": r"\times",
    "·": r"\cdot",
    "√": r"\surd",
    "→": r"\rightarrow",
    "←": r"\leftarrow",
    "«": r"\ll",
    "»": r"\gg",
    "ℓ": r"\ell",
    "✓": r"\surd",
    "✗": r"\times",
    "ς": r"\varsigma",
    "λ": r"\lambda",  # Unicode spells it "lamda"
    "Λ": r"\Lambda",
}
_GREEK = "αβγδεζηθικμνξπρστυφχψωΓΔΘΞΠΣΥΦΨΩ"
_GREEK_LIKE_LATIN = dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo", strict=True))
_KNOWN_TO_LATEX = "ªº°§¿¡£€©®÷ßæÆœŒøØłŁ‘’“”•†‡‰"
_ACCENTS = "\u0300\u0301\u0302\u0303\u0308\u030a\u030c\u0327"
_LIGATURE = re.compile(r"([-',])(?=\1)")


def as_latex(grid: Grid) -> bytes:
    sides = "".join("r" if is_numeric else "l" for is_numeric in grid.numeric_columns())
    opening = [rf"\begin{{tabular}}{{{sides}}}", r"\hline", _row(grid.header), r"\hline"]
    closing = [r"\hline", r"\end{tabular}", ""]
    pages = []
    for start in range(0, max(len(grid.rows), 1), _ROWS_PER_PAGE):
        rows = [_row(row) for row in grid.rows[start : start + _ROWS_PER_PAGE]]
        pages.append("\n".join([*opening, *rows, *closing]))
    return "\n".join(pages).encode()


def _row(row: list[Cell]) -> str:
    return " & ".join(map(_cell, row)) + r" \\"


def _cell(cell: Cell) -> str:
    if cell.number is not None or cell.text == "-∞":
        return _line(re.sub("^-", "−", cell.text))
    lines = [_line(line) for line in LINE_BREAK.split(cell.text)]
    if len(lines) == 1:
        return lines[0]
    return r"\shortstack[l]{" + r"\\".join(rf"\strut {line}" for line in lines) + "}"


def _line(text: str) -> str:
    pieces = _LIGATURE.sub("\\1\n", unicodedata.normalize("NFC", text)).split("\n")
    return "{}".join("".join(map(_character, piece)) for piece in pieces)


def _character(sign: str) -> str:
    if sign in _TEXT:
        return _TEXT[sign]
    if sign in _MATH:
        return f"${_MATH[sign]}$"
    if sign in _GREEK:
        name = unicodedata.name(sign).split()[-1]
        return f"$\\{name.capitalize() if sign.isupper() else name.lower()}$"
    if sign in _GREEK_LIKE_LATIN:
        return _GREEK_LIKE_LATIN[sign]
    if " " <= sign <= "~" or sign in _KNOWN_TO_LATEX or _is_accented_latin(sign):
        return sign
    return _simplified(sign)


def _is_accented_latin(sign: str) -> bool:
    parts = unicodedata.normalize("NFD", sign)
    return sign <= "ž" and len(parts) == 2 and parts[0].isascii() and parts[1] in _ACCENTS


def _simplified(sign: str) -> str:
    """A sign that pdflatex lacks: through the plain one that it is a form of, or by its code."""
    form, plain = unicodedata.decomposition(sign), unicodedata.normalize("NFKC", sign)
    if plain == sign:
        return f"{{[}}U+{ord(sign):04X}]"
    text = _line(plain.replace("\N{FRACTION SLASH}", "/"))
    if form.startswith("<super>"):
        return rf"\textsuperscript{{{text}}}"
    return rf"\textsubscript{{{text}}}" if form.startswith("<sub>") else text
