"""Choose the format by the file's name, and write the whole file or none of it."""

from __future__ import annotations

import errno
import os
import shutil
from collections.abc import Callable
from pathlib import Path
from uuid import uuid4

from survlib.core.cells import Grid
from survlib.core.errors import DataError
from survlib.core.saving import latex, markup, spreadsheets

FORMATS: dict[str, Callable[[Grid], bytes]] = {
    ".xlsx": spreadsheets.as_xlsx,
    ".csv": spreadsheets.as_csv,
    ".tex": latex.as_latex,
    ".md": markup.as_markdown,
    ".html": markup.as_html,
}


def save(grid: Grid, name: str | os.PathLike[str], overwrite: bool) -> None:
    path = _checked_path(name)
    if overwrite not in (True, False):
        raise DataError(f"overwrite deve ser True ou False, sem aspas, mas é {overwrite!r}.")
    if not grid.header:
        raise DataError("A tabela não tem colunas, e não há o que gravar.")
    content = FORMATS[path.suffix.lower()](grid)
    try:
        if overwrite and path.exists():
            _replace(path.resolve(), content)
        else:
            _create(path, content)
    except OSError as error:
        raise DataError(f'Não foi possível gravar "{path}": {_reason(path, error)}') from None


def _checked_path(name: object) -> Path:
    if not isinstance(name, str | os.PathLike):
        raise DataError(f'Passe o nome do arquivo, como "tabela.xlsx"; veio {name!r}.')
    path = Path(os.path.expanduser(name))  # noqa: PTH111 (Path's fails on a name like "~a.csv")
    if any(character < " " for character in str(path)):
        raise DataError(
            f"O nome {str(path)!r} tem um caractere de controle. Em um texto do Python, \\t e \\n "
            'não são uma barra e uma letra: separe as pastas com /, como em "C:/curso/tabela.xlsx".'
        )
    if path.suffix.lower() not in FORMATS:
        raise DataError(
            f'Não sei em que formato gravar "{path.name}". Termine o nome com uma destas '
            f"extensões: {', '.join(FORMATS)}. Para o Excel ou o Word, use .xlsx."
        )
    return path


def _create(path: Path, content: bytes) -> None:
    file = path.open("xb")
    try:
        with file:
            file.write(content)
    except BaseException:
        path.unlink()
        raise


def _replace(path: Path, content: bytes) -> None:
    """The old file stays as it is until the new one is complete."""
    path.open("r+b").close()  # a rename alone would replace a read-only file
    draft = path.with_name(f".{uuid4().hex}.tmp")
    _create(draft, content)
    try:
        shutil.copymode(path, draft)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def _reason(path: Path, error: OSError) -> str:
    if error.errno in (errno.EINVAL, errno.ENAMETOOLONG):
        return 'o sistema não aceita esse nome. Use um mais curto, sem os sinais : * ? " < > |.'
    if error.errno == errno.ENOSPC:
        return "o disco está cheio."
    if isinstance(error, FileNotFoundError | NotADirectoryError):
        return f'a pasta "{path.parent.absolute()}" não existe. Crie-a, ou escolha outra.'
    if os.path.isdir(path):  # noqa: PTH112 (Path's fails where there is no permission)
        return "já existe uma pasta com esse nome. Escolha outro."
    if isinstance(error, FileExistsError):
        return "o arquivo já existe. Escolha outro nome ou, para substituí-lo, use overwrite=True."
    if isinstance(error, PermissionError) or error.errno == errno.EROFS:
        return (
            "o arquivo está aberto em outro programa, ou você não tem permissão para gravar ali. "
            "Feche-o, ou escolha outro nome ou outra pasta."
        )
    return f"o sistema recusou a gravação ({error.strerror})."
