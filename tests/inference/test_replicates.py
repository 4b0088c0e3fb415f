import json
import sys
import threading

import joblib
import numpy as np
import pytest
from pandas.testing import assert_frame_equal

import survlib as sl
from survlib.inference import replicates

WEIBULL = sl.Weibull(shape=2, scale=3)
STUDIES = {
    "ks": lambda **more: sl.ks_study(WEIBULL, sl.Weibull, resamples=19, **more),
    "second_risk": lambda **more: sl.second_risk_study(WEIBULL, n=20, resamples=9, **more),
    "coverage": lambda **more: sl.coverage_study(WEIBULL, n=4, censored=0.6, resamples=9, **more),
}
EACH_STUDY = pytest.mark.parametrize("study", STUDIES.values(), ids=STUDIES)
VERSION_1 = (
    '{"survlib_study": 1, "study": "_coverage", "seed": 7, "truth": {"Exponential": '
    '{"scale": 2.0}}, "n": 5, "censored": 0.0, "resamples": null, "level": 0.95}\n'
    '[["wald", "scale", 2.5, 1.0, 4.0, NaN, NaN]]\n'
)
"""What an interrupted study has left on someone's disk. It must stay readable."""


def assert_identical(one, other):
    assert_frame_equal(one, other, check_exact=True)


def pinned_study(checkpoint, truth=None, **changes):
    arguments = {"n": 5, "samples": 2, "seed": 7} | changes
    return sl.coverage_study(truth or sl.Exponential(2), checkpoint=checkpoint, **arguments)


@EACH_STUDY
@pytest.mark.slow
def test_the_number_of_workers_is_immaterial(study):
    assert_identical(study(samples=6, jobs=2), study(samples=6, jobs=1))


@EACH_STUDY
@pytest.mark.filterwarnings("error")
def test_in_a_browser_a_study_needs_neither_joblib_nor_threads(study, monkeypatch):
    expected = study(samples=3)
    monkeypatch.setattr(replicates, "IN_BROWSER", True)
    monkeypatch.setitem(sys.modules, "joblib", None)
    monkeypatch.setattr("tqdm.tqdm.monitor", None)
    monkeypatch.setattr(threading.Thread, "start", None)
    assert_identical(study(samples=3, jobs=2, progress=True), expected)


@pytest.mark.slow
def test_a_dask_cluster_gives_the_same_result():
    from distributed import Client, LocalCluster

    options = {"host": "127.0.0.1", "dashboard_address": None, "worker_dashboard_address": None}
    options["scheduler_kwargs"] = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with (
        LocalCluster(n_workers=1, threads_per_worker=2, **options) as cluster,
        Client(cluster) as client,
        joblib.parallel_config(backend="dask"),
    ):
        remote = STUDIES["ks"](samples=6)
        assert client.run(lambda dask_worker: dask_worker.state.executed_count).popitem()[1] > 0
    assert_identical(remote, STUDIES["ks"](samples=6))


@pytest.mark.slow
@EACH_STUDY
@pytest.mark.parametrize("cut", [0, 7])
def test_a_study_resumes_even_from_a_line_cut_short(study, cut, tmp_path):
    file, whole = tmp_path / "study.jsonl", study(samples=5)
    study(samples=3, checkpoint=file)
    file.write_bytes(file.read_bytes()[: -cut or None])
    assert_identical(study(samples=5, checkpoint=file), whole)
    assert len(file.read_text().splitlines()) == 1 + 5
    before = file.read_bytes()
    assert_identical(study(samples=2, checkpoint=file), study(samples=2))
    assert file.read_bytes() == before


def test_finished_replicates_are_not_run_again(tmp_path):
    calls = []

    def draw(generator):
        calls.append(generator)
        if len(calls) == 3:
            raise KeyboardInterrupt
        return [[generator.random()]]

    with pytest.raises(KeyboardInterrupt):
        replicates.run(draw, {}, 4, 1, checkpoint=tmp_path / "file")
    rows = replicates.run(draw, {}, 4, 1, checkpoint=tmp_path / "file")
    assert rows == [[i, g.random()] for i, g in enumerate(np.random.default_rng(1).spawn(4))]
    assert len(calls) == 4 + 1


@pytest.mark.parametrize("seed", [7, np.int64(7)])
def test_the_stored_format_is_still_read_and_written(seed, tmp_path):
    old, new = tmp_path / "old", tmp_path / "new"
    old.write_text(VERSION_1)
    mean = 2 * np.random.default_rng(7).spawn(2)[1].standard_exponential(5).mean()
    assert pinned_study(old, seed=seed)["estimate"].tolist() == pytest.approx([2.5, mean])
    pinned_study(new, seed=seed)
    header, _, second = new.read_text().splitlines()
    assert header == VERSION_1.splitlines()[0]
    margin = 1.959964 * mean / np.sqrt(5)
    expected = ["wald", "scale", mean, mean - margin, mean + margin, np.nan, np.nan]
    assert json.loads(second) == [pytest.approx(expected, nan_ok=True)]


@pytest.mark.parametrize(
    ("content", "changes"),
    [
        (b"tempo,evento\n1,1\n2,0", {}),
        (b"no line break", {}),
        (b"\xff\xfe\x00\n\x80", {}),
        (b"1\n2\n", {}),
        (VERSION_1.replace('study": 1', 'study": 2').encode(), {}),
        (VERSION_1.encode() + b"damaged\n[]\n", {}),
        (VERSION_1.encode() + b'[["wa', {"seed": 8}),
        (VERSION_1.encode(), {"n": 6}),
        (VERSION_1.encode(), {"truth": sl.Exponential(2 + 1e-12)}),
    ],
)
def test_any_other_file_is_refused_and_left_untouched(content, changes, tmp_path):
    file = tmp_path / "file"
    file.write_bytes(content)
    with pytest.raises(sl.DataError, match="não foi alterado"):
        pinned_study(file, **changes)
    assert file.read_bytes() == content


def test_bad_requests_write_nothing(tmp_path):
    for file, changes, words in [
        (tmp_path, {}, "checkpoint"),
        (tmp_path / "nowhere" / "file", {}, "checkpoint"),
        (tmp_path / "file", {"seed": None}, "seed="),
        (tmp_path / "file", {"jobs": 0}, "jobs"),
        (tmp_path / "file", {"samples": 0}, "samples"),
    ]:
        with pytest.raises(sl.DataError, match=words):
            pinned_study(file, **changes)
    assert not any(tmp_path.iterdir())


def test_the_bar_counts_from_where_the_study_stopped_and_keeps_out_of_logs(tmp_path, capsys):
    pinned_study(tmp_path / "file")
    assert capsys.readouterr() == ("", "")
    pinned_study(tmp_path / "file", samples=3, progress=True)
    bars = capsys.readouterr().err.strip().split("\r")
    assert (bars[0][:15], bars[-1][:15]) == ("2 de 3 amostras", "3 de 3 amostras")
