"""From a path to bytes: unpacked within the size limit and, if they are text, in UTF-8."""

from __future__ import annotations

import bz2
import codecs
import difflib
import gzip
import io
import lzma
import os
import re
import stat
import zipfile
from pathlib import Path

from survlib.core.errors import DataError
from survlib.reading.request import Request

LIMIT = 200_000_000
TOO_BIG = "o limite é de 200 MB. Salve em CSV só as colunas de que precisa."
SAVE_AS = "Abra-o no programa de origem e salve-o como .xlsx ou como CSV UTF-8."

_PACKERS = {rb"\x1f\x8b\x08": gzip, rb"BZh\d1AY&SY": bz2, rb"\xfd7zXZ\0": lzma}  # R uses all three
_SIGNATURES = {
    rb"\xd0\xcf\x11\xe0": ".xls",
    rb"\$FL[23]": ".sav",
    rb"<stata_dta>|[h-s][\x01\x02]\x01": ".dta",
    rb"RD[AXB][23]\r?\n": ".rda",
    rb"X\n\0\0\0[\x02\x03]|A\n[23]\n\d{6}\n": ".rds",
}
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


def load(source: object) -> tuple[bytes, str]:
    """The content, and the extension of its format, which the content alone tells; "" for text."""
    if not isinstance(source, str | os.PathLike):
        raise DataError(
            'Passe o nome de um arquivo, como "dados.csv", ou um DataFrame; veio um objeto do '
            f"tipo {type(source).__name__}."
        )
    name = os.fspath(source)
    raw = _read(name)
    try:
        raw = _unpacked(raw)
        if raw.startswith(b"PK\x03\x04"):
            return raw, _kind_of_archive(raw)
    except DataError:
        raise
    except Exception as error:  # each packer has errors of its own
        raise DataError(f"O arquivo está danificado ou incompleto. {SAVE_AS}") from error
    if raw.startswith(b"%PDF"):
        raise DataError(f"{name!r} é um PDF. Copie os dados para um .xlsx ou um CSV.")
    if re.match(rb"(?i)(?:\xef\xbb\xbf)?\s*<(?:!doctype|html|table|\?xml)", raw):
        raise DataError(
            f"{name!r} é uma página em HTML ou XML, seja qual for a extensão. {SAVE_AS}"
        )
    return raw, next((kind for start, kind in _SIGNATURES.items() if re.match(start, raw)), "")


def _unpacked(raw: bytes) -> bytes:
    for start, packer in _PACKERS.items():
        if re.match(start, raw):
            with packer.open(io.BytesIO(raw)) as stream:
                raw = stream.read(LIMIT + 1)
            if len(raw) > LIMIT:
                raise DataError(f"Descompactado, o arquivo é grande demais: {TOO_BIG}")
    return raw


def _kind_of_archive(raw: bytes) -> str:
    with zipfile.ZipFile(io.BytesIO(raw)) as archive:
        size, names = sum(part.file_size for part in archive.infolist()), archive.namelist()
        if size > LIMIT:
            raise DataError(f"Descompactada, a planilha ocupa {size / 1e6:.1f} MB, e {TOO_BIG}")
        if archive.testzip():  # which also finds a part that is longer than it declares
            raise zipfile.BadZipFile
    if "mimetype" in names or "content.xml" in names:
        return ".ods"
    if "[Content_Types].xml" not in names:
        raise DataError("O arquivo é um .zip. Extraia dele o arquivo com os dados.")
    return ".xlsx"


def _read(name: str) -> bytes:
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
        return path.read_bytes()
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


def _similar(path: Path) -> str:
    try:
        near = difflib.get_close_matches(path.name, [p.name for p in path.parent.iterdir()], 1, 0.7)
    except (OSError, ValueError):
        return ""
    return f" Há um de nome parecido: {near[0]!r}." if near else ""


def as_utf8(raw: bytes, request: Request) -> bytes:
    """With Unix line ends, and no byte-order mark."""
    encoding = request.encoding
    if not isinstance(encoding, str | None):
        raise _unknown_encoding(encoding)
    used = encoding or _declared(raw)
    if used or not raw.isascii() or b"\r" in raw:
        try:
            text = raw.decode(used or "utf-8")
        except UnicodeDecodeError as error:
            if used:
                raise _encoding_error(raw, error.start, used, request) from None
            _check_text(raw)
            text = _windows(raw, request)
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


def _windows(raw: bytes, request: Request) -> str:
    """Read Windows-1252, as Excel writes in Brazil, unless the result would not be words."""
    odd = re.search(rb"\xc3[\x80-\xbf]", raw) or re.search(rb"[\xa1-\xff]{4}", raw[:50_000])
    if (position := odd.start() if odd else _find_any(raw, _UNLIKELY)) >= 0:
        raise _encoding_error(raw, position, "cp1252", request)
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


def _encoding_error(raw: bytes, position: int, tried: str, request: Request) -> DataError:
    line = len(re.findall("\r\n?|\n", raw[:position].decode(tried, "replace"))) + 1
    before = re.split(rb"[\r\n]", raw[max(position - 20, 0) : position])[-1]
    after = re.split(rb"[\r\n]", raw[position : position + 20])[0]
    return DataError(
        f"Linha {line}: os acentos de {(before + after).decode(tried, 'replace')!r} não se leem "
        "com segurança. Salve o arquivo como CSV UTF-8 ou passe a codificação em encoding=."
        + request.offer("Se ele veio do Windows", encoding="cp1252")
        + request.offer("De um Mac antigo", encoding="mac_roman")
        + request.offer("Do DOS", encoding="cp850")
    )
