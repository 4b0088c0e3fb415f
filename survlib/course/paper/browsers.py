"""Find a browser of the Chromium family. Only on Linux do installers put one on PATH."""

import os
import shutil
import sys
from pathlib import Path

COMMANDS = (
    "chromium",
    "chromium-browser",
    "google-chrome",
    "chrome",
    "google-chrome-stable",
    "microsoft-edge",
    "msedge",
)
_WINDOWS_FOLDERS = ("PROGRAMFILES", "PROGRAMFILES(X86)", "LOCALAPPDATA")
_WINDOWS_PROGRAMS = (
    "Google/Chrome/Application/chrome.exe",
    "Chromium/Application/chrome.exe",
    "Microsoft/Edge/Application/msedge.exe",
)
_MACOS_FOLDERS = ("/Applications", "~/Applications")
_MACOS_NAMES = ("Google Chrome", "Chromium", "Microsoft Edge")


def find() -> str | None:
    """The path of one on PATH, or else of one where its installer leaves it."""
    on_path = filter(None, map(shutil.which, COMMANDS))
    installed = (str(path) for path in _usual_places(sys.platform) if path.is_file())
    return next(on_path, None) or next(installed, None)


def _usual_places(platform: str) -> list[Path]:
    if platform == "win32":
        folders = [os.environ[name] for name in _WINDOWS_FOLDERS if os.environ.get(name)]
        return [Path(folder, program) for program in _WINDOWS_PROGRAMS for folder in folders]
    if platform == "darwin":
        return [
            Path(folder, f"{name}.app/Contents/MacOS/{name}").expanduser()
            for name in _MACOS_NAMES
            for folder in _MACOS_FOLDERS
        ]
    return []
