"""Run notebooks side by side, and show how far they have got."""

import sys
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait
from typing import TypeVar

from joblib import cpu_count
from tqdm import tqdm

from survlib.course.running.kernel import Job, NotebookFailed

Result = TypeVar("Result")

_BAR = "{desc} {n}/{total} |{bar}| {elapsed}{postfix}"


def run_all(
    jobs: Sequence[Job], run: Callable[[Job, threading.Event], Result], workers: int
) -> dict[str, Result]:
    """The result of each job that succeeds, by name. `workers` is -1 for one on each core.

    A failure is printed as it happens, and the others go on. A terminal gets a progress bar, and
    anything else a line for each notebook. After Ctrl+C, this returns once no kernel is left.
    """
    results: dict[str, Result] = {}
    stop = threading.Event()
    threads = ThreadPoolExecutor(cpu_count() if workers == -1 else workers)
    bar = tqdm(total=len(jobs), desc="Notebooks", bar_format=_BAR, disable=not sys.stderr.isatty())
    try:
        pending = {threads.submit(run, job, stop): job.name for job in jobs}
        while pending:
            bar.set_postfix_str(", ".join(name for task, name in pending.items() if task.running()))
            for task in wait(pending, timeout=0.5, return_when=FIRST_COMPLETED).done:
                name = pending.pop(task)
                try:
                    results[name] = task.result()
                except NotebookFailed as failure:
                    bar.write(f"\n{failure}\n", file=sys.stderr)
                bar.update()
                if bar.disable:
                    outcome = "" if name in results else " failed"
                    print(f"[{len(jobs) - len(pending)}/{len(jobs)}] {name}{outcome}", flush=True)
        bar.set_postfix_str("")
    finally:
        stop.set()
        threads.shutdown(cancel_futures=True)
        bar.close()
    return results
