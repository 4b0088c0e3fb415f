"""What survlib raises and warns. Students read the messages, so they are in Portuguese."""

from __future__ import annotations

import sys
import warnings
from contextlib import AbstractContextManager
from pathlib import Path

_PACKAGE = str(Path(__file__).parents[1])


class DataError(ValueError):
    """The data or an argument cannot be used; the message says where, and what to pass instead."""


class FitError(RuntimeError):
    """The data are valid, but no estimate exists; the message says why."""


class SurvlibWarning(UserWarning):
    """A result was computed, but should be read with care."""


def warn(message: str) -> None:
    """Issue a `SurvlibWarning` that points at the user's line, however deep the call is."""
    frame, depth = sys._getframe(), 1
    while frame.f_back and frame.f_code.co_filename.startswith(_PACKAGE):
        frame, depth = frame.f_back, depth + 1
    warnings.warn(message, SurvlibWarning, stacklevel=depth)


def without_warnings() -> AbstractContextManager[object]:
    """For a study or an explorer that goes to a doubtful case on purpose."""
    return warnings.catch_warnings(action="ignore", category=SurvlibWarning)
