import large_counts
import pytest

import survlib as sl


def test_large_samples_agree_with_r():
    expected = pytest.approx(large_counts.EXPECTED, rel=large_counts.TOLERANCE, abs=0)
    assert large_counts.results() == expected


@pytest.mark.slow
def test_wilcoxons_table_where_the_cube_of_n_exceeds_64_bits():
    """One group fails whole while the other lives: u·(d − E) = 2m·(m − m/2) = m²."""
    m = 1_700_000
    data = sl.Lifetimes([1, 2], [1, 0], group=["a", "b"], count=[m, m])
    assert sl.compare(data, "wilcoxon").table["difference"].tolist() == [m**2]


def test_a_narrow_integer_that_is_both_a_level_and_a_number():
    """As all of NumPy's are in a browser. 60,000² does not fit in 32 bits."""
    larynx = sl.load("larynx")

    def fitted(dtype):
        dose = (larynx.covariates["stage"] * 15_000).astype(dtype)
        columns = {"dose": dose, "age": larynx.covariates["age"]}
        data = sl.Lifetimes(larynx.time, larynx.event, covariates=columns)
        return sl.cox(data, "C(dose) + I(dose**2):age").params

    assert fitted("int32") == fitted("int64")
