"""Read the docstrings of public names. `docs/chapters.md` describes their format."""

from __future__ import annotations

import inspect
import re
import textwrap
from dataclasses import dataclass

SECTIONS = ("Parâmetros", "Atributos", "Devolve", "Veja", "Exemplo")
_HEADER = re.compile(rf"^({'|'.join(SECTIONS)}):", re.MULTILINE)
_ITEM = re.compile(r"(\*{0,2}\w+(?:, \*{0,2}\w+)*): (.+)")


@dataclass(frozen=True)
class Item:
    """One description, of one or several parameters or attributes."""

    names: tuple[str, ...]
    text: str


@dataclass(frozen=True)
class Docstring:
    """A section that the docstring does not have is empty."""

    summary: str
    explanation: str
    parameters: list[Item]
    attributes: list[Item]
    result: str
    see: str
    example: str


@dataclass(frozen=True)
class Member:
    """A public attribute, property or method, and the class that describes it."""

    owner: type
    name: str
    text: str
    """A method's docstring, or what is said of an attribute. It is empty if nothing is."""
    is_method: bool


def parse(text: str | None) -> Docstring:
    opening, *rest = _HEADER.split(inspect.cleandoc(text or ""))
    headers, bodies = rest[::2], rest[1::2]
    if headers != [header for header in SECTIONS if header in headers]:
        raise ValueError(f"sections come once each, in this order: {', '.join(SECTIONS)}")
    sections = dict.fromkeys(SECTIONS, "") | dict(zip(headers, bodies, strict=True))
    for header, body in sections.items():
        if stray := re.search(r"\n(\S.*)", body):
            raise ValueError(f"indent this line of {header}: {stray[1]!r}")
    summary, _, explanation = opening.strip().partition("\n\n")
    return Docstring(
        summary=one_line(summary),
        explanation=explanation,
        parameters=_items(sections["Parâmetros"]),
        attributes=_items(sections["Atributos"]),
        result=one_line(sections["Devolve"]),
        see=one_line(sections["Veja"]),
        example=textwrap.dedent(sections["Exemplo"]).strip(),
    )


def one_line(text: str) -> str:
    return " ".join(text.split())


def _items(section: str) -> list[Item]:
    """An item starts at the section's margin, and its further lines are indented."""
    items = []
    for lines in filter(None, re.split(r"\n(?=\S)", textwrap.dedent(section).strip())):
        match = _ITEM.fullmatch(one_line(lines))
        if match is None:
            raise ValueError(f"write 'name: description', and not {lines!r}")
        items.append(Item(tuple(match[1].split(", ")), match[2]))
    return items


def members(cls: type) -> dict[str, Member]:
    """What a class has beyond what pandas or Python gave it, in the order of its source.

    A subclass that overrides a member and says nothing of it keeps its base's description.
    """
    found: dict[str, Member] = {}
    for owner in reversed(cls.__mro__):
        if owner.__module__.partition(".")[0] == cls.__module__.partition(".")[0]:
            for member in _own_members(owner):
                if member.text or member.name not in found:
                    found[member.name] = member
    return found


def _own_members(cls: type) -> list[Member]:
    doc = parse(cls.__doc__)
    listed = {name: item.text for item in doc.attributes for name in item.names}
    arguments = {name: item.text for item in doc.parameters for name in item.names}
    own = []
    for name in dict.fromkeys([*listed, *inspect.get_annotations(cls), *vars(cls)]):
        value = vars(cls).get(name)
        is_method = inspect.isfunction(value) or isinstance(value, classmethod | staticmethod)
        has_docstring = hasattr(value, "__get__") and not isinstance(value, type)
        text = listed.get(name) or (has_docstring and value.__doc__) or arguments.get(name, "")
        if not name.startswith("_"):
            own.append(Member(cls, name, text, is_method))
    return own


def parameters(function: object) -> list[inspect.Parameter]:
    """Those that the caller passes."""
    assert callable(function)
    return [p for p in inspect.signature(function).parameters.values() if p.name != "self"]


def signature(function: object) -> str:
    """The parentheses as a student would type them: no annotations, and double quotes."""
    bare = []
    for p in parameters(function):
        default = p.empty if p.default is p.empty else _Typed(p.default)
        bare.append(inspect.Parameter(p.name, p.kind, default=default))
    return str(inspect.Signature(bare))


@dataclass(frozen=True)
class _Typed:
    value: object

    def __repr__(self) -> str:
        if isinstance(self.value, type):
            return f"sl.{self.value.__name__}"
        return repr(self.value).replace("'", '"')
