"""Exploradores: figuras com controles para mover.

Cada função devolve um explorador, que aparece quando é a última linha
de uma célula. No Jupyter, mova os controles; em um programa, dê os
valores deles ao método `scene`, e leia o texto do quadro em `note`.
`sl.explore.ttt` e `sl.explore.ks` aceitam, em `data`, uma amostra sua.

Veja: abertura do livro.

Exemplo:
    Ao ser impresso, um explorador diz onde estão os controles e o que
    se vê:

    >>> figura = sl.explore.two_estimators()
    >>> print(figura)
    Dois estimadores, uma amostra
    Tamanho da amostra: 10
    A maior diferença é 0.071, em t = 22.1,
    com 1 em risco.
"""

from survlib.core.guidance import attach
from survlib.explore.curves import intervals, kaplan_meier_steps, reading_curves, two_estimators
from survlib.explore.engine.explorer import Explorer
from survlib.explore.foundations import censoring, discretization, hazard_shapes
from survlib.explore.goodness import ks, ks_null
from survlib.explore.inspection import inspections
from survlib.explore.likelihoods import exponential_likelihood, likelihood
from survlib.explore.priors import prior
from survlib.explore.recurrences import intensity
from survlib.explore.regression import late_entry, partial_likelihood, voltage
from survlib.explore.summaries import quantile_and_mean, weights
from survlib.explore.total_time import ttt
from survlib.explore.two_risks import bathtub, spike, two_modes

__all__ = [
    "Explorer",
    "bathtub",
    "censoring",
    "discretization",
    "exponential_likelihood",
    "hazard_shapes",
    "inspections",
    "intensity",
    "intervals",
    "kaplan_meier_steps",
    "ks",
    "ks_null",
    "late_entry",
    "likelihood",
    "partial_likelihood",
    "prior",
    "quantile_and_mean",
    "reading_curves",
    "spike",
    "ttt",
    "two_estimators",
    "two_modes",
    "voltage",
    "weights",
]

attach.guide(globals())
