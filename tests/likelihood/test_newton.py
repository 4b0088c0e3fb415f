"""The solver, on functions whose tops are known."""

import numpy as np
from pytest import approx

from survlib.likelihood.newton import Derivatives, highest, maximize, maximize_from_each

ONE = np.array([True])


def of_one_variable(value, slope, bend):
    return Derivatives(value[:, 0], slope, -bend[:, None])


def two_peaks(theta, _):
    """ℓ′ = −(x + 1)·x·(x − 2): peaks at −1 and 2, of heights 5/12 and 8/3."""
    x = theta
    return of_one_variable(
        -(x**4) / 4 + x**3 / 3 + x**2, -(x + 1) * x * (x - 2), 2 + 2 * x - 3 * x**2
    )


def test_it_climbs_out_of_a_valley_and_rests_on_no_valley_floor():
    top = maximize(two_peaks, np.array([[-0.1], [0.1], [0.0], [np.nan]]), ONE)
    assert top.converged.tolist() == [True, True, False, False]
    assert top.theta[:2, 0] == approx([-1, 2], rel=1e-11)
    assert top.information[:2, 0, 0] == approx([3, 6])


def test_of_several_starts_the_highest_end_is_taken():
    ends = maximize_from_each(two_peaks, np.array([[[-3.0], [5.0]], [[-3.0], [-0.5]]]), ONE)
    assert highest(ends, ends.loglik, 2).loglik == approx([8 / 3, 5 / 12])


def test_a_step_that_overshoots_is_halved():
    """From |x| > 1, Newton's method on −√(1 + x²) goes to −x³."""

    def hyperbola(theta, _):
        root = np.hypot(1, theta)
        return of_one_variable(-root, -theta / root, -(root**-3))

    top = maximize(hyperbola, np.array([[1.5], [-40.0]]), ONE)
    assert top.converged.all()
    assert top.theta == approx(0, abs=1e-12)


def test_each_problem_keeps_its_own_data_and_held_coordinates_stay():
    centres, information = np.array([[1.0, 2], [0, 0], [-30, 4]]), np.array([[2.0, 1], [1, 2]])

    def bowl(theta, problems):
        score = (centres[problems] - theta) @ information
        value = -np.vecdot(score, centres[problems] - theta) / 2
        return Derivatives(value, score, np.tile(information, (len(theta), 1, 1)))

    top = maximize(bowl, np.zeros((3, 2)), np.array([True, False]))
    assert top.theta == approx(np.array([[2, 0], [0, 0], [-28, 0]]))


def test_a_rise_without_end_is_no_maximum():
    def logarithm(theta, _):
        return of_one_variable(np.log(theta), 1 / theta, -(theta**-2))

    assert not maximize(logarithm, np.ones((1, 1)), ONE).converged[0]
