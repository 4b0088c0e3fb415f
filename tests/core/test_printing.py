"""Results print on a stream that is not UTF-8."""

import io
from contextlib import redirect_stdout

import pytest

import survlib as sl

KEY = sl.answer(1, 0.1).key
DATA = sl.Lifetimes([1, 2, 3, 4, 5, 7], [1, 1, 1, 1, 1, 0], group=["α", "中"] * 3)
FIT = sl.fit(DATA.pooled(), sl.LogNormal)
RESULTS = [
    *(sl.check(value, KEY) for value in (1, 2, ...)),
    DATA,
    FIT,
    FIT.distribution,
    sl.HybridIntensity(alpha=1, beta=0, gamma=0),
    sl.aic_table(FIT),
    sl.kaplan_meier(DATA["α"]).residual_life([1, 9]),
    sl.compare(DATA, "harrington-fleming"),
    sl.ModelTest("χ²", 1.0, 0.3),
    {"a": FIT},
    sl.DataError("t ≥ 0"),
]


def printed(thing, encoding):
    stream = io.TextIOWrapper(io.BytesIO(), encoding, newline="", write_through=True)
    with redirect_stdout(stream):
        print(thing, end="")
    assert (stream.encoding, stream.errors) == (encoding, "strict")
    return stream.buffer.getvalue().decode(encoding)


@pytest.mark.parametrize("encoding", ["cp1252", "cp850", "ascii"])
def test_every_line_prints(encoding):
    for result in RESULTS:
        text = printed(result, encoding)
        assert text.count("\n") == printed(result, "utf-8").count("\n")
        assert "?" not in text or "中" in printed(result, "utf-8")


def test_only_what_the_stream_lacks_is_spelt_out():
    assert printed(RESULTS[0], "utf-8") == "✓ Certo (tolerância: 0.1)."
    assert printed(RESULTS[0], "cp1252") == "[OK] Certo (tolerância: 0.1)."
    assert printed(RESULTS[0], "ascii") == "[OK] Certo (tolerancia: 0.1)."
    assert printed(sl.LogNormal(mu=1, sigma=2), "cp1252") == "Log-normal(mu = 1, sigma = 2)"


def test_a_table_stays_aligned():
    header, row = printed(sl.aic_table(FIT), "cp1252").splitlines()
    assert header.endswith("DeltaAIC")
    assert len(header) == len(row)


def test_a_legend_and_a_file_do_not_depend_on_the_stream(tmp_path):
    with redirect_stdout(io.TextIOWrapper(io.BytesIO(), "ascii")):
        label = repr(FIT.distribution)
        sl.aic_table(FIT).save(tmp_path / "t.md")
    assert "μ" in label
    assert "ΔAIC" in (tmp_path / "t.md").read_text(encoding="utf-8")
