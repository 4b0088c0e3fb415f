"""What survlib raises and warns. Students read the messages, so they are in Portuguese."""

from __future__ import annotations

import sys
import warnings
from contextlib import AbstractContextManager
from pathlib import Path

from survlib.core.printing import printable

_PACKAGE = str(Path(__file__).parents[1])


class _Printable(Exception):
    def __str__(self) -> str:
        return printable(super().__str__())


class DataError(_Printable, ValueError):
    """O erro de quando os dados, ou um argumento, não servem.

    A mensagem diz onde está o problema e o que passar no lugar. É um
    `ValueError`.

    Veja: apêndice "Seus dados".

    Exemplo:
        >>> try:
        ...     sl.Lifetimes([5, -2, 8])
        ... except sl.DataError:
        ...     print("Há um tempo negativo.")
        Há um tempo negativo.
    """


class CallError(DataError, TypeError):
    """O erro de uma chamada mal escrita. É um `DataError` e também um `TypeError`."""


class FitError(_Printable, RuntimeError):
    """O erro de quando os dados são válidos, mas a estimativa não existe.

    A mensagem diz por quê. É um `RuntimeError`.

    Veja: capítulos 9 e 14.

    Exemplo:
        >>> filme = sl.load("film_7kva")
        >>> try:
        ...     sl.fit(filme, sl.BiWeibull)
        ... except sl.FitError:
        ...     print("Não há estimativa.")
        Não há estimativa.
    """


class SurvlibWarning(UserWarning):
    """O aviso de que a conta foi feita, mas o resultado pede cautela.

    Um aviso não interrompe o programa. Leia-o antes de usar o resultado.

    Veja: capítulo 10.

    Exemplo:
        Depois de lido, ele pode ser calado em um trecho. Aqui, diria que a
        curva trata as censuras como eventos:

        >>> import warnings
        >>> dados = sl.load("electronic_equipment")
        >>> with warnings.catch_warnings(
        ...     action="ignore",
        ...     category=sl.SurvlibWarning,
        ... ):
        ...     curva = sl.ttt(dados)
    """


def warn(message: str) -> None:
    """Issue a `SurvlibWarning` that points at the user's line, however deep the call is."""
    frame, depth = sys._getframe(), 1
    while frame.f_back and frame.f_code.co_filename.startswith(_PACKAGE):
        frame, depth = frame.f_back, depth + 1
    warnings.warn(message, SurvlibWarning, stacklevel=depth)


def without_warnings() -> AbstractContextManager[object]:
    """For a study or an explorer that goes to a doubtful case on purpose."""
    return warnings.catch_warnings(action="ignore", category=SurvlibWarning)
