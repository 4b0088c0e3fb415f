"""A process of recurrent events whose intensity depends on the time and on the events so far."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from survlib.core.arguments import (
    ROUNDING,
    Array,
    Seed,
    Values,
    as_count,
    as_generator,
    as_number,
    as_numbers,
    as_times,
    plain,
)
from survlib.core.errors import DataError, warn
from survlib.core.labels import counted
from survlib.data.recurrences import Recurrences
from survlib.distributions.parameters import Parametric, real

MOST_EVENTS = 100_000
"""Where a simulation with no limit of its own gives up."""


@dataclass(frozen=True, repr=False, kw_only=True)
class HybridIntensity(Parametric):
    """Uma intensidade de eventos recorrentes, que depende da idade e do passado.

    Com N(t⁻) eventos antes da idade t:

        λ(t) = exp(α + β·t + γ·N(t⁻))

    Para estimá-la, use `sl.fit(dados, sl.HybridIntensity)`.

    Parâmetros:
        alpha: α, o logaritmo da intensidade inicial.
        beta: β, o efeito da idade.
        gamma: γ, o efeito de cada evento anterior.

    Veja: capítulo 16.

    Exemplo:
        >>> lei = sl.HybridIntensity(
        ...     alpha=2, beta=0.8, gamma=-0.1
        ... )
        >>> lei.intensity(1, [0, 10]).round(1)
        array([16.4,  6. ])

        Como γ < 0, cada evento reduz a intensidade.
    """

    alpha: float = field(metadata=real("α"))
    beta: float = field(metadata=real("β", per_time=True))
    gamma: float = field(metadata=real("γ"))
    title = "Intensidade híbrida"

    def intensity(self, t: ArrayLike, count: ArrayLike = 0) -> Values:
        """Calcula a intensidade, λ(t).

        Parâmetros:
            t: uma idade, ou uma lista delas.
            count: o número de eventos anteriores, ou um para cada idade.

        Devolve: um número, ou um vetor.
        """
        if np.ndim(t) and np.ndim(count) and np.shape(t) != np.shape(count):
            raise DataError("Passe em count um só número, ou um para cada tempo.")
        t, count = as_times(t), as_numbers("count", count)
        with np.errstate(all="ignore"):
            exponent = self.alpha + np.where(self.beta, self.beta * t, 0) + self.gamma * count
            return plain(np.exp(exponent))

    def simulate(
        self,
        events: int | None = None,
        until: float | None = None,
        seed: Seed = None,
        *,
        systems: int = 1,
    ) -> Recurrences:
        """Sorteia a história de um ou de vários sistemas.

        Um sistema que explode, ou que se extingue antes do último evento, para mais
        cedo, com um aviso.

        Parâmetros:
            events, until: o número de eventos e a idade em que a observação
                termina. Dê ao menos um; vale o que vier antes.
            seed: um inteiro, para que o sorteio se repita.
            systems: o número de sistemas.

        Devolve: um `sl.Recurrences`.
        """
        if events is None and until is None:
            raise DataError("Diga quando parar: events=, o número de eventos, ou until=, o tempo.")
        most = MOST_EVENTS if events is None else as_count("events", events)
        end = np.inf if until is None else as_number("until", until, positive=True)
        generator, paths, exploded, died = as_generator(seed), [], 0, 0
        for _ in range(as_count("systems", systems)):
            time, stalled = self._path(generator.standard_exponential(most), end)
            exploded += stalled or (events is None and len(time) == most)
            ran_out = not stalled and len(time) < most
            died += ran_out and until is None
            closing = [end] if ran_out and until else [] if len(time) else [0.0]
            rows = np.append(time, closing)
            paths.append((rows, np.arange(len(rows)) < len(time)))
        if exploded:
            warn(
                f"O processo explodiu em {counted(exploded, 'sistema', 'sistemas')}: os eventos se "
                f"acumulam em um instante, ou passam de {most}. A observação parou ali."
            )
        if died:
            warn(
                f"O processo se extinguiu em {counted(died, 'sistema', 'sistemas')} antes do "
                f"evento {most}. A observação parou no último; para incluir a espera, passe until=."
            )
        time, event = map(np.concatenate, zip(*paths, strict=True))
        owner = np.repeat(np.arange(1, systems + 1), [len(rows) for rows, _ in paths])
        return Recurrences(time, event, system=owner)

    def _path(self, draws: Array, end: float) -> tuple[Array, bool]:
        """The events up to `end`, and whether the path was cut where they pile up.

        The i-th time solves (e^(βt) − 1)/β = Σ E·exp(−α − γk) over k < i. That is summed on the
        log scale, and has no solution once a negative β has used up the intensity.
        """
        with np.errstate(all="ignore"):
            steps = np.log(draws) - self.alpha - self.gamma * np.arange(len(draws))
            total = np.logaddexp.accumulate(steps)
            if self.beta == 0:
                time = np.exp(total)
            elif self.beta > 0:
                time = np.logaddexp(0, np.log(self.beta) + total) / self.beta
            else:
                time = np.log1p(-np.exp(np.log(-self.beta) + total)) / self.beta
            time = time[np.isfinite(time) & (time <= end)]
            piled = self.intensity(time, np.arange(1, len(time) + 1)) * time * ROUNDING > 1
        return (time[: np.argmax(piled) + 1], True) if piled.any() else (time, False)
