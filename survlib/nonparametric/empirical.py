"""Estimates by plain counting, which are right only where nothing is censored."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from survlib.core.arguments import ROUNDING, as_number
from survlib.core.errors import DataError
from survlib.core.table import Table
from survlib.data.lifetimes import Lifetimes, check_one_sample
from survlib.nonparametric.curves import Curve
from survlib.nonparametric.estimators import kaplan_meier

_MOST_CLASSES = 10**6


def empirical_density(data: Lifetimes, width: float) -> Table:
    """Estima a densidade por contagem, como em um histograma.

    Em cada classe, ela é o número de eventos dividido pelo tamanho da amostra e
    pela largura. A classe inclui o seu início, mas não o seu fim.

    Parâmetros:
        data: uma amostra de um só grupo, sem censura.
        width: a largura das classes. Com tempos inteiros, 1 dá P(T = t).

    Devolve: uma tabela com `start`, `end`, `events` e `density`.
    Veja: capítulo 4.

    Exemplo:
        >>> rim = sl.load("kidney_transplant")
        >>> classes = sl.empirical_density(rim, 10)
        >>> classes.head(2)
        Início Fim Eventos   f(t)
             0  10       4 0.0200
            10  20       6 0.0300
    """
    _check_complete(data)
    width = as_number("width", width, positive=True)
    if data.time.max() > _MOST_CLASSES * width:
        raise DataError(f"width={width:g} daria mais de um milhão de classes. Use um valor maior.")
    events = np.bincount((data.time * (1 + ROUNDING) / width).astype(int))
    edges = width * np.arange(len(events) + 1)
    density = events / (len(data) * width)
    return Table({"start": edges[:-1], "end": edges[1:], "events": events, "density": density})


def empirical_survival(data: Lifetimes) -> Curve:
    """Estima S(t) pela proporção de tempos maiores que t.

    Sem censura, é o mesmo que `sl.kaplan_meier`.

    Parâmetros:
        data: uma amostra de um só grupo, sem censura.

    Devolve: a curva, um `sl.Curve`.
    Veja: capítulo 4.

    Exemplo:
        >>> rim = sl.load("kidney_transplant")
        >>> curva = sl.empirical_survival(rim)
        >>> print(f"{curva.survival(20):.2f}")
        0.50
    """
    _check_complete(data)
    return replace(kaplan_meier(data), title="Sobrevivência empírica")


def _check_complete(data: Lifetimes) -> None:
    check_one_sample(data)
    if not data.event.all():
        row = int(np.argmin(data.event))
        raise DataError(
            f"O tempo {data.time[row]:g}, na linha {row + 1}, é censurado, e as estimativas "
            "empíricas só valem sem censura. Use sl.kaplan_meier."
        )
