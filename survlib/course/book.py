"""Where the book's files are."""

from importlib.util import find_spec
from pathlib import Path

INTERRUPTED = 130
"""The exit status after Ctrl+C."""


class CourseError(Exception):
    """Something that the user of the command can mend; it is printed without a traceback."""


def check_book(folder: Path) -> None:
    if not ((folder / "_config.yml").is_file() and (folder / "_toc.yml").is_file()):
        raise CourseError(
            f"{folder.resolve()} holds no book (_config.yml and _toc.yml). "
            "Run the command in the book's folder, or pass that folder."
        )


def check_tools() -> None:
    if find_spec("jupyter_book") is None:
        raise CourseError(
            "this command needs survlib's 'book' extra. Install it as before, with [book] after "
            "the name or the wheel's path; in a checkout, use 'uv run --all-extras'."
        )


def check_jobs(jobs: int) -> None:
    if jobs < 1 and jobs != -1:
        raise CourseError(f"--jobs must be a number of workers, or -1 for every core, not {jobs}.")


def cache_of(folder: Path) -> Path:
    """What one build keeps for the next. It may hold solutions, so it is outside the site."""
    return folder / "_build" / ".cache"


def notebooks(folder: Path) -> list[Path]:
    """The notebooks that are committed with their outputs."""
    check_book(folder)
    return sorted((folder / "chapters").glob("*.ipynb")) + solutions(folder)


def solutions(folder: Path) -> list[Path]:
    check_book(folder)
    return sorted((folder / "exercises" / "solutions").glob("*.ipynb"))
