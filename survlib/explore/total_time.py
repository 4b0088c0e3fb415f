"""The explorer of the TTT curve and of H(t), the two guides to the shape of a hazard."""

from __future__ import annotations

import numpy as np
import scipy  # which imports `integrate`, a matter of seconds in a page, only when it is used

from survlib.core.arguments import Array
from survlib.core.errors import DataError, FitError, without_warnings
from survlib.core.labels import percent, time_axis
from survlib.core.table import Table
from survlib.data.lifetimes import Lifetimes
from survlib.distributions.continuous import Exponential, LogLogistic, LogNormal, Lomax, Weibull
from survlib.distributions.law import Law
from survlib.explore.engine.explorer import Explorer
from survlib.explore.engine.scene import (
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    Mark,
    Panel,
    Scene,
    Slider,
    staircase,
    thinned,
)
from survlib.explore.foundations import SHAPES, shaped_law
from survlib.inference.simulation import censored_samples, censoring_rate
from survlib.nonparametric import total_time
from survlib.nonparametric.estimators import nelson_aalen
from survlib.parametric.maximum_likelihood import fit


def ttt(data: Lifetimes | None = None) -> Explorer:
    """Mostra um risco, com a curva TTT e o H(t) de uma amostra dele.

    Os controles são a forma do risco (`shape`), o tamanho da amostra (`n`)
    e a censura esperada (`censored`). Com dados seus, há um só, `model`,
    que percorre as famílias ajustadas a eles.

    Parâmetros:
        data: uma amostra sua; se omitida, as amostras são simuladas.

    Devolve: um explorador, que aparece se for a última linha da célula.
    Veja: capítulo 10.

    Exemplo:
        >>> dados = sl.load("film_7kva")
        >>> figura = sl.explore.ttt(dados)
        >>> figura.sliders["model"].options
        ['Exponencial', 'Weibull', 'Log-normal', 'Log-logística']

        Falta a Lomax, que não tem estimativa para estes dados.
    """
    if data is not None:
        return _of_own_data(data)

    def draw(shape: str, n: int, censored: float) -> Scene:
        law = shaped_law(shape)
        rows = censored_samples(law, censoring_rate(law, censored), 1, n, seed=3)
        sample = Lifetimes(rows.time[0], rows.event[0])
        return _scene(sample, law, "verdadeira", sample.describe() + ".", end=10)

    sliders = {
        "shape": Slider("Forma do risco", SHAPES, "crescente", str),
        "n": Slider("Tamanho da amostra", (15, 30, 100, 300), 100),
        "censored": Slider("Censura esperada", (0, 0.2, 0.4, 0.6), 0.2, percent),
    }
    return Explorer("O risco visto pela amostra", sliders, draw, slow=True)


def _of_own_data(data: Lifetimes) -> Explorer:
    total_time.ttt(data, "kaplan-meier")  # whatever is wrong with the data is said here
    fits, without = {}, []
    for law in (Exponential, Weibull, LogNormal, LogLogistic, Lomax):
        try:
            fits[law.title] = fit(data, law)
        except (DataError, FitError):
            without.append(law.title)
    missing = f"\nSem estimativa para estes dados: {', '.join(without)}." if without else ""

    def draw(model: str) -> Scene:
        fitted = fits[model]
        note = f"{data.describe()}.\n{fitted.distribution!r}, com AIC {fitted.aic:.1f}.{missing}"
        return _scene(data, fitted.distribution, "modelo", note, end=data.time.max())

    title = "O risco visto pelos seus dados" + "".join(f": {name}" for name in data.groups)
    return Explorer(title, {"model": Slider("Modelo", list(fits), Exponential.title, str)}, draw)


def _scene(sample: Lifetimes, law: Law, name: str, note: str, end: float) -> Scene:
    grid = np.linspace(0, end, 81)[1:]
    hazard, curve = law.hazard(grid), nelson_aalen(sample)
    corrected = total_time.ttt(sample, "kaplan-meier")
    square = [
        Mark("dotted", [0, 1], [0, 1], GREY),
        Mark("thin", *_true_ttt(law, corrected["time"].iloc[-1]), GREEN, name),
        Mark("line", *_from_origin(corrected), BLUE, "amostra"),
    ]
    if not sample.event.all():
        with without_warnings():
            naive = total_time.ttt(sample)
        square.append(Mark("dashed", *_from_origin(naive), ORANGE, "censuras como eventos"))
    times = thinned(curve.times)
    steps = staircase(times, curve.cumulative_hazard(times).value, curve.last_time)
    cumulative = [Mark("thin", grid, law.cumulative_hazard(grid), GREEN), Mark("line", *steps)]
    top = 1.1 * max(law.cumulative_hazard(end), curve.cumulative_hazard(min(end, times[-1])).value)
    axis = time_axis(sample.unit), (0, end)
    return Scene(
        [
            Panel("Curva TTT", "Fração que falhou", (0, 1), (0, 1.02), square, "full"),
            Panel(
                "Risco h(t)",
                *axis,
                (0, 1.3 * hazard.max()),
                [Mark("line", grid, hazard, GREEN)],
                "quarter",
            ),
            Panel("Acumulado H(t)", *axis, (0, top), cumulative, "quarter"),
        ],
        note,
    )


def _from_origin(table: Table) -> tuple[Array, Array]:
    return np.append(0, thinned(table["fraction"])), np.append(0, thinned(table["ttt"]))


def _true_ttt(law: Law, last_event: float) -> tuple[Array, Array]:
    """The law's own curve, over the stretch of time that the sample's covers."""
    t = last_event * np.linspace(0, 1, 60) ** 3
    survival = law.survival(t)
    area = scipy.integrate.cumulative_trapezoid(survival, t, initial=0)
    return (1 - survival) / (1 - survival[-1]), area / area[-1]
