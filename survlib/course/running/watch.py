"""Sent as text to a kernel before its first cell, to log each file and folder that it opens.

The kernel may belong to another environment, so this imports nothing of survlib.
"""

import json
import os
import sys
from pathlib import Path

_EVENTS = frozenset({"open", "os.listdir", "os.scandir", "sqlite3.connect"})


def watch(log: str) -> None:
    """Append a line of JSON for each path: its name, and whether it was opened for writing."""
    descriptor = os.open(log, os.O_WRONLY | os.O_APPEND | os.O_CREAT)

    def note(event: str, arguments: "tuple[object, ...]") -> None:
        if event not in _EVENTS or not isinstance(arguments[0], (str, bytes, os.PathLike)):
            return
        flags = arguments[2] if event == "open" else 0
        writes = isinstance(flags, int) and bool(flags & (os.O_WRONLY | os.O_RDWR))
        try:
            line = json.dumps([str(Path(os.fsdecode(arguments[0])).absolute()), writes])
        except OSError:  # the working folder is gone; an error here would be the notebook's
            return
        os.write(descriptor, f"{line}\n".encode())

    sys.addaudithook(note)
