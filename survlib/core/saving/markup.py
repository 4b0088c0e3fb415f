"""A table as Markdown or as a web page, in which no text is taken for markup."""

from __future__ import annotations

import html
import re

from survlib.core.cells import Cell, Grid

LINE_BREAK = re.compile(r"\r\n|[\r\n\x85\u2028\u2029]")
_CONTROLS = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ud800-\udfff]")
_MARKDOWN_SIGNS = re.compile(r"[\\`*_\[\]|~^$@]")
_PAGE = """\
<!DOCTYPE html>
<html lang="pt-BR">
<head>
<meta charset="utf-8">
<title>Tabela</title>
<style>
table {{ border-collapse: collapse; border-top: 2px solid; border-bottom: 2px solid; }}
thead {{ border-bottom: 1px solid; }}
th, td {{ padding: 0.2em 0.7em; text-align: left; white-space: pre-wrap; }}
.number {{ text-align: right; }}
</style>
</head>
<body>
<table>
<thead>
{head}
</thead>
<tbody>
{body}
</tbody>
</table>
</body>
</html>
"""


def without_controls(text: str) -> str:
    """Put � in the place of what a text file should not hold. Tabs and line breaks stay."""
    return _CONTROLS.sub("\N{REPLACEMENT CHARACTER}", text)


def as_html(grid: Grid) -> bytes:
    classes = [' class="number"' if is_numeric else "" for is_numeric in grid.numeric_columns()]

    def line(row: list[Cell], tag: str) -> str:
        pairs = zip(row, classes, strict=True)
        cells = (f"<{tag}{style}>{_html_text(cell.text)}</{tag}>" for cell, style in pairs)
        return f"<tr>{''.join(cells)}</tr>"

    body = "\n".join(line(row, "td") for row in grid.rows)
    return _PAGE.format(head=line(grid.header, "th"), body=body).encode()


def _html_text(text: str) -> str:
    return LINE_BREAK.sub("<br>", html.escape(without_controls(text), quote=False))


def as_markdown(grid: Grid) -> bytes:
    rows = [[_markdown_text(cell.text) for cell in row] for row in [grid.header, *grid.rows]]
    rows.insert(1, ["---:" if is_numeric else ":---" for is_numeric in grid.numeric_columns()])
    return "".join(f"| {' | '.join(row)} |\n" for row in rows).encode()


def _markdown_text(text: str) -> str:
    return _MARKDOWN_SIGNS.sub(r"\\\g<0>", _html_text(text))
