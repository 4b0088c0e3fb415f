"""The explorer of the hybrid intensity: the same random draws, under other β and γ."""

from __future__ import annotations

import numpy as np

from survlib.core.errors import without_warnings
from survlib.core.labels import counted
from survlib.distributions.hybrid import HybridIntensity
from survlib.explore.engine.explorer import Explorer
from survlib.explore.engine.scene import BLUE, ORANGE, Mark, Panel, Scene, Slider, staircase

_END, _MOST = 6.0, 120


def intensity() -> Explorer:
    """Mostra a intensidade híbrida de um sistema e os eventos que ela gera.

    O sorteio é sempre o mesmo, e α = 2. Os controles são o efeito da idade
    (`beta`) e o de cada evento passado (`gamma`).

    Devolve: um explorador, que aparece se for a última linha da célula.
    Veja: capítulo 16.

    Exemplo:
        >>> figura = sl.explore.intensity()
        >>> print(figura.scene(gamma=-0.4).note)
        15 eventos até t = 6. A intensidade se
        equilibra perto de β/|γ| = 2.
    """

    def draw(beta: float, gamma: float) -> Scene:
        law = HybridIntensity(alpha=2, beta=beta, gamma=gamma)
        with without_warnings():
            path = law.simulate(_MOST, _END, seed=3)
        events, end = path.time[path.event], float(path.end[0])
        starts, counts = np.append(0, events), np.arange(len(events) + 1)
        t = np.sort(np.concatenate([np.linspace(0, end, 40), events, events]))
        count = np.searchsorted(events, t) + np.append(False, np.diff(t) == 0)
        rate = np.minimum(law.intensity(t, count), 100)
        note = f"{counted(len(events), 'evento', 'eventos')} até t = {end:.3g}."
        if end < _END:
            note += " O processo explode." if gamma > 0 else " Paramos de contar aí."
        elif beta > 0 > gamma:
            note += f" A intensidade se equilibra perto de β/|γ| = {-beta / gamma:.3g}."
        steps = [Mark("line", *staircase(starts, counts, end), BLUE)]
        return Scene(
            [
                Panel("Eventos N(t)", "Tempo", (0, _END), (0, _MOST), steps),
                Panel(
                    "Intensidade λ(t)", "Tempo", (0, _END), (0, 30), [Mark("line", t, rate, ORANGE)]
                ),
            ],
            note,
        )

    sliders = {
        "beta": Slider("Idade, β", (-0.8, -0.4, -0.2, 0, 0.2, 0.4, 0.8, 1.2, 1.6), 0.8),
        "gamma": Slider("Contagem, γ", (-0.8, -0.4, -0.2, -0.1, -0.05, 0, 0.03, 0.1), -0.1),
    }
    return Explorer("O tempo desgasta, o reparo recupera", sliders, draw)
