"""How the tests are shared among processes. It is at the top because notebooks are tests too."""

import gc
import os
from pathlib import Path

import pytest

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # there is already a process on each core


ROOT = Path(__file__).parent
SLOW_FOLDERS = ("chapters", "exercises", "tests/book", "tests/browser", "tests/course")


def pytest_configure(config):
    config.addinivalue_line("markers", "slow: left out of 'make quick'")


def pytest_collection_finish():
    gc.freeze()  # or every collection of garbage walks through thousands of tests and modules


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Keep a file in one process, as a notebook's cells must be, and likewise all that needs the
    built site. That group is the longest, so it starts first. Mark what is not the library's."""

    def needs_site(item):
        return "installed_course" in getattr(item, "fixturenames", ())

    items.sort(key=lambda item: not needs_site(item))
    for item in items:
        group = "site" if needs_site(item) else f"{item.path.parent.name}-{item.path.stem}"
        item.add_marker(pytest.mark.xdist_group(group))
        if needs_site(item) or any(item.path.is_relative_to(ROOT / x) for x in SLOW_FOLDERS):
            item.add_marker(pytest.mark.slow)
