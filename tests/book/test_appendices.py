"""The reference covers all that survlib offers, and neither appendix names what does not exist."""

import argparse
import inspect
import re
from operator import attrgetter

import numpy as np
import pytest
from scipy import stats
from support import ROOT

import survlib as sl
from survlib.course import cli
from survlib.inference import replicates
from survlib.practice.checking import SLIPS

FOLDER = ROOT / "chapters"
REFERENCE = (FOLDER / "referencia.md").read_text(encoding="utf-8")
GLOSSARY = (FOLDER / "glossario.md").read_text(encoding="utf-8")
BOTH = pytest.mark.parametrize("page", [REFERENCE, GLOSSARY], ids=["reference", "glossary"])
PUBLIC = [
    *sl.__all__,
    *(f"plot.{name}" for name in sl.plot.__all__),
    *(f"explore.{name}" for name in sl.explore.__all__),
    "Lifetimes.from_intervals",
    "Lifetimes.parse",
]
# A reader does not call these, or calls them as pandas does.
NO_SIGNATURE = {"DataError", "Estimate", "FitError", "SurvlibWarning", "Table", "explore", "plot"}


@pytest.fixture(scope="module")
def results():
    """An object of each public type, under the labels of the sections that describe it."""
    data, larynx, engines = sl.load("film_7kva"), sl.load("larynx"), sl.load("valve_seats")
    fit, aft, cox = sl.fit(data, sl.Weibull), sl.aft(larynx, "age"), sl.cox(larynx, "age")
    process, answer = sl.fit(engines, sl.HybridIntensity), sl.answer(1, 0.1)
    two = {"shape1": 1, "scale1": 1, "shape2": 2, "scale2": 1}
    laws = [
        *(family(shape=2, scale=1) for family in (sl.Weibull, sl.LogLogistic, sl.Lomax)),
        *(family(**two) for family in (sl.BiWeibull, sl.BiLogLogistic)),
        sl.Exponential(1),
        sl.LogNormal(mu=0, sigma=1),
        sl.Geometric(0.5),
        sl.discretize(fit.distribution),
        sl.PolyHazard(fit.distribution, fit.distribution),
    ]
    return {
        "amostra": [data],
        "distribuicao": laws,
        "curva": [sl.kaplan_meier(data), cox.at(age=60)],
        "turnbull": [sl.turnbull(data)],
        "comparacao": [sl.compare(sl.load("effort_test"))],
        "parametros ajuste": [fit, sl.fit_em(data), aft.at(age=60)],
        "teste": [sl.ks_test(fit, "table")],
        "bootstrap": [sl.bootstrap(fit, resamples=39, seed=1)],
        "posteriori": [sl.posterior(data, draws=2000, seed=1)],
        "recorrencias": [engines],
        "media": [sl.mean_cumulative(engines)],
        "intensidade": [process.distribution],
        "parametros processo": [process],
        "parametros regressao aft": [aft],
        "parametros regressao cox": [cox],
        "estimativa": [fit.mean()],
        "explorador": [sl.explore.weights()],
        "gabarito": [answer, sl.check(1, answer.key)],
    }


def members(thing):
    return {name for name in dir(thing) if not name.startswith("_")}


def described(labels):
    """The `.name` and `.name(arguments)` of those sections, as a dict from name to arguments."""
    sections = (
        re.search(rf"^\(ref-{label}\)=\n#+ .*?(?=^#)", REFERENCE, re.S | re.M)[0]
        for label in labels.split()
    )
    return dict(re.findall(r"`\.(\w+)(\([^`]*\))?`", "".join(sections)))


def parameters(function):
    return [(p.name, p.kind, p.default) for p in inspect.signature(function).parameters.values()]


def as_written(arguments):
    return parameters(eval(f"lambda {arguments[1:-1]}: None", {"sl": sl}))


@pytest.mark.parametrize("name", PUBLIC)
def test_each_public_name_has_an_entry_with_its_keywords_and_defaults(name):
    if name in NO_SIGNATURE:
        assert f"`sl.{name}`" in REFERENCE
        return
    entry = re.search(rf"^(?:\*\*|- )`sl\.{re.escape(name)}(\([^`]*\))`", REFERENCE, re.M)
    assert entry, f"sl.{name} has no entry"
    assert as_written(entry[1]) == parameters(attrgetter(name)(sl))


def test_each_type_is_described_with_all_its_members_and_no_others(results):
    constructors = {name.removeprefix("Lifetimes.") for name in PUBLIC if "Lifetimes." in name}
    for labels, things in results.items():
        actual = set().union(*map(members, things)) - constructors
        assert described(labels).keys() == actual, labels


def test_each_method_has_its_keywords_and_defaults(results):
    for labels, things in results.items():
        for name, arguments in described(labels).items():
            for thing in things:
                if inspect.isroutine(getattr(type(thing), name, None)) and callable(
                    method := getattr(thing, name)
                ):
                    assert arguments, (labels, name)
                    assert as_written(arguments) == parameters(method), (labels, name)


def test_no_public_class_or_result_type_escapes_those_checks(results):
    checked = {type(thing) for things in results.values() for thing in things}
    public = [attrgetter(name)(sl) for name in PUBLIC]
    returned = [inspect.signature(f).return_annotation for f in public if inspect.isfunction(f)]
    ours = {c for c in public + returned if inspect.isclass(c) and "survlib" in c.__module__}
    assert ours - checked == {sl.DataError, sl.FitError, sl.SurvlibWarning, sl.Table}
    assert members(sl.Table) == members(sl.Table.__base__)


def test_the_options_that_no_signature_shows_are_described():
    running = [name for name, kind, _ in parameters(replicates.run) if kind.name == "KEYWORD_ONLY"]
    wanted = [*running, *(f'"{slip}"' for slip in SLIPS)]
    assert [word for word in wanted if f"`{word}`" not in REFERENCE] == []


def test_each_command_is_described_with_its_options():
    (commands,) = (a for a in cli.parser()._actions if isinstance(a, argparse._SubParsersAction))
    entries = dict(re.findall(r"^\*\*`survlib (\w+).*\n(.*)", REFERENCE, re.M))
    assert entries.keys() == commands.choices.keys()
    for name, command in commands.choices.items():
        options = {option for action in command._actions for option in action.option_strings}
        assert set(re.findall(r"`(--[\w-]+)`", entries[name])) == options - {"-h", "--help"}


@BOTH
def test_every_name_mentioned_exists(page):
    names = set(re.findall(r"\bsl\.(\w+(?:\.\w+)*)", page))
    assert names
    assert names - set(PUBLIC) == set()


@BOTH
def test_every_link_has_a_target(page):
    labels = re.findall(r"^\((.+)\)=$", page, re.M)
    for target in re.findall(r"\]\(([^)]+)\)", page):
        assert target[1:] in labels if target.startswith("#") else (FOLDER / target).is_file()


def test_the_glossary_gives_scipy_the_same_laws():
    names = vars(stats) | {"sl": sl, "np": np, "a": 1.7, "b": 3, "m": 2, "s": 0.6, "p": 0.2}
    pairs = re.findall(r"^- survlib: `(.+)`\n- SciPy: `(.+)`$", GLOSSARY, re.M)
    assert len(pairs) == 6
    for ours, theirs in pairs:
        assert eval(ours, names).survival(4) == pytest.approx(eval(theirs, names).sf(4)), ours
