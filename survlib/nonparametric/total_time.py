"""The total time on test (TTT) curve, whose bend shows the shape of the hazard (Aarset, 1987)."""

from __future__ import annotations

import numpy as np

from survlib.core.arguments import check_option
from survlib.core.errors import DataError, warn
from survlib.core.table import Table
from survlib.data.lifetimes import Lifetimes, check_one_sample
from survlib.nonparametric.estimators import kaplan_meier


def ttt(data: Lifetimes, method: str = "course") -> Table:
    """Calcula a curva do tempo total em teste, ou TTT (Aarset, 1987).

    Uma curva côncava indica risco crescente; uma convexa, decrescente. Há dois
    métodos, que coincidem se não há censura:

    - `"course"` dá G(r/n) contra r/n, com uma linha por observação. Trata as
      censuras como eventos, e avisa.
    - `"kaplan-meier"` dá a área sob S contra 1 − S, com uma linha por tempo de
      evento. As duas são frações do que valem no último evento.

    Parâmetros:
        data: uma amostra de um só grupo, sem intervalos nem entrada tardia.
        method: um dos dois métodos.

    Devolve: uma tabela com `time`, `fraction` e `ttt`. Para o gráfico, use
        `sl.plot.ttt`.
    Veja: capítulo 10.

    Exemplo:
        >>> curva = sl.ttt(sl.load("film_7kva"))
        >>> curva[["fraction", "ttt"]].head(2)
        Fração    TTT
        0.0667 0.4774
        0.1333 0.8099

        A curva começa bem acima da diagonal, como é típico do risco crescente.
    """
    check_one_sample(data)
    check_option("method", method, ("course", "kaplan-meier"))
    if not data.time[data.event].any():
        raise DataError("A curva TTT precisa de ao menos um evento depois do tempo zero.")
    if method == "kaplan-meier":
        steps = kaplan_meier(data).areas()
        total = np.append(0, np.cumsum(steps["area"])[:-1])[steps["events"] > 0]
        steps = steps[steps["events"] > 0]
        time, failed = steps["time"].to_numpy(), 1 - steps["survival"].to_numpy()
    else:
        if not data.event.all():
            warn(
                f"Esta curva TTT trata como eventos os tempos censurados ({np.sum(~data.event)} "
                f'de {len(data)}), o que pode deformá-la. Use method="kaplan-meier".'
            )
        time, failed = np.sort(data.time), np.arange(1, len(data) + 1)
        total = np.cumsum(time) + (len(data) - failed) * time
    return Table({"time": time, "fraction": failed / failed[-1], "ttt": total / total[-1]})
