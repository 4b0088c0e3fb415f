"""The total time on test (TTT) curve, whose bend shows the shape of the hazard (Aarset, 1987)."""

from __future__ import annotations

import numpy as np

from survlib.core.arguments import check_option
from survlib.core.errors import DataError, warn
from survlib.core.table import Table
from survlib.data.lifetimes import Lifetimes, check_one_sample
from survlib.nonparametric.estimators import kaplan_meier


def ttt(data: Lifetimes, method: str = "course") -> Table:
    """Columns time, fraction and ttt; a concave curve means a rising hazard.

    "course" has a row per observation, G(r/n) against r/n, and takes censored times for events.
    "kaplan-meier" has a row per event time: the area under S against 1 − S, each as a share of
    its value at the last event. Without censoring the two agree.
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
