"""The numbers under the explorers of Part V, against R and derivations by hand."""

import numpy as np
from pytest import approx

import survlib as sl


def test_voltage_against_rs_median():
    explorer = sl.explore.voltage()
    scene = explorer.scene()
    limits = 1093.300491 * np.exp(np.array([-1, 1]) * 1.959964 * 199.2945996 / 1093.300491)
    assert scene.note == "Vida mediana de 1090 horas (IC de 95%: 765 a 1560)."
    *_, line, bar = scene.panels[0].marks
    assert 10**bar.y == approx(limits)
    assert 10**line.y == approx(1093.300491 * (line.x / 6) ** -6.876387506)
    note = explorer.scene(kilovolts=3).note
    assert f"de {1093.300491 * 2**6.876387506 / (365.25 * 24):.1f} anos" in note
    assert note.endswith("É uma extrapolação.")


def test_the_partial_likelihood_of_five_subjects():
    explorer = sl.explore.partial_likelihood()
    assert explorer.scene().note == "L = 0.200 × 0.250 × 0.500 = 0.0250. Razão de riscos: 1.00."
    hill, dot = explorer.scene(beta=1).panels[1].marks
    for mark in (hill, dot):
        r = np.exp(mark.x)
        assert mark.y == approx(r / (3 * r + 2) / (2 * r + 2) * r / (r + 1))


def test_late_entry_against_counting():
    men, explorer = sl.load("channing")["male"], sl.explore.late_entry()
    for age in (62, 68, 80):
        t = np.unique(men.time[men.event & (men.time > 12 * age) & (men.time <= 1080)])[:, None]
        deaths, alive = np.sum(men.event & (men.time == t), axis=1), men.time >= t
        at_risk = np.sum(alive & (men.entry < t), axis=1)
        right, wrong = np.prod(1 - deaths / [at_risk, alive.sum(axis=1)], axis=1)
        assert explorer.scene(age=age).note == (
            f"Na primeira morte, há {at_risk[0]} homens em risco. "
            f"Chegam aos 90 anos {right:.0%}; ignorando as entradas, {wrong:.0%}."
        )
