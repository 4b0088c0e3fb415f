"""The reference covers all that survlib offers, and neither appendix names what does not exist."""

import argparse
import inspect
import re
from collections import Counter

import numpy as np
import pytest
from scipy import stats
from support import ROOT
from test_docstrings import PUBLIC

import survlib as sl
from survlib.course import cli
from survlib.course.site import docstrings, reference
from survlib.course.site.reference_entries import members_written
from survlib.inference import replicates
from survlib.practice.answers import SLIPS

FOLDER = ROOT / "chapters"
FRAME = (FOLDER / "referencia.md").read_text(encoding="utf-8")
ENTRIES = [entry for marker in reference.entries(FRAME) for entry in marker]
REFERENCE = reference.expand(FRAME, [file.name for file in FOLDER.glob("*.*")])
GLOSSARY = (FOLDER / "glossario.md").read_text(encoding="utf-8")
BOTH = pytest.mark.parametrize("page", [REFERENCE, GLOSSARY], ids=["reference", "glossary"])


@pytest.mark.parametrize("name", PUBLIC)
def test_each_public_name_has_one_entry(name):
    (entry,) = (entry for entry in ENTRIES if entry.thing is PUBLIC[name])
    assert REFERENCE.count(f"({entry.anchor})=\n") == 1


@pytest.mark.parametrize("name", [name for name in PUBLIC if inspect.isclass(PUBLIC[name])])
def test_each_member_is_written_once(name):
    written = Counter(member for entry in ENTRIES for member in members_written(entry, ENTRIES))
    for member in docstrings.members(PUBLIC[name]).values():
        assert written[member] == 1, f"{member.name}: give {member.owner} one place in a marker"
        assert re.search(rf"`[\w.]*\.{member.name}[`(]", REFERENCE), member.name


def test_the_options_that_no_signature_shows_are_described():
    running = [p.name for p in docstrings.parameters(replicates.run) if p.kind == p.KEYWORD_ONLY]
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
    names = set(re.findall(r"\bsl(?:\.\w+)+", page))
    members = {f"{name}.{member}" for name, thing in PUBLIC.items() for member in dir(thing)}
    assert names
    assert names - set(PUBLIC) - members == set()


@BOTH
def test_every_link_has_a_target(page):
    labels = re.findall(r"^\((.+)\)=$", page, re.M)
    for target in re.findall(r"\]\(<?([^)>]+)>?\)", page):
        assert target[1:] in labels if target.startswith("#") else (FOLDER / target).is_file()


@pytest.mark.parametrize("q", [0.7, -0.7])
def test_the_glossary_gives_scipy_the_same_laws(q):
    names = vars(stats) | {"sl": sl, "np": np, "a": 1.7, "b": 3, "m": 2, "s": 0.6, "p": 0.2}
    names |= {"q": q, "r": 0.001}
    pairs = re.findall(r"^- survlib: `(.+)`\n- SciPy: `(.+)`$", GLOSSARY, re.M)
    assert len(pairs) == 9
    for ours, theirs in pairs:
        expected = pytest.approx(eval(theirs, names).sf([1, 4]))
        assert eval(ours, names).survival([1, 4]) == expected, ours
