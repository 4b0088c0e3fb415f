"""`survlib init`: a copy of the course to teach from, edit and publish."""

import shutil
from pathlib import Path

from survlib.course.assignments import exercises
from survlib.course.book import CourseError
from survlib.data.datasets import FOLDER

_COURSE = FOLDER.parent  # the checkout, or its copy inside the wheel
_PARTS = ("_config.yml", "_toc.yml", "LICENSE", "chapters", "exercises/solutions")


def init(folder: Path) -> None:
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise CourseError(f"{folder} exists and is not an empty folder. Choose a new name.")
    leftovers = shutil.ignore_patterns(".*", "*.mo", "ruff.toml", "__pycache__")
    try:
        (folder / "exercises").mkdir(parents=True)
        for part in _PARTS:
            if (_COURSE / part).is_dir():
                shutil.copytree(
                    _COURSE / part, folder / part, ignore=leftovers, copy_function=shutil.copyfile
                )
            else:
                shutil.copyfile(_COURSE / part, folder / part)
    except OSError as error:
        raise CourseError(f"cannot write to {folder}: {error}") from None
    exercises.generate(folder)
    print(f"The course is in {folder}. There, 'survlib serve' builds the site and serves it.")
