from dataclasses import fields

import numpy as np
import pandas as pd

import survlib as sl
from survlib.data.rows import Rows


def test_take_forgets_no_column():
    numbers = np.arange(4)
    columns = {field.name: numbers for field in fields(Rows)}
    columns |= {"group": pd.Categorical(numbers), "covariates": pd.DataFrame({"x": numbers})}
    part = Rows(**columns).take(np.array([3, 1, 1]))
    assert {name: np.ravel(x).tolist() for name, x in part.columns.items()} == {
        name: [3, 1, 1] for name in columns
    }
    assert part.group.categories.tolist() == [1, 3]
    assert part.covariates.index.tolist() == [0, 1, 2]


def test_a_derived_sample_shares_nothing_that_can_be_changed():
    data = sl.Lifetimes([1, 2, 3], group=list("aab"), covariates={"x": [7, 8, 9]})
    for part in (data.pooled(), data["a"], data.after(0.5), data.subset(data.time > 0)):
        part.covariates.loc[0, "x"] = 0
        assert not part.time.flags.writeable
    assert data.covariates["x"].tolist() == [7, 8, 9]
