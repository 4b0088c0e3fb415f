"""Column names that are not Python names, such as `peso (kg)`.

Inside a call, each is swapped for an alias before formulaic sees it. Formulaic's own aliases fail
on `nº de filhos`, on `IMC (kg/m²)`, and where one name is a part of another.
"""

from __future__ import annotations

import keyword
import re
import unicodedata
from collections.abc import Hashable, Iterable

_TEXT_OR_NAME = re.compile(r"""'[^']*'|"[^"]*"|`([^`]+)`""")
_ALIAS = re.compile(r"_quoted_([0-9a-f]+)_")


def alias(name: str) -> str:
    return f"_quoted_{name.encode().hex()}_"


def with_aliases(code: str) -> str:
    return _TEXT_OR_NAME.sub(lambda found: alias(found[1]) if found[1] else found[0], code)


def without_aliases(code: str, mark: str = "`") -> str:
    return _ALIAS.sub(lambda found: mark + bytes.fromhex(found[1]).decode() + mark, code)


def as_typed(name: str) -> str:
    """The name as it must be written in a formula."""
    is_kept = unicodedata.normalize("NFKC", name) == name  # Python reads nº as no
    return name if name.isidentifier() and is_kept and not keyword.iskeyword(name) else f"`{name}`"


def with_backticks(text: str, columns: Iterable[Hashable]) -> str:
    """The text with backticks around each of the columns that lacks them."""
    awkward = [name for name in columns if isinstance(name, str) and as_typed(name) != name]
    for name in sorted(filter(str.strip, awkward), key=len, reverse=True):
        words = r"\s*".join(map(re.escape, name.split()))
        bare = re.compile(rf"""(?<![\w.])(['"]?){words}\1(?![\w.])""", re.IGNORECASE)
        parts = text.split("`")
        parts[::2] = [bare.sub(alias(name), outside) for outside in parts[::2]]
        text = "`".join(parts)
    return without_aliases(text)
