"""What a sample remembers of where its rows came from, for its display and for messages."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, replace

from survlib.core.labels import counted, escape


@dataclass(frozen=True)
class History:
    source: str = ""
    """What follows the number of a line: "do arquivo"."""
    group_name: str | None = None
    reading: tuple[str, ...] = ()
    """A title, and what `read` understood. A sample derived from that one leaves it out."""
    excluded: int = 0
    lacking: tuple[Hashable, ...] = ()
    """The covariates for want of which rows were `excluded`."""

    def of_a_part(self) -> History:
        return History(self.source, self.group_name)

    def regrouped(self, name: str | None) -> History:
        return replace(self, group_name=name, reading=())

    def without(self, rows: int, lacking: Iterable[Hashable]) -> History:
        excluded, reasons = self.excluded + rows, (*self.lacking, *lacking)
        return replace(self, reading=(), excluded=excluded, lacking=reasons)

    def exclusions(self) -> str:
        if not self.excluded:
            return ""
        reasons = " ou ".join(map(str, self.lacking))
        return f"; {counted(self.excluded, 'excluída', 'excluídas')} por falta de {reasons}"

    def as_text(self) -> list[str]:
        return [*self.reading[:1], *(f"- {line}" for line in self.reading[1:])]

    def as_html(self) -> str:
        if not self.reading:
            return ""
        title, *lines = map(escape, self.reading)
        return f"<p>{title}</p><ul>{''.join(f'<li>{line}</li>' for line in lines)}</ul>"
