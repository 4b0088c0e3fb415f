"""The explorers of regression: an accelerated test, the partial likelihood, and late entry."""

from __future__ import annotations

import numpy as np

from survlib.core.errors import without_warnings
from survlib.core.labels import counted
from survlib.data.datasets import load
from survlib.data.lifetimes import Lifetimes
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
    segments,
    step_curve,
)
from survlib.nonparametric.estimators import kaplan_meier
from survlib.regression.aft import aft

_RELATIONS = {
    "exponencial": "voltage",
    "potência inversa": "log(voltage)",
    "inverso da tensão": "I(1 / voltage)",
}
_DECADES = {0.0: "1", 2.0: "10²", 4.0: "10⁴", 6.0: "10⁶", 8.0: "10⁸"}


def voltage() -> Explorer:
    """Compara três extrapolações de um ensaio acelerado.

    Os dados são os do filme isolante. Os controles são a tensão
    (`kilovolts`) e a relação entre ela e a vida (`relation`).

    Devolve: um explorador, que aparece se for a última linha da célula.
    Veja: capítulo 17.

    Exemplo:
        >>> figura = sl.explore.voltage()
        >>> print(figura.scene(kilovolts=4).note)
        Vida mediana de 2.03 anos (IC de 95%:
        1.23 a 3.35). É uma extrapolação.
    """
    data, grid = load("insulating_film"), np.geomspace(2.5, 16, 25)
    models = {name: aft(data, formula) for name, formula in _RELATIONS.items()}
    lines = {
        name: np.log10([model.at(voltage=v).distribution.quantile(0.5) for v in grid])
        for name, model in models.items()
    }
    stress, life = np.asarray(data.group, dtype=float), np.log10(data.time)
    points = [
        Mark("rings", stress[~data.event], life[~data.event], GREY, "censuras"),
        Mark("dots", stress[data.event], life[data.event], GREY, "falhas"),
    ]

    def draw(kilovolts: float, relation: str) -> Scene:
        median = models[relation].at(voltage=kilovolts).quantile(0.5)
        limits = np.log10([median.low, median.high])
        marks = [*points, Mark("line", grid, lines[relation], BLUE, "mediana")]
        marks.append(Mark("thick", [kilovolts] * 2, limits, ORANGE, "IC de 95%"))
        unit, size = ("anos", 8766) if median.value > 8766 else ("horas", 1)
        value, low, high = (
            np.format_float_positional(x / size, 3, fractional=False, trim="-")
            for x in (median.value, median.low, median.high)
        )
        return Scene(
            [Panel("Vida (horas)", "Tensão (kV)", (2, 16), (-0.5, 9), marks, "full", _DECADES)],
            f"Vida mediana de {value} {unit} (IC de 95%: {low} a {high})."
            + (" É uma extrapolação." if kilovolts < 5 else ""),
        )

    levels = (2.5, 3, 3.5, 4, 4.5, 5, 6, 7, 8, 9, 10, 12, 15)
    sliders = {
        "kilovolts": Slider("Tensão", levels, 6, "{} kV".format),
        "relation": Slider("Relação", list(_RELATIONS), "potência inversa", str),
    }
    return Explorer("Quanto dura o filme em outra tensão?", sliders, draw)


def partial_likelihood() -> Explorer:
    """Mostra os fatores da verossimilhança parcial de cinco indivíduos.

    Cada fator é a probabilidade de que falhasse, entre os que estavam em
    risco, justo quem falhou. O controle `beta` é o coeficiente.

    Devolve: um explorador, que aparece se for a última linha da célula.
    Veja: capítulo 18.

    Exemplo:
        >>> figura = sl.explore.partial_likelihood()
        >>> print(figura.scene(beta=0.5).note)
        L = 0.237 × 0.189 × 0.622 = 0.0279. Razão
        de riscos: 1.65.
    """
    time, exposed = np.array([2, 3, 5, 7, 8]), np.array([1, 0, 1, 1, 0])
    failures, betas = [0, 1, 3], np.linspace(-3, 4, 71)

    def shares(beta: float) -> list[np.ndarray]:
        risk = np.exp(beta * exposed)
        return [risk[i:] / risk[i:].sum() for i in failures]

    hill = [np.prod([own[0] for own in shares(beta)]) for beta in betas]

    def draw(beta: float) -> Scene:
        bars, chances = [], [own[0] for own in shares(beta)]
        for row, own in enumerate(shares(beta)):
            ends = np.cumsum(own)
            others = segments(
                ends[:-1] + 0.025, -row, np.maximum(ends[1:], ends[:-1] + 0.025), -row
            )
            bars.append(Mark("thick", [0, own[0]], [-row] * 2, ORANGE, "quem falhou"))
            bars.append(Mark("line", *others, GREY, "os outros em risco"))
        rows = {-float(row): f"t = {time[i]}" for row, i in enumerate(failures)}
        top = [Mark("line", betas, hill, GREEN), Mark("dots", [beta], [np.prod(chances)], ORANGE)]
        return Scene(
            [
                Panel("Cada falha", "Fração do risco", (0, 1), (-2.6, 0.6), bars, rows=rows),
                Panel("Verossimilhança parcial", "β", (-3, 4), (0, 0.04), top),
            ],
            f"L = {' × '.join(f'{p:.3f}' for p in chances)} = {np.prod(chances):.4f}. "
            f"Razão de riscos: {np.exp(beta):.2f}.",
        )

    slider = Slider("Coeficiente β", [k / 4 for k in range(-12, 17)], 0.0)
    return Explorer("Quem seria o próximo a falhar?", {"beta": slider}, draw)


def late_entry() -> Explorer:
    """Compara a curva de sobrevivência com e sem os tempos de entrada.

    Os dados são os dos homens de Channing House. O controle `age` é a
    idade, em anos, a partir da qual a curva é calculada.

    Devolve: um explorador, que aparece se for a última linha da célula.
    Veja: capítulo 18.

    Exemplo:
        Ignorar as entradas exagera a sobrevivência:

        >>> figura = sl.explore.late_entry()
        >>> print(figura.scene(age=70).note)
        Na primeira morte, há 24 homens em risco.
        Chegam aos 90 anos 22%; ignorando as
        entradas, 36%.
    """
    men = load("channing")["male"]
    assert men.entry is not None
    years = Lifetimes(men.time / 12, men.event, entry=men.entry / 12)

    def draw(age: int) -> Scene:
        later = years.after(age)
        with without_warnings():
            right = kaplan_meier(later)
        wrong = kaplan_meier(Lifetimes(later.time, later.event))
        marks = step_curve(right, BLUE, "com as entradas")
        marks += step_curve(wrong, ORANGE, "ignorando-as", dashed=True)
        marks.append(Mark("dotted", [age, age], [0, 1], GREY))
        first = right.table.iloc[1]
        return Scene(
            [Panel("Sobrevivência", "Idade (anos)", (60, 100), (0, 1.04), marks, "full")],
            f"Na primeira morte, há {counted(int(first['at_risk']), 'homem', 'homens')} em risco. "
            f"Chegam aos 90 anos {right.survival(90).value:.0%}; "
            f"ignorando as entradas, {wrong.survival(90).value:.0%}.",
        )

    slider = Slider(
        "Dado que chegou aos", (62, 64, 65, 66, 68, 70, 72, 75, 78, 80, 85), 68, "{} anos".format
    )
    return Explorer("A partir de que idade?", {"age": slider}, draw)
