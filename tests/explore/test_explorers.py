import json
import math
import re
import sys

import ipywidgets
import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from matplotlib.ticker import MaxNLocator

import survlib as sl
from survlib.core.environment import STATIC_SITE
from survlib.explore.engine import live, static, svg
from survlib.explore.engine.explorer import Explorer
from survlib.explore.engine.scene import Mark, Panel, Scene, Slider, _ticks
from survlib.explore.foundations import SHAPES, shaped_law

EACH = pytest.mark.parametrize("name", [name for name in sl.explore.__all__ if name != "Explorer"])
WIDGETS_7 = ipywidgets.__version__.startswith("7.")
needs_widgets_8 = pytest.mark.skipif(WIDGETS_7, reason="ipywidgets 7 gets the site's explorers")


def frames_of(explorer):
    page = static.page(explorer.title, explorer.sliders, explorer.draw)
    content = json.loads(re.search(r'application/json">(.*?)</script>', page)[1])
    return [[content["pool"][index] for index in frame] for frame in content["frames"]]


@EACH
@pytest.mark.slow
def test_every_position_has_a_clean_frame(name):
    explorer = getattr(sl.explore, name)()
    frames = frames_of(explorer)
    assert len(frames) == math.prod(len(s.options) for s in explorer.sliders.values()) <= 1500
    assert not re.search(r"\b(nan|inf)\b", "".join(map("".join, frames)))


@EACH
@pytest.mark.slow
def test_jupyter_and_the_site_show_the_same_markup(name):
    explorer = getattr(sl.explore, name)()
    _, picture, *controls, note = live.widget(
        explorer.title, explorer.sliders, explorer.draw
    ).children
    before = picture.value
    for control in controls:
        control.index = len(control.options) - 1
    last = {key: slider.options[-1] for key, slider in explorer.sliders.items()}
    site_note, *site_picture = frames_of(
        Explorer("", {key: Slider("", [v], v, str) for key, v in last.items()}, explorer.draw)
    )[0]
    assert picture.value != before
    assert "".join(site_picture) in picture.value
    assert site_note in note.value


@needs_widgets_8
def test_a_slow_explorer_computes_nothing_on_a_move(monkeypatch):
    asked, shown = [], []

    def draw(x):
        asked.append(x)
        return Scene([Panel("", "", (0, 1), (0, 1), [])], f"x = {x}")

    widget = live.widget
    monkeypatch.delenv(STATIC_SITE, raising=False)
    monkeypatch.setattr(live, "widget", lambda *parts: shown.append(widget(*parts)) or shown[0])
    Explorer("", {"x": Slider("x", [1, 2, 3], 1)}, draw, slow=True)._repr_mimebundle_()
    asked.clear()
    *_, control, note = shown[0].children
    control.value = 3
    assert "x = 3" in note.value
    assert asked == []


@needs_widgets_8
def test_the_display_follows_the_environment(monkeypatch):
    explorer = sl.explore.weights()
    monkeypatch.delenv(STATIC_SITE, raising=False)
    bundle = explorer._repr_mimebundle_()
    assert "application/vnd.jupyter.widget-view+json" in bundle
    assert bundle["image/png"].startswith(b"\x89PNG")
    assert "0.0498" in bundle["text/plain"]
    monkeypatch.setenv(STATIC_SITE, "1")
    assert set(explorer._repr_mimebundle_()) == {"text/plain", "text/html"}


@pytest.mark.parametrize("widgets", ["version 7", "missing"])
def test_without_ipywidgets_8_jupyter_gets_the_sites_explorer(monkeypatch, widgets):
    explorer = sl.explore.weights()
    monkeypatch.setenv(STATIC_SITE, "1")
    on_the_site = explorer._repr_mimebundle_()
    monkeypatch.delenv(STATIC_SITE)
    if widgets == "missing":
        monkeypatch.setitem(sys.modules, "ipywidgets", None)
    elif not WIDGETS_7:
        monkeypatch.delattr(ipywidgets.Widget, "_repr_mimebundle_")
    assert explorer._repr_mimebundle_() == on_the_site
    assert "sl-frames" in on_the_site["text/html"]


@pytest.mark.parametrize("strength", sl.explore.hazard_shapes().sliders["strength"].options)
def test_all_six_shapes_are_reached_within_the_panel(strength):
    slopes = [[0], [1], [-1], [1, -1], [-1, 1], [1, -1, 1, -1]]
    for shape, expected in zip(SHAPES, slopes, strict=True):
        signs = np.sign(np.diff(shaped_law(shape, strength).hazard(np.linspace(0.05, 10, 200))))
        assert signs[np.append(True, np.diff(signs) != 0)].tolist() == expected, shape


def test_notes_carry_the_right_numbers():
    assert "0.7692 × 5/6 = 0.6410" in sl.explore.kaplan_meier_steps().scene(step=4).note
    assert "9 eventos e 1 censura" in sl.explore.censoring().scene(end=48).note
    rho = sl.explore.weights().sliders["rho"].options
    assert (rho[0], rho[-1]) == (-1, 2)


def test_path_coordinates():
    panel = Panel("", "", (0, 10), (0, 2), [Mark("line", [0, 5, np.nan, 10], [2, 1, 0, 0])])
    assert 'd="M0 0l500 500M1000 1000"' in "".join(svg.fragments(Scene([panel], "")))


def test_text_stays_text():
    text = '</script><img src="x">'

    def draw(x):
        return Scene([Panel(text, text, (0, 1), (0, 1), [Mark("line", [0], [x], 0, text)])], text)

    page = static.page(text, {"x": Slider(text, [0, 1], 0, lambda _: text)}, draw)
    assert "<img" not in page
    assert page.count("</script>") == 2


@pytest.mark.parametrize("explore", [sl.explore.ttt, sl.explore.ks])
@pytest.mark.parametrize("text", ["5", "0 1e-9 3e-9+ 7e-9", "3 8+ 12 40 41+"])
@pytest.mark.slow
def test_a_students_own_data(explore, text):
    data = sl.Lifetimes.parse(text)
    explorer = explore(sl.Lifetimes(data.time, data.event, group=["<b>A</b>"] * len(data)))
    assert not re.search(r"\b(nan|inf)\b", "".join(map("".join, frames_of(explorer))))
    heading, *_ = live.widget(explorer.title, explorer.sliders, explorer.draw).children
    assert "&lt;b&gt;A" in heading.value
    with pytest.raises(sl.DataError, match="pooled"):
        explore(sl.load("mastectomy"))


def test_the_ks_explorer_starts_on_the_courses_example():
    assert "D = 0.0703" in repr(sl.explore.ks())
    assert "A tabela rejeita" in sl.explore.ks().scene(shape=3).note


@given(st.integers(-500, 5000).map(lambda n: n / 10), st.floats(1e-3, 1e4), st.integers(2, 8))
def test_ticks_are_matplotlibs(low, span, most):
    assume(abs(low) < 100 * span)  # beyond that, Matplotlib counts from an offset
    high, slack = low + span, 1e-9 * span
    theirs = MaxNLocator(most, steps=[1, 2, 5, 10]).tick_values(low, high)
    inside = [tick for tick in theirs if low - slack <= tick <= high + slack]
    assert list(_ticks(low, high, most)) == pytest.approx(inside, abs=slack)
