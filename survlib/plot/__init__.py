"""Gráficos de dados, curvas e modelos.

As funções que desenham devolvem os eixos do Matplotlib, que você pode
alterar ou gravar. Todas aceitam, em `ax`, eixos que já existam: é assim
que se sobrepõem curvas, ou que se põem gráficos lado a lado. Em um
caderno, a figura aparece sozinha; em um script, termine com
`plt.show()`, depois de `import matplotlib.pyplot as plt`.

Veja: capítulo 4 e apêndice "Seus dados".

Exemplo:
    >>> dados = sl.load("leukemia")
    >>> ax = sl.plot.survival(dados)
    >>> eixo = ax.set_ylabel("Em remissão")
    >>> ax.figure.savefig("figura.png")
"""

from survlib.core.guidance import attach
from survlib.plot.curves import cumulative_hazard, density, hazard, residual_life, survival
from survlib.plot.diagnostics import empirical_vs_fitted, linearized, ttt
from survlib.plot.recurrences import mean_cumulative
from survlib.plot.regression import cox_snell, forest, schoenfeld
from survlib.plot.resamples import histogram, qq
from survlib.plot.style import legend, use_style
from survlib.plot.timeline import timeline

__all__ = [
    "cox_snell",
    "cumulative_hazard",
    "density",
    "empirical_vs_fitted",
    "forest",
    "hazard",
    "histogram",
    "legend",
    "linearized",
    "mean_cumulative",
    "qq",
    "residual_life",
    "schoenfeld",
    "survival",
    "timeline",
    "ttt",
    "use_style",
]

attach.guide(globals())
