"""Survival analysis for students: the library behind the course. `import survlib as sl`."""

from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING

from survlib.checking import answer, check
from survlib.data.datasets import datasets, load
from survlib.data.lifetimes import Lifetimes
from survlib.data.reading import read
from survlib.distributions.continuous import Exponential, LogLogistic, LogNormal, Lomax, Weibull
from survlib.distributions.discrete import Geometric, discretize
from survlib.distributions.poly_hazard import PolyHazard
from survlib.errors import DataError, FitError, SurvlibWarning
from survlib.estimate import Estimate
from survlib.inference.goodness import ks_table, ks_test
from survlib.inference.nested import likelihood_ratio_test
from survlib.inference.studies import ks_study, load_study
from survlib.models.fitting import fit
from survlib.models.ranking import aic_table
from survlib.nonparametric.comparison import compare, compare_pairs
from survlib.nonparametric.empirical import empirical_density, empirical_survival
from survlib.nonparametric.estimators import kaplan_meier, nelson_aalen
from survlib.nonparametric.total_time import ttt
from survlib.table import Table

if TYPE_CHECKING:
    from survlib import explore, plot

__all__ = [
    "DataError",
    "Estimate",
    "Exponential",
    "FitError",
    "Geometric",
    "Lifetimes",
    "LogLogistic",
    "LogNormal",
    "Lomax",
    "PolyHazard",
    "SurvlibWarning",
    "Table",
    "Weibull",
    "aic_table",
    "answer",
    "check",
    "compare",
    "compare_pairs",
    "datasets",
    "discretize",
    "empirical_density",
    "empirical_survival",
    "explore",
    "fit",
    "kaplan_meier",
    "ks_study",
    "ks_table",
    "ks_test",
    "likelihood_ratio_test",
    "load",
    "load_study",
    "nelson_aalen",
    "plot",
    "read",
    "ttt",
]


def __getattr__(name: str) -> ModuleType:
    """Load the pictures, and with them Matplotlib, only when one is asked for."""
    if name in ("explore", "plot"):
        return import_module(f"survlib.{name}")
    raise AttributeError(f"module 'survlib' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
