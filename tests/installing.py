"""Install survlib into a new environment, at the versions of `uv.lock`."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from support import ROOT

_OURS = ("VIRTUAL_ENV", "PYTHONPATH", "SURVLIB_STATIC_SITE", "SURVLIB_NO_SOLUTIONS")


def run(*command, cwd):
    environment = {name: value for name, value in os.environ.items() if name not in _OURS}
    result = subprocess.run(
        command, cwd=cwd, env=environment, capture_output=True, encoding="utf-8"
    )
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def uv(*arguments, cwd):
    program = os.environ.get("UV") or shutil.which("uv", path=Path(sys.executable).parent) or "uv"
    return run(program, *arguments, cwd=cwd)


def install(requirement, home):
    """Return the folder of the new environment's commands."""
    pins = home / "pins.txt"
    uv(
        "export",
        "--frozen",
        "--all-extras",
        "--no-emit-project",
        "--no-hashes",
        "-o",
        pins,
        cwd=ROOT,
    )
    uv("venv", "--python", sys.executable, cwd=home)
    uv("pip", "install", "--compile-bytecode", "--constraint", pins, requirement, cwd=home)
    return home / ".venv" / ("Scripts" if os.name == "nt" else "bin")
