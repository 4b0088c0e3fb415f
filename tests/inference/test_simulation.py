import numpy as np
import pytest
from scipy import stats
from support import for_each, paper_records, same_share

import survlib as sl

TWO_MODES = sl.BiLogLogistic(shape1=1.9, scale1=1650, shape2=8, scale2=4500)


@pytest.mark.parametrize("law", [sl.Weibull(shape=0.5, scale=1e9), TWO_MODES])
@pytest.mark.parametrize("share", [0, 0.1, 0.3, 0.9])
def test_the_censored_share_is_as_asked_at_early_and_late_times(law, share):
    """Under Koziol and Green's model the time seen has S^(1/(1 − p)), whoever is censored."""
    data = sl.simulate(law, 6000, censored=share, seed=1)
    uniform = law.survival(data.time) ** (1 / (1 - share))
    assert stats.kstest(uniform, "uniform").pvalue > 0.001
    for half in np.split(data.event[np.argsort(data.time)], 2):
        assert same_share(np.mean(~half), 3000, share, 1e9)
    assert data.event.all() == (share == 0)


@for_each(paper_records("carrasco:simulation.*share_censored"))
def test_the_share_agrees_with_rs_simulation(record):
    n = int(record.quantity[1:].partition("_")[0])
    data = sl.simulate(TWO_MODES, 10_000, censored=0.3, seed=n)
    assert same_share(np.mean(~data.event), 10_000, record.exact, 500 * n)


@pytest.mark.parametrize(
    ("law", "n", "share"),
    [(TWO_MODES, 0, 0), (TWO_MODES, 5, 1), (TWO_MODES, 5, -0.1), (sl.Weibull, 5, 0)],
)
def test_bad_requests(law, n, share):
    with pytest.raises(sl.DataError):
        sl.simulate(law, n, censored=share)
