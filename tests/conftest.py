import matplotlib.pyplot as plt
import pytest
from hypothesis import settings
from installing import install, run, uv
from support import ROOT

plt.switch_backend("agg")

settings.register_profile("seeded", derandomize=True, max_examples=60, deadline=None, database=None)
settings.register_profile("quick", settings.get_profile("seeded"), max_examples=10)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")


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
