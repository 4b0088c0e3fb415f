"""The numbers under the explorers of Part IV, against values found another way."""

import re

import numpy as np
import pytest
from scipy import integrate, stats

import survlib as sl


def numbers(text):
    return [float(x) for x in re.findall(r"\d+\.\d+", text)]


def test_the_bathtubs_bottom_and_the_second_causes_share():
    explorer = sl.explore.bathtub()
    bottom = 10 * (0.5 * 0.5 / (7 * 6)) ** (1 / 6.5)  # where h′ = 0
    share = integrate.quad(lambda x: 7 * x**6 * np.exp(-(x**7) - x**0.5), 0, 3)[0]
    assert numbers(explorer.scene().note) == pytest.approx([bottom], abs=0.05 + 0.01 * bottom)
    assert f"por {share:.0%} das" in explorer.scene().note
    constant = explorer.scene(shape1=1, shape2=1, scale2=15)
    assert constant.note == "Risco constante. A causa 2 responde por 40% das falhas."
    ttt = constant.panels[1].marks[1]
    assert ttt.y == pytest.approx(ttt.x, abs=1e-3)


def test_two_modes_start_on_the_papers_model():
    """R has the modes at 1587 and 5582, and a share of 0.137."""
    note = sl.explore.two_modes().scene().note
    assert note == "O risco tem dois picos, em 1.6 e 5.6. A causa 2 responde por 14% das falhas."


def test_the_spike_passes_the_bathtub_fit_where_rs_does():
    explorer = sl.explore.spike()
    assert re.match(r"ℓ = -137\.18, abaixo.*-128\.46", explorer.scene(power=8).note)
    assert explorer.scene(power=12).note.startswith("ℓ = -127.97, acima")


def test_the_prior_note_against_quadrature():
    data, alpha = sl.load("interval_weibull"), np.linspace(0.5, 3.5, 301)[:, None, None]
    rate, exact = np.geomspace(0.1, 5, 80)[:, None], data.left == data.right
    low, high = rate * data.left**alpha, rate * data.right**alpha
    terms = np.where(exact, alpha * low * np.exp(-low), np.exp(-low) - np.exp(-high))
    alpha = alpha.ravel()
    weight = terms.prod(axis=2).sum(axis=1) * stats.gamma.pdf(alpha, 15, scale=2.5 / 15)
    order = np.argsort(-weight)
    hpd = alpha[order][np.cumsum(weight[order]) <= 0.95 * weight.sum()]
    note = sl.explore.prior().scene().note
    assert note.startswith("Priori Gama(15; 6).")
    expected = [np.average(alpha, weights=weight), hpd.min(), hpd.max()]
    assert numbers(note)[:3] == pytest.approx(expected, abs=0.02)  # the grid's step, and rounding


def test_imputing_at_the_next_visit_adds_half_the_gap_to_the_mean():
    """With 200 lifetimes, the errors are about 0.2 for the shape and 0.5 for the scale or mean."""
    shape, scale, *imputed = numbers(sl.explore.inspections().scene(gap=12, place="no fim").note)
    assert (shape, scale) == (pytest.approx(3, abs=0.6), pytest.approx(18, abs=1.5))
    mean = stats.weibull_min.mean(imputed[0], scale=imputed[1])
    assert mean == pytest.approx(stats.weibull_min.mean(3, scale=18) + 6, abs=1.5)


def test_the_intensity_note_counts_the_events_drawn():
    explorer = sl.explore.intensity()
    arrivals = np.cumsum(np.random.default_rng(3).standard_exponential(120)) / np.exp(2)
    poisson = explorer.scene(beta=0, gamma=0)
    assert poisson.note == f"{np.sum(arrivals <= 6)} eventos até t = 6."
    assert poisson.panels[1].marks[0].y == pytest.approx(np.exp(2))
    assert "β/|γ| = 8." in explorer.scene().note
    assert "explode" in explorer.scene(beta=0, gamma=0.1).note
