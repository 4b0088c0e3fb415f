"""From a path to bytes, and from the bytes of a text to UTF-8 with Unix line ends."""

from __future__ import annotations

import codecs
import difflib
import io
import os
import re
import stat
from pathlib import Path

from survlib.core.errors import DataError

LIMIT = 200_000_000
TOO_BIG = "o limite é de 200 MB. Salve em CSV só as colunas de que precisa."
SAVE_AS = "Abra-o no programa de origem e salve-o como .xlsx ou como CSV UTF-8."

_MARKS = {  # UTF-32's little-endian mark begins with UTF-16's
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_CONTROLS = bytes([*range(9), *range(14, 26)])
# Rare signs in Windows-1252, but accented letters in the code pages of DOS and old Macs.
_UNLIKELY = bytes([*range(0x81, 0x85), *range(0x86, 0x91), 0x98, *range(0x9A, 0xA0), 0xA1, 0xA2])
_UNLIKELY += b"\xc6"


def load(source: str | os.PathLike[str]) -> bytes:
    name = os.fspath(source)
    if re.match(r"(?i)\s*(?:[a-z][a-z0-9+]+://|(?:https?|ftp):)", name):
        raise DataError(
            f"{name!r} é um endereço da internet (URL), e sl.read só lê arquivos do computador. "
            "Baixe o arquivo para a pasta do notebook e passe o nome dele."
        )
    try:
        path = Path(name).expanduser()
        status = path.stat()
        if stat.S_ISDIR(status.st_mode):
            raise DataError(f"{name!r} é uma pasta. Passe o nome de um arquivo dentro dela.")
        if not stat.S_ISREG(status.st_mode):
            raise DataError(f"{name!r} não é um arquivo comum. Passe um CSV ou um .xlsx.")
        if status.st_size > LIMIT:
            raise DataError(f"{name!r} tem {status.st_size / 1e6:.1f} MB, e {TOO_BIG}")
        raw = path.read_bytes()
    except DataError:
        raise
    except PermissionError:
        raise DataError(
            f"Não há permissão para ler {name!r}. Se ele está aberto em outro programa, feche-o."
        ) from None
    except (OSError, ValueError, RuntimeError):
        raise DataError(
            f"Não encontrei o arquivo {name[:300]!r}. Confira o nome, com a extensão, e se ele "
            f"está na pasta do notebook.{_similar(Path(name))}"
        ) from None
    if raw.startswith(b"\xd0\xcf\x11\xe0"):
        raise DataError(f"{name!r} está no formato antigo do Excel (.xls) ou tem senha. {SAVE_AS}")
    if raw.startswith(b"%PDF"):
        raise DataError(f"{name!r} é um PDF. Copie os dados para um .xlsx ou um CSV.")
    return raw


def _similar(path: Path) -> str:
    try:
        near = difflib.get_close_matches(path.name, [p.name for p in path.parent.iterdir()], 1, 0.7)
    except (OSError, ValueError):
        return ""
    return f" Há um de nome parecido: {near[0]!r}." if near else ""


def as_utf8(raw: bytes, encoding: str | None) -> bytes:
    if not isinstance(encoding, str | None):
        raise _unknown_encoding(encoding)
    used = encoding or _declared(raw)
    if used or not raw.isascii() or b"\r" in raw:
        try:
            text = raw.decode(used or "utf-8")
        except UnicodeDecodeError as error:
            if used:
                raise _encoding_error(raw, error.start, used) from None
            _check_text(raw)
            text = _windows(raw)
        except (LookupError, ValueError):
            raise _unknown_encoding(encoding) from None
        text = io.IncrementalNewlineDecoder(None, translate=True).decode(text, final=True)
        raw = text.lstrip("\ufeff").encode(errors="replace")
    _check_text(raw)
    return raw


def _declared(raw: bytes) -> str | None:
    """What a byte-order mark says; without one, UTF-16 shows by a zero in every other byte."""
    for mark, encoding in _MARKS.items():
        if raw.startswith(mark):
            return encoding
    if re.match(rb"([^\0]\0){4}", raw):
        return "utf-16-le"
    return "utf-16-be" if re.match(rb"(\0[^\0]){4}", raw) else None


def _windows(raw: bytes) -> str:
    """Read Windows-1252, as Excel writes in Brazil, unless the result would not be words."""
    odd = re.search(rb"\xc3[\x80-\xbf]", raw) or re.search(rb"[\xa1-\xff]{4}", raw[:50_000])
    if (position := odd.start() if odd else _find_any(raw, _UNLIKELY)) >= 0:
        raise _encoding_error(raw, position, "cp1252")
    return raw.decode("cp1252")


def _check_text(raw: bytes) -> None:
    if (position := _find_any(raw, _CONTROLS)) >= 0:
        line = raw.count(b"\n", 0, position) + 1
        raise DataError(
            f"O arquivo parece binário, e não texto: a linha {line} traz o byte {raw[position]}. "
            f"{SAVE_AS} Se é mesmo texto, passe a codificação em encoding=."
        )


def _find_any(raw: bytes, wanted: bytes) -> int:
    found = raw.translate(None, bytes(set(range(256)) - set(wanted)))
    return raw.find(found[0]) if found else -1


def _unknown_encoding(encoding: object) -> DataError:
    return DataError(f'encoding={encoding!r} não é uma codificação. Tente "utf-8" ou "cp1252".')


def _encoding_error(raw: bytes, position: int, tried: str) -> DataError:
    line = len(re.findall("\r\n?|\n", raw[:position].decode(tried, "replace"))) + 1
    before = re.split(rb"[\r\n]", raw[max(position - 20, 0) : position])[-1]
    after = re.split(rb"[\r\n]", raw[position : position + 20])[0]
    return DataError(
        f"Linha {line}: os acentos de {(before + after).decode(tried, 'replace')!r} não se leem "
        "com segurança. Salve o arquivo como CSV UTF-8 ou passe a codificação: "
        'encoding="cp1252" (Windows), "mac_roman" (Mac) ou "cp850" (DOS).'
    )
