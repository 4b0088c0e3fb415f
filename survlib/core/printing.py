"""Text that prints where the standard output is not UTF-8, as when Windows redirects it."""

from __future__ import annotations

import sys
import unicodedata

_STAND_INS = {
    "✓": "[OK]",
    "✗": "[X]",
    "∞": "inf",
    "−": "-",
    "–": "-",
    "—": "-",
    "≤": "<=",
    "≥": ">=",
    "≠": "!=",
    "≈": "~",
    "±": "+/-",
    "×": "x",
    "·": "*",
    "→": "->",
    "√": "raiz ",
    "²": "^2",
    "½": "1/2",
    "“": '"',
    "”": '"',
    "λ": "lambda",  # Unicode spells it "lamda"
    "Λ": "Lambda",
}


def printable(text: str) -> str:
    """Spell out the characters that the standard output lacks, and only those."""
    encoding = getattr(sys.stdout, "encoding", None)
    if not isinstance(encoding, str) or _can_encode(text, encoding):
        return text
    return "".join(sign if _can_encode(sign, encoding) else _spelt(sign) for sign in text)


def _can_encode(text: str, encoding: str) -> bool:
    try:
        text.encode(encoding)
    except UnicodeEncodeError:
        return False
    except LookupError:  # a stream with a codec of its own
        pass
    return True


def _spelt(sign: str) -> str:
    if sign in _STAND_INS:
        return _STAND_INS[sign]
    if "α" <= sign.lower() <= "ω":
        name = unicodedata.name(sign).split()[-1]
        return name.capitalize() if sign.isupper() else name.lower()
    if unicodedata.combining(sign):
        return ""
    return unicodedata.normalize("NFKD", sign).encode("ascii", "ignore").decode() or "?"
