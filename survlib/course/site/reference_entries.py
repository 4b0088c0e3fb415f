"""The entry of a function, a class or a module in the reference appendix, as MyST."""

from __future__ import annotations

import inspect
import pkgutil
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby

from survlib.course.site.docstrings import Docstring, Item, Member, members, parse, signature
from survlib.course.site.reference_text import Writer, division

ANCHOR_PREFIX = "api-"


@dataclass(frozen=True)
class Entry:
    thing: object
    title: str
    anchor: str
    level: int
    """That of its heading: one below the page's own heading above it."""
    is_shared: bool = False
    """A base class that students never name. It shows its members, under the page's heading."""

    @classmethod
    def named(cls, name: str, heading: str, level: int) -> Entry:
        """For `sl.cox`, or for `sl.AFT&sl.Cox`, which is the nearest base of those classes."""
        things = [resolve(part) for part in name.split("&")]
        if len(things) > 1:
            base = _common_base(things)
            return cls(base, heading, _anchor(f"sl.{base.__name__}", base), level, is_shared=True)
        (thing,), (parent, _, last) = things, name.rpartition(".")
        if last not in getattr(resolve(parent), "__all__", ()):
            return cls(thing, last, _anchor(f"sl.{last}", thing), level)
        return cls(thing, name, _anchor(name, thing), level)


def resolve(name: str) -> object:
    if name.partition(".")[0] != "sl":
        raise ValueError(f"{name!r} does not start with 'sl.'")
    return pkgutil.resolve_name("survlib:" + name.partition(".")[2])


def _common_base(classes: Sequence[object]) -> type:
    lineages = [cls.__mro__ if isinstance(cls, type) else () for cls in classes]
    for base in lineages[0]:
        if all(base in lineage for lineage in lineages) and members(base):
            return base
    raise ValueError("these are not classes with a base in common")


def _anchor(name: str, thing: object) -> str:
    """Anchors are in lower case, so classes have a prefix that tells `sl.Cox` from `sl.cox`."""
    kind = "tipo-" if isinstance(thing, type) else ""
    return ANCHOR_PREFIX + kind + _slug(name.removeprefix("sl."))


def _slug(name: str) -> str:
    return name.lower().replace(".", "-").replace("_", "-")


def bases_among(entry: Entry, entries: Iterable[Entry]) -> list[Entry]:
    ancestors = entry.thing.__mro__[1:] if isinstance(entry.thing, type) else ()
    return [other for other in entries if other.thing in ancestors]


def members_written(entry: Entry, entries: Iterable[Entry]) -> list[Member]:
    """An entry's members, less those that the entry of one of its bases has."""
    inherited = [member for base in bases_among(entry, entries) for member in _members(base)]
    return [member for member in _members(entry) if member not in inherited]


def _members(entry: Entry) -> list[Member]:
    return list(members(entry.thing).values()) if isinstance(entry.thing, type) else []


def write(entry: Entry, entries: Sequence[Entry], writer: Writer) -> str:
    doc = parse("" if entry.is_shared else entry.thing.__doc__)
    own = members_written(entry, entries)
    arguments = {name for item in doc.parameters for name in item.names}
    attributes = [m for m in own if not m.is_method and not _is_argument(m, doc.parameters)]
    kept = [f"`.{m.name}`" for m in own if m.name in arguments and m not in attributes]
    bases = [f"[{_name(base, writer)}](#{base.anchor})" for base in bases_among(entry, entries)]

    blocks = [f"({entry.anchor})="]
    if not (entry.is_shared or inspect.ismodule(entry.thing)):
        blocks.append(f"{'#' * entry.level} {writer.line(entry.title)}")
    if doc.parameters or inspect.isfunction(entry.thing):  # students construct no result
        blocks.append(division("api-signature", f"`{entry.title}{signature(entry.thing)}`"))
    if not inspect.ismodule(entry.thing):  # its summary would only repeat the page's heading
        blocks.append(writer.line(doc.summary))
    blocks += _description(doc, writer)
    if kept:
        blocks.append(f"O que foi informado fica em {', '.join(kept)}.")
    if bases:
        places = " e em ".join(filter(None, [", em ".join(bases[:-1]), bases[-1]]))
        blocks.append(f"Tem também tudo o que está em {places}.")
    blocks += _list("Atributos", _grouped(attributes), writer)
    blocks += _lesson(doc, writer)
    blocks += [_method(member, entry, writer) for member in own if member.is_method]
    return "\n\n".join(filter(None, blocks))


def _is_argument(member: Member, parameters: Sequence[Item]) -> bool:
    return any(member.name in item.names and member.text == item.text for item in parameters)


def _name(entry: Entry, writer: Writer) -> str:
    return f"“{writer.line(entry.title)}”" if entry.is_shared else f"`{entry.title}`"


def _grouped(attributes: Sequence[Member]) -> list[Item]:
    """Attributes that were described together stay together."""
    groups = groupby(attributes, key=lambda member: member.text)
    return [
        Item(tuple(f".{m.name}" for m in group), _uncapitalised(text)) for text, group in groups
    ]


def _uncapitalised(text: str) -> str:
    """A property's docstring comes after a colon here. A symbol, as in S(t), keeps its capital."""
    word = text.partition(" ")[0]
    return text[0].lower() + text[1:] if word in ("A", "As", "O", "Os", "Se", "Um", "Uma") else text


def _method(member: Member, entry: Entry, writer: Writer) -> str:
    method, doc = getattr(member.owner, member.name), parse(member.text)
    prefix = entry.title if inspect.ismethod(method) and not entry.is_shared else ""
    head = division("api-signature", f"`{prefix}.{member.name}{signature(method)}`")
    blocks = [head, writer.line(doc.summary), *_description(doc, writer), *_lesson(doc, writer)]
    body = division("api-method", *blocks)
    return f"({entry.anchor}-{_slug(member.name)})=\n\n{body}"


def _description(doc: Docstring, writer: Writer) -> list[str]:
    return [
        writer.prose(doc.explanation),
        *_list("Parâmetros", doc.parameters, writer),
        doc.result and f"**Devolve** {writer.line(doc.result)}",
    ]


def _lesson(doc: Docstring, writer: Writer) -> list[str]:
    return [
        doc.see and f"**Veja:** {writer.line(doc.see)}",
        doc.example and division("api-example", "**Exemplo**", writer.example(doc.example)),
    ]


def _list(title: str, items: Sequence[Item], writer: Writer) -> list[str]:
    lines = [
        f"- {', '.join(f'`{name}`' for name in item.names)}: {writer.line(item.text)}"
        for item in items
    ]
    return [division("api-list", f"**{title}**", "\n".join(lines))] if items else []
