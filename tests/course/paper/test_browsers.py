from types import SimpleNamespace

import pytest

from survlib.course.paper import browsers

CHROME, EDGE = "Google/Chrome/Application/chrome.exe", "Microsoft/Edge/Application/msedge.exe"


@pytest.fixture
def machine(tmp_path, monkeypatch):
    """Pretend to be on a platform that has just these files, and return what is found there."""
    for name in ("PROGRAMFILES", "PROGRAMFILES(X86)", "LOCALAPPDATA", "HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path / name.replace("USERPROFILE", "HOME")))
    monkeypatch.setattr(browsers, "_MACOS_FOLDERS", (tmp_path / "Applications", "~/Applications"))

    def find(platform, *files, on_path=None):
        monkeypatch.setattr(browsers, "sys", SimpleNamespace(platform=platform))
        monkeypatch.setattr(browsers, "shutil", SimpleNamespace(which=(on_path or {}).get))
        for file in files:
            (tmp_path / file).parent.mkdir(parents=True)
            (tmp_path / file).touch()
        return browsers.find()

    return find


@pytest.mark.parametrize(
    ("platform", "file"),
    [
        ("win32", f"PROGRAMFILES/{CHROME}"),
        ("win32", f"LOCALAPPDATA/{CHROME}"),
        ("win32", f"PROGRAMFILES(X86)/{EDGE}"),
        ("darwin", "Applications/Google Chrome.app/Contents/MacOS/Google Chrome"),
        ("darwin", "HOME/Applications/Microsoft Edge.app/Contents/MacOS/Microsoft Edge"),
    ],
)
def test_a_browser_is_found_where_its_installer_leaves_it(machine, tmp_path, platform, file):
    assert machine(platform) is None
    assert machine(platform, file) == str(tmp_path / file)
    assert machine("linux") is None


def test_path_comes_first_and_chrome_before_edge(machine, tmp_path):
    chrome = f"LOCALAPPDATA/{CHROME}"
    assert machine("win32", f"PROGRAMFILES/{EDGE}", chrome) == str(tmp_path / chrome)
    assert machine("win32", on_path={"msedge": "mine.exe"}) == "mine.exe"


def test_an_unset_folder_is_not_taken_for_the_current_one(machine, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("PROGRAMFILES(X86)")
    monkeypatch.setenv("LOCALAPPDATA", "")
    assert machine("win32", CHROME) is None
