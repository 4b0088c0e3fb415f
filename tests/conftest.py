import os
from pathlib import Path

import matplotlib.pyplot as plt
import pytest
from hypothesis import settings
from installing import install, run, uv
from support import ROOT

plt.switch_backend("agg")

PYODIDE = os.environ.get("SURVLIB_PYODIDE")

settings.register_profile("seeded", derandomize=True, max_examples=60, deadline=None, database=None)
settings.register_profile("quick", settings.get_profile("seeded"), max_examples=10)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")


@pytest.fixture
def small_book(tmp_path, monkeypatch):
    from small_books import Book  # with Jupyter, which the quick tests do without

    for name in [name for name in os.environ if name.startswith(("GITHUB_", "SURVLIB_"))]:
        monkeypatch.delenv(name)
    return Book(tmp_path / "meu livro, já")


@pytest.fixture(scope="session")
def pyodide():
    """The folder from which the tests answer a page's requests for its Python."""
    from survlib.course.site.work import runtime

    if not PYODIDE or not Path(PYODIDE, runtime.LOCK).is_file():
        give_up = pytest.fail if os.environ.get("SURVLIB_REQUIRE_BROWSER") else pytest.skip
        give_up(f"no Pyodide: unpack {runtime.ARCHIVE}, and set SURVLIB_PYODIDE to its folder")
    return Path(PYODIDE).resolve()


@pytest.fixture(scope="session")
def installed_course(tmp_path_factory):
    """The course as an instructor gets it, with its site built: from the wheel, in a new
    environment outside the checkout. The browser tests visit this same site."""
    home = tmp_path_factory.mktemp("instructor")
    uv("build", "--wheel", "--out-dir", home, cwd=ROOT)
    (wheel,) = home.glob("*.whl")
    scripts = install(f"{wheel}[book]", home)
    run(scripts / "survlib", "init", "turma", cwd=home)
    run(scripts / "survlib", "build", cwd=home / "turma")
    return home / "turma"
