"""How the tests are shared among processes. It is at the top because notebooks are tests too."""

import os

import pytest

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # there is already a process on each core


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Keep a file in one process, as a notebook's cells must be, and likewise all that needs the
    built site. That group is the longest, so it starts first."""

    def needs_site(item):
        return "installed_course" in getattr(item, "fixturenames", ())

    items.sort(key=lambda item: not needs_site(item))
    for item in items:
        group = "site" if needs_site(item) else f"{item.path.parent.name}-{item.path.stem}"
        item.add_marker(pytest.mark.xdist_group(group))
