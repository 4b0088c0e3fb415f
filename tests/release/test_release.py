"""What was released still works. Each folder beside this file pins one released commit.

Nothing in those folders is ever written again: `release_surface.py` makes the next one.
"""

import importlib
import json
import shutil
from functools import cache
from pathlib import Path

import pytest
import release_surface as today
from pandas.testing import assert_frame_equal

import survlib as sl
from survlib.course.cli import main

RELEASES = sorted(file.parent for file in Path(__file__).parent.glob("*/functions.json"))
pytestmark = pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)
results = cache(today.results)


NOW_NONE = {
    # Left out, it is still true; None tells that from a True that confirms the order of the dates.
    "read": "dayfirst",
    # Left out, it is still "log-log", but for intervals, where those limits were wrong.
    **dict.fromkeys(["plot.survival", "plot.cumulative_hazard"], "interval"),
    **{f"turnbull: {name}": "interval" for name in ("survival", "cumulative_hazard", "quantile")},
}
"""The arguments whose default has become None."""


def pinned(release, name):
    pins = json.loads((release / f"{name}.json").read_text(encoding="utf-8"))
    for call in NOW_NONE.keys() & pins:
        pins[call] = [[*old[:2], "None"] if old[0] == NOW_NONE[call] else old for old in pins[call]]
    return pins


def takes_every_old_call(old, new):
    """Old arguments keep their place and default, and any new one is optional."""
    if old is None or new is None:
        return old == new
    by_position = [argument for argument in old if "POSITIONAL" in argument[1]]
    added = [argument for argument in new if argument not in old]
    return (
        new[: len(by_position)] == by_position
        and all(argument in new for argument in old)
        and all(default is not None or "VAR" in kind for _, kind, default in added)
    )


def broken(old, new):
    return [
        name for name in old if name not in new or not takes_every_old_call(old[name], new[name])
    ]


def test_functions_and_classes(release):
    assert broken(pinned(release, "functions"), today.functions()) == []


def test_that_check_notices_each_kind_of_break(release):
    old = pinned(release, "functions")["compare"]
    data, test, rho = old
    assert takes_every_old_call(old, [*old, ["strata", "KEYWORD_ONLY", "None"]])
    assert not takes_every_old_call(old, [*old, ["strata", "KEYWORD_ONLY", None]])
    assert not takes_every_old_call(old, [data, test])
    assert not takes_every_old_call(old, [test, data, rho])
    assert not takes_every_old_call(old, [data, [*test[:2], "'wilcoxon'"], rho])


def test_the_attributes_and_methods_of_results(release):
    new = {
        f"{label}: {name}": own
        for label, thing in results().items()
        for name, own in today.members(thing).items()
    }
    assert broken(pinned(release, "results"), new) == []


def test_commands_and_their_flags(release):
    new = today.commands()
    for command, flags in pinned(release, "commands").items():
        assert set(flags) <= set(new[command]), command


def test_data_sets_and_their_columns(release):
    for name, columns in pinned(release, "datasets").items():
        assert set(columns) <= set(sl.load(name).to_frame()), name


def test_the_extensions_that_an_instructors_settings_name(release):
    settings = (release / "_config.yml").read_text(encoding="utf-8")
    names = [word for word in settings.split() if word.startswith("survlib.")]
    assert len(names) == 2
    assert all(callable(importlib.import_module(name).setup) for name in names)


def test_page_addresses_and_their_anchors(release, installed_course):
    for page, anchors in pinned(release, "addresses").items():
        text = (installed_course / "_build" / "html" / page).read_text(encoding="utf-8")
        assert [anchor for anchor in anchors if f' id="{anchor}"' not in text] == [], page


def test_keys_accept_the_printed_answer_and_no_other(release):
    for key, answer in pinned(release, "keys").items():
        assert sl.check(answer, key), key
        assert sl.check([2 * abs(value) + 1000 for value in answer], key).status == "wrong", key


@pytest.mark.parametrize("name", today.STUDIES)
def test_a_checkpoint_resumes_into_the_study_that_today_gives(release, name, tmp_path):
    study, file = today.STUDIES[name], tmp_path / "checkpoint"
    stored = (release / f"checkpoint-{name}.jsonl").read_bytes()
    file.write_bytes(stored)
    assert_frame_equal(study(samples=4, checkpoint=file), study(samples=4), rtol=1e-8)
    assert file.read_bytes().startswith(stored)
    assert len(file.read_bytes().splitlines()) == len(stored.splitlines()) + 1


def test_a_generated_notebook_is_known_as_untouched_until_someone_writes_in_it(release, tmp_path):
    assert main(["init", str(tmp_path)]) == 0
    notebook = tmp_path / "exercises" / "lista-1.ipynb"
    current = notebook.read_bytes()
    shutil.copyfile(release / "lista-5.json", notebook)
    written_in = notebook.read_bytes().replace(b" = ...", b" = 1.5")
    assert main(["exercises", str(tmp_path)]) == 0
    assert notebook.read_bytes() == current
    notebook.write_bytes(written_in)
    assert main(["exercises", str(tmp_path)]) == 1
    assert notebook.read_bytes() == written_in
