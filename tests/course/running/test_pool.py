import os
import signal
import sys
import threading
import time
from dataclasses import replace
from functools import partial

import psutil
import pytest
from nbformat.v4 import new_code_cell, new_notebook
from support import in_a_thread

from survlib.course.running import kernel, pool
from survlib.course.running.kernel import Job, NotebookFailed

posix_only = pytest.mark.skipif(os.name == "nt", reason="it sends POSIX signals")


def job_of(name, folder, source="", **metadata):
    return Job(name, new_notebook(cells=[new_code_cell(source)], metadata=metadata), folder)


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def test_notebooks_run_at_the_same_time(tmp_path, capsys):
    meet = "import os, time\nos.mkdir({!r})\nwhile not os.path.exists({!r}): time.sleep(0.01)"
    jobs = [replace(job_of(a, tmp_path, meet.format(a, b)), timeout=60) for a, b in ("ab", "ba")]
    assert set(pool.run_all(jobs, kernel.run, 2)) == {"a", "b"}
    printed = capsys.readouterr()
    assert printed.out in ("[1/2] a\n[2/2] b\n", "[1/2] b\n[2/2] a\n")
    assert printed.err == ""


def test_printed_text_does_not_depend_on_when_the_kernel_sent_it(tmp_path):
    source = "print('a', end='', flush=True); print('b'); display(1); print('c')"
    (cell,) = in_a_thread(
        kernel.run, job_of("a", tmp_path, source), threading.Event()
    ).notebook.cells
    assert [output.get("text") for output in cell.outputs] == ["ab\n", None, "c\n"]


def test_a_terminal_gets_a_bar(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    pool.run_all([job_of(name, tmp_path) for name in "abc"], lambda job, stop: None, 1)
    printed = capsys.readouterr()
    assert printed.out == ""
    assert "\rNotebooks 0/3 |" in printed.err and "\rNotebooks 3/3 |" in printed.err


@pytest.mark.parametrize(
    ("source", "metadata", "timeout", "message"),
    [
        ("import time; time.sleep(60)", {}, 1, r"(?s)cell 1: it took too long.*sleep.*is 1 s"),
        ("import os; os._exit(1)", {}, None, r"(?s)a failed in code cell 1: Kernel died.*_exit"),
        ("1", {"kernelspec": {"name": "x", "display_name": "x"}}, None, "No such kernel named x"),
    ],
)
def test_each_way_of_failing_is_explained(tmp_path, source, metadata, timeout, message):
    job = replace(job_of("a", tmp_path, source, **metadata), timeout=timeout)
    with pytest.raises(NotebookFailed, match=message):
        in_a_thread(kernel.run, job, threading.Event())


@pytest.mark.parametrize("delay", [0, 0.05, 0.3, 2])
def test_stopping_leaves_no_kernel_even_while_it_starts(tmp_path, delay):
    before, stop = set(psutil.Process().children()), threading.Event()
    threading.Timer(delay, stop.set).start()
    with pytest.raises(kernel.Stopped):
        in_a_thread(kernel.run, job_of("a", tmp_path, "while True: pass"), stop)
    assert set(psutil.Process().children()) <= before


@posix_only
@pytest.mark.parametrize("send", ["kill", "killpg"])
def test_ctrl_c_leaves_no_kernel_no_site_and_only_whole_entries(small_book, send):
    book, marks = small_book, small_book.folder.parent
    book.notebook("chapters/a.ipynb", "# A", "1")
    for name in "bcd":
        endless = f"import os\nos.mkdir({str(marks / name)!r})\nwhile True: pass"
        book.notebook(f"chapters/{name}.ipynb", "# B", endless)
    book.contents(*(f"chapters/{name}" for name in "abcd"))
    heed = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)  # a background job ignores it
    process = book.start("--jobs", "2", start_new_session=True, preexec_fn=heed)
    try:
        wait_for(lambda: (marks / "b").exists() and (marks / "c").exists())
        family = psutil.Process(process.pid).children(recursive=True)
        assert "another build is writing" in book.build(status=1)
    finally:
        getattr(os, send)(process.pid, signal.SIGINT)  # a terminal signals the whole group
        printed, _ = process.communicate(timeout=60)
    assert (process.returncode, "Traceback" in printed) == (130, False), printed
    assert len(family) == 3 and not any(member.is_running() for member in family)
    assert not (marks / "d").exists() and not book.site.exists()
    entries = (book.folder / "_build/.cache/notebooks").rglob("*")
    assert [path.parent.name + path.suffix for path in entries if path.is_file()] == [
        "a.ipynb.json"
    ]
