import numpy as np
import pytest
from pytest import approx
from scipy import stats
from support import larynx_with

import survlib as sl

pytestmark = pytest.mark.filterwarnings("error")
LARYNX = sl.load("larynx")
COX, AFT = (regress(LARYNX, "age + C(stage)") for regress in (sl.cox, sl.aft))


@pytest.mark.parametrize(
    ("model", "beta", "se", "ratio"),
    [(COX, 1.70597961, 0.4219133307, "riscos"), (AFT, -1.544076084, 0.3632661892, "tempos")],
)
def test_forest_draws_rs_ratio_beside_its_name(model, beta, se, ratio):
    ax = sl.plot.forest(model, level=0.9)
    names = [label.get_text().strip() for label in ax.get_yticklabels()]
    assert names == ["age", "por unidade", "stage", "1", "2", "3", "4"]
    y, limits = ax.get_yticks(), np.exp(stats.norm.interval(0.9, beta, se))
    assert ax.lines[1].get_xydata()[3] == approx([np.exp(beta), y[6]])
    assert ax.lines[2].get_xydata().tolist() == [[1, y[3]]]
    assert ax.collections[0].get_segments()[3][:, 0] == approx(limits)
    beside = {text.xy[1]: text.get_text() for text in ax.texts}
    assert beside[y[6]] == "{:.2f} ({:.2f} a {:.2f})".format(np.exp(beta), *limits)
    assert (beside[y[3]], beside[0]) == ("1 (referência)", "Razão (IC de 90%)")
    assert ratio in ax.get_xlabel()


@pytest.mark.parametrize("names", ["abcd", "abcde"], ids=["by term", "with the reference"])
def test_forest_takes_the_users_names_and_keeps_the_variables_apart(names):
    ax = sl.plot.forest(COX, labels=list(names))
    assert [label.get_text() for label in ax.get_yticklabels()] == ["a", "", *names[1:]]


@pytest.mark.slow
def test_long_names_leave_room_for_the_plot_and_overlap_nothing():
    name = "Estadiamento clínico do tumor segundo a classificação TNM de 2009"
    levels = "tumor restrito à laringe, sem linfonodos, grau " + LARYNX.covariates["stage"].astype(
        str
    )
    ax = sl.plot.forest(sl.cox(larynx_with(**{name: levels}), f"`{name}` + age"))
    ax.figure.draw_without_rendering()
    texts = [*ax.get_yticklabels(), *ax.get_xticklabels(), *ax.texts]
    boxes = [text.get_window_extent() for text in texts]
    assert all(box.count_overlaps(boxes) == 1 for box in boxes)
    assert all(0 <= box.x0 < box.x1 <= ax.figure.bbox.x1 for box in boxes)
    assert ax.get_position().width > 0.25


def test_cox_snell_of_an_exponential_of_mean_3():
    ax = sl.plot.cox_snell(sl.aft(sl.Lifetimes.parse("1 2+ 3"), "1", sl.Exponential))
    assert ax.lines[0].get_xydata()[:3] == approx(np.array([[0, 0], [1 / 3, 1 / 3], [1, 4 / 3]]))
    assert ax.lines[-1].get_slope() == 1


def test_schoenfeld_on_five_subjects():
    data = sl.Lifetimes([2, 3, 5, 7, 8], [1, 1, 0, 1, 0], covariates={"x": [1, 0, 1, 1, 0]})
    r = (3 + np.sqrt(57)) / 6  # e^β, derived by hand in the tests of the model
    exposed = np.array([3 * r / (3 * r + 2), r / (r + 1), r / (r + 1)])
    scaled = np.log(r) + 3 * ([1, 0, 1] - exposed) / (exposed @ (1 - exposed))
    ax = sl.plot.schoenfeld(sl.cox(data, "x"), "x")
    points, _, constant = ax.lines
    assert (points.get_xdata(), points.get_ydata()) == (approx([0, 0.2, 0.4]), approx(scaled))
    assert constant.get_ydata()[0] == approx(np.log(r))
    assert [label.get_text() for label in ax.get_xticklabels()] == ["2", "3", "7"]


def test_the_trend_is_a_local_line_through_the_points():
    (x, y), (grid, trend), _ = (line.get_data() for line in sl.plot.schoenfeld(COX, "age").lines)
    weights = stats.norm.pdf(x, grid[:, None], np.ptp(x) / 6)
    lines = [np.polyfit(x - at, y, 1, w=np.sqrt(w)) for at, w in zip(grid, weights, strict=True)]
    assert trend == approx([height for _, height in lines])


def test_a_subjects_curves_are_rs_with_no_censorings_or_numbers_at_risk():
    ax = sl.plot.survival(COX.at(age=60, stage=4), AFT.at(age=60, stage=4))
    (t, s), smooth = (line.get_data() for line in ax.lines)
    assert s[np.searchsorted(t, 3, side="right") - 1] == approx(0.3821155137)
    shape = 1 / 0.884843217
    assert smooth[1] == approx(0.5 ** ((smooth[0] / 1.845143706) ** shape))
    assert not ax.texts


def test_numbers_at_risk_leave_out_those_yet_to_enter():
    women = sl.load("channing")["female"]
    ax = sl.plot.survival(women, at_risk=True)
    counts = {text.xy[0]: int(text.get_text()) for text in ax.texts if text.get_text().isdigit()}
    assert len(counts) >= 4
    assert counts == {t: np.sum((women.entry < t) & (t <= women.time)) for t in counts}


def test_a_users_text_stays_literal():
    model = sl.cox(larynx_with(renda=["$1", r"$\a a $5"] * 45), "renda")
    escaped, (term,) = r"\$\a a \$5", model.terms
    forest, trend = sl.plot.forest(model), sl.plot.schoenfeld(model, term)
    curves = sl.plot.survival(model.at(renda="$1"), model.at(renda=r"$\a a $5"))
    assert escaped in forest.get_yticklabels()[2].get_text()
    assert escaped in trend.get_ylabel()
    assert escaped in curves.get_legend().get_texts()[1].get_text()
    assert sl.plot.forest(model, labels=["$a$"]).get_yticklabels()[0].get_text() == r"\$a\$"


@pytest.mark.parametrize(
    ("draw", "message"),
    [
        (lambda: sl.plot.forest(LARYNX), "sl.cox ou sl.aft"),
        (lambda: sl.plot.forest(sl.cox(LARYNX, "1")), "não tem covariáveis"),
        (lambda: sl.plot.forest(COX, labels=["idade"]), "são 4"),
        (lambda: sl.plot.forest(COX, labels=4), "são 4"),
        (lambda: sl.plot.cox_snell(COX), "sl.aft"),
        (lambda: sl.plot.schoenfeld(AFT, "age"), "sl.cox"),
        (lambda: sl.plot.schoenfeld(COX, "stage"), r"C\(stage\)\[T.2\]"),
    ],
)
def test_what_cannot_be_drawn(draw, message):
    with pytest.raises(sl.DataError, match=message):
        draw()
