"""Every public name teaches in `help()`, in the format that docs/chapters.md describes."""

import doctest
import inspect
import re
import warnings

import matplotlib
import pytest
from support import ROOT

import survlib as sl
from survlib.course.site.docstrings import members, parameters, parse
from survlib.course.site.reference_text import NAMED_PAGES, pages_named

PUBLIC = {
    f"{prefix}.{name}": getattr(module, name)
    for prefix, module in {"sl": sl, "sl.plot": sl.plot, "sl.explore": sl.explore}.items()
    for name in module.__all__
}

CLASSES = [name for name in PUBLIC if inspect.isclass(PUBLIC[name])]
MEMBERS = {
    f"{member.owner.__name__}.{member.name}": member
    for name in CLASSES
    for member in members(PUBLIC[name]).values()
}
METHODS = {name: getattr(m.owner, m.name) for name, m in MEMBERS.items() if m.is_method}
THINGS = {"sl": sl} | PUBLIC | METHODS
TEXTS = {name: inspect.cleandoc(thing.__doc__ or "") for name, thing in THINGS.items()}
TEXTS |= {name: inspect.cleandoc(member.text) for name, member in MEMBERS.items()}
ENGLISH = re.compile(r"\b(the|of|and|with|is|are|from|which|each|its)\b", re.IGNORECASE)


def is_constructed(name):
    """Students construct a class of ours if its example does."""
    cls = THINGS[name]
    builder = next(base for base in cls.__mro__ if "__init__" in vars(base))
    return builder.__module__.startswith("survlib.") and f"{name}(" in parse(TEXTS[name]).example


@pytest.mark.parametrize("name", TEXTS)
def test_it_is_described_in_plain_portuguese(name):
    prose = re.sub(r"`[^`]*`|(>>>|\.\.\.) .*", "", TEXTS[name])
    assert prose.strip(), "it has no description"
    assert ENGLISH.findall(prose) == []
    assert re.findall(r"\\\w+|\$.+\$|\*\*\w+\*\*|\]\(", prose) == [], "no LaTeX, nor Markdown"
    assert TEXTS[name].count("`") % 2 == 0
    for page in pages_named(TEXTS[name]):
        assert list((ROOT / "chapters").glob(f"{page}[-.]*")), f"there is no page {page}"


@pytest.mark.parametrize("name", THINGS)
def test_it_has_every_section_and_fits_a_terminal(name):
    doc, lines = parse(TEXTS[name]), TEXTS[name].splitlines()
    assert [doc.summary] == lines[:1], "the summary is one line"
    assert doc.summary.endswith(".")
    assert [line for line in lines if len(line) > 79] == []
    assert bool(doc.result) == inspect.isroutine(THINGS[name]), "Devolve"
    if name not in METHODS:
        assert pages_named(doc.see), "Veja"
        assert ">>> " in doc.example, "Exemplo"


@pytest.mark.parametrize("name", [name for name in THINGS if callable(THINGS[name])])
def test_the_parameters_described_are_those_of_a_readable_signature(name):
    thing, items = THINGS[name], parse(TEXTS[name]).parameters
    if inspect.isclass(thing) and not is_constructed(name):
        assert items == [], "the example should construct it"
        return
    stars = {inspect.Parameter.VAR_POSITIONAL: "*", inspect.Parameter.VAR_KEYWORD: "**"}
    actual = [stars.get(p.kind, "") + p.name for p in parameters(thing)]
    assert [name for item in items for name in item.names] == actual
    # help() prints an annotation as it was written only while it is text.
    annotations = [p.annotation for p in parameters(thing)]
    annotations.append(inspect.signature(thing).return_annotation)
    assert [a for a in annotations if not (a is None or isinstance(a, str))] == []


def run_example(name):
    """The variables that the example leaves behind."""
    example = doctest.DocTestParser().get_doctest(TEXTS[name], {"sl": sl}, name, None, 0)
    runner = doctest.DocTestRunner(verbose=False, optionflags=doctest.NORMALIZE_WHITESPACE)
    report = []
    with warnings.catch_warnings(action="error"), matplotlib.rc_context():
        result = runner.run(example, out=report.append, clear_globs=False)
    assert result.attempted
    assert not result.failed, "".join(report)
    return list(example.globs.values())


@pytest.mark.parametrize("name", [name for name in THINGS if ">>> " in TEXTS[name]])
def test_the_example_runs_and_makes_what_the_text_describes(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    thing, made = THINGS[name], run_example(name)
    if inspect.isclass(thing) and not issubclass(thing, Exception):
        instances = [value for value in made if isinstance(value, thing)]
        assert instances, "the example should leave an instance in a variable"
        for instance in instances:
            assert set(members(type(instance))) == our_attributes(instance)
    elif name.startswith("sl.explore.") and inspect.isfunction(thing):
        (explorer,) = (value for value in made if isinstance(value, sl.explore.Explorer))
        assert [slider for slider in explorer.sliders if f"`{slider}`" not in TEXTS[name]] == []


def our_attributes(instance):
    foreign = [cls for cls in type(instance).__mro__ if not cls.__module__.startswith("survlib.")]
    names = set(object.__dir__(instance)).difference(*map(dir, foreign))
    return {name for name in names if not name.startswith("_")}


@pytest.mark.parametrize(("words", "page"), [p for p in NAMED_PAGES.items() if '"' in p[0]])
def test_an_appendix_is_called_by_its_title(words, page):
    (file,) = (ROOT / "chapters").glob(f"{page}.*")
    title = words.split('"')[1]
    assert f"# {title}" in file.read_text(encoding="utf-8")
