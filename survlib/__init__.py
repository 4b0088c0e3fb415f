"""Análise de sobrevivência para estudantes: a biblioteca do livro.

Importe-a com `import survlib as sl`. Uma análise costuma ter estes passos:

- os dados: `sl.read` lê um arquivo seu, `sl.load` carrega um conjunto do
  livro, e `sl.Lifetimes` cria uma amostra a partir de listas;
- as curvas: `sl.kaplan_meier`, e `sl.compare` para comparar grupos;
- os modelos: `sl.fit`, e `sl.aft` ou `sl.cox` se há covariáveis;
- os gráficos: `sl.plot`, e `sl.explore` para os que têm controles.

Cada nome tem a sua ajuda, com um exemplo: `help(sl.kaplan_meier)`. No
exemplo, digite o que vem depois de `>>>`; as outras linhas são a resposta.

Veja: abertura do livro e apêndice "Seus dados".

Exemplo:
    >>> dados = sl.load("leukemia")["controle"]
    >>> km = sl.kaplan_meier(dados)
    >>> km.survival(10)
    S(10) = 0.3810
    Erro padrão: 0.1060
    IC de 95%: [0.1831; 0.5778]
"""

import sys
from importlib import import_module
from typing import TYPE_CHECKING

from survlib.core.errors import DataError, FitError, SurvlibWarning
from survlib.core.estimate import Estimate
from survlib.core.guidance import attach
from survlib.core.table import Table
from survlib.data.datasets import datasets, load
from survlib.data.lifetimes import Lifetimes
from survlib.data.recurrences import Recurrences
from survlib.distributions.continuous import Exponential, LogLogistic, LogNormal, Lomax, Weibull
from survlib.distributions.discrete import Discretized, Geometric, discretize
from survlib.distributions.gamma import Gamma, GeneralizedGamma
from survlib.distributions.gompertz import Gompertz
from survlib.distributions.hybrid import HybridIntensity
from survlib.distributions.law import Law
from survlib.distributions.poly_hazard import BiLogLogistic, BiWeibull, PolyHazard
from survlib.inference.bootstrap import Bootstrap, bootstrap
from survlib.inference.goodness import ks_table, ks_test
from survlib.inference.model_test import ModelTest
from survlib.inference.nested import likelihood_ratio_test
from survlib.inference.simulation import simulate
from survlib.nonparametric.comparison import Comparison, compare, compare_pairs
from survlib.nonparametric.curves import Curve
from survlib.nonparametric.empirical import empirical_density, empirical_survival
from survlib.nonparametric.estimators import kaplan_meier, nelson_aalen
from survlib.nonparametric.mean_function import MeanFunction, mean_cumulative
from survlib.nonparametric.total_time import ttt
from survlib.nonparametric.turnbull import IntervalCurve, turnbull
from survlib.parametric.aic import aic_table
from survlib.parametric.delta_method import Prediction
from survlib.parametric.em import EMFit, fit_em
from survlib.parametric.lifetime_fit import Fit
from survlib.parametric.maximum_likelihood import fit
from survlib.parametric.process_fit import ProcessFit
from survlib.practice.answers import Answer, answer
from survlib.practice.checking import Verdict, check

if TYPE_CHECKING:
    from survlib import explore, plot
    from survlib.inference.bayes import posterior
    from survlib.inference.posterior import Posterior
    from survlib.inference.stored import load_study
    from survlib.inference.studies import coverage_study, ks_study, second_risk_study
    from survlib.reading import read
    from survlib.regression.aft import AFT, aft
    from survlib.regression.baseline import CoxCurve
    from survlib.regression.cox import Cox, cox

_LATE = {
    "AFT": "regression.aft",
    "Cox": "regression.cox",
    "CoxCurve": "regression.baseline",
    "Posterior": "inference.posterior",
    "aft": "regression.aft",
    "coverage_study": "inference.studies",
    "cox": "regression.cox",
    "ks_study": "inference.studies",
    "load_study": "inference.stored",
    "posterior": "inference.bayes",
    "read": "reading",
    "second_risk_study": "inference.studies",
}
"""Where to find the functions that few programs use, and that take long to import."""

__all__ = [
    "AFT",
    "Answer",
    "BiLogLogistic",
    "BiWeibull",
    "Bootstrap",
    "Comparison",
    "Cox",
    "CoxCurve",
    "Curve",
    "DataError",
    "Discretized",
    "EMFit",
    "Estimate",
    "Exponential",
    "Fit",
    "FitError",
    "Gamma",
    "GeneralizedGamma",
    "Geometric",
    "Gompertz",
    "HybridIntensity",
    "IntervalCurve",
    "Law",
    "Lifetimes",
    "LogLogistic",
    "LogNormal",
    "Lomax",
    "MeanFunction",
    "ModelTest",
    "PolyHazard",
    "Posterior",
    "Prediction",
    "ProcessFit",
    "Recurrences",
    "SurvlibWarning",
    "Table",
    "Verdict",
    "Weibull",
    "aft",
    "aic_table",
    "answer",
    "bootstrap",
    "check",
    "compare",
    "compare_pairs",
    "coverage_study",
    "cox",
    "datasets",
    "discretize",
    "empirical_density",
    "empirical_survival",
    "explore",
    "fit",
    "fit_em",
    "kaplan_meier",
    "ks_study",
    "ks_table",
    "ks_test",
    "likelihood_ratio_test",
    "load",
    "load_study",
    "mean_cumulative",
    "nelson_aalen",
    "plot",
    "posterior",
    "read",
    "second_risk_study",
    "simulate",
    "ttt",
    "turnbull",
]

attach.guide(globals())


def __getattr__(name: str) -> object:
    """Load the pictures, with Matplotlib, and the `_LATE` functions when they are asked for."""
    if name in ("explore", "plot"):
        return import_module(f"survlib.{name}")
    if name not in _LATE:
        attach.missing_name(globals(), name)
    import_module(f"survlib.{_LATE[name]}")
    for other, place in _LATE.items():  # `cox` brings `Cox` and `CoxCurve`, which it returns
        if other not in globals() and hasattr(sys.modules.get(f"survlib.{place}"), other):
            globals()[other] = getattr(sys.modules[f"survlib.{place}"], other)
    attach.guide(globals())
    return globals()[name]


def __dir__() -> list[str]:
    return __all__
