"""What one cell shows: text, tables, figures and explorers, up to a limit."""

import base64
import io
import pprint
import sys
from collections.abc import Callable
from typing import Any, TypeAlias

Send: TypeAlias = Callable[[str, str], object]
"""Takes a kind of output, such as "stdout", "html" or "png", and its content."""

MOST = {"linhas": 2000, "caracteres": 200_000, "tabelas e figuras": 50}


class TooMuchOutput(BaseException):
    """Ends a cell that would print for ever. No `except Exception` of the student's stops it."""


class Screen:
    def __init__(self, send: Send, quiet: bool) -> None:
        self.send, self.quiet = send, quiet
        self.shown = dict.fromkeys(MOST, 0)
        self.stdout, self.stderr = _Stream(self, "stdout"), _Stream(self, "stderr")

    def print(self, kind: str, text: str) -> None:
        if text and not self.quiet:
            if piece := text[: max(0, MOST["caracteres"] - self.shown["caracteres"])]:
                self._count("linhas", 0)  # the student's code may have caught the first error
                self.send(kind, piece)
            self._count("caracteres", len(text))
            self._count("linhas", text.count("\n"))

    def display(self, *things: object) -> None:
        for thing in () if self.quiet else things:
            kind, content = _richest(thing)
            if kind == "text":
                self.print(kind, content + "\n")
            else:
                self._count("tabelas e figuras", 1)
                self.send(kind, content)

    def show_figures(self) -> None:
        if plt := sys.modules.get("matplotlib.pyplot"):
            self.display(*map(plt.figure, plt.get_fignums()))

    def close_figures(self) -> None:
        if plt := sys.modules.get("matplotlib.pyplot"):
            plt.close("all")

    def _count(self, what: str, more: int) -> None:
        self.shown[what] += more
        if self.shown[what] > MOST[what]:
            raise TooMuchOutput(
                f"Interrompi a célula, porque a saída passou de {MOST[what]} {what}. "
                "Veja se há um laço que não termina."
            )


class _Stream(io.TextIOBase):
    encoding = "utf-8"

    def __init__(self, screen: Screen, kind: str) -> None:
        self.screen, self.kind = screen, kind

    def write(self, text: str) -> int:
        self.screen.print(self.kind, text)
        return len(text)


def _richest(thing: Any) -> tuple[str, str]:
    figures = sys.modules.get("matplotlib.figure")
    if figures and isinstance(thing, figures.Figure):
        picture = io.BytesIO()
        thing.savefig(picture, format="png", bbox_inches="tight")
        if thing.canvas.manager:  # or the end of the cell would show it again
            sys.modules["matplotlib.pyplot"].close(thing)
        return "png", base64.b64encode(picture.getvalue()).decode()
    kind = type(thing)
    bundle = thing._repr_mimebundle_() if hasattr(kind, "_repr_mimebundle_") else {}
    page = bundle.get("text/html") or (hasattr(kind, "_repr_html_") and thing._repr_html_())
    if page:
        return "html", page
    is_container = kind in (dict, list, set, tuple)
    return "text", pprint.pformat(thing, sort_dicts=False) if is_container else repr(thing)
