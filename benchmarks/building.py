"""How long the book takes to build: `python benchmarks/building.py [--released CHECKOUT]`.

It works on a temporary copy of the book, and takes about five minutes on two cores. The builds are
the first, one with nothing changed, one after an edit to a chapter's prose, and a clean one of the
edited book, whose files must equal the cached build's byte for byte.

CHECKOUT is a checkout of commit 3136780, with its `.venv`, in which notebooks ran one at a time and
nothing was cached. Its own book is copied and built too, for the ratio.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

CHAPTER = "chapters/04-kaplan-meier.ipynb"
SENTENCE = "Esta frase acaba de ser escrita."
FIRST_OVER_RELEASED = 0.6
EDIT_OVER_FIRST = 1 / 7


def survlib(python: Path, *arguments: str | Path) -> None:
    command = [python, "-B", "-P", "-m", "survlib", *arguments]
    result = subprocess.run(command, capture_output=True, text=True)
    if result.returncode != 0:
        sys.exit(result.stdout + result.stderr)


def timed_build(label: str, python: Path, book: Path, *flags: str) -> float:
    """Print the elapsed and the processor time (which is 0 on Windows), and return the first."""
    start, before = time.perf_counter(), os.times()
    survlib(python, "build", book, *flags)
    elapsed, after = time.perf_counter() - start, os.times()
    processor = sum(after[2:4]) - sum(before[2:4])  # the children's, as user and as system
    print(f"{label:<28}{elapsed:>8.1f} s{processor:>10.1f} s", flush=True)
    return elapsed


def edit_prose(chapter: Path) -> None:
    notebook = json.loads(chapter.read_text(encoding="utf-8"))
    prose = next(cell for cell in notebook["cells"] if cell["cell_type"] == "markdown")
    prose["source"].append(f"\n\n{SENTENCE}")
    chapter.write_text(json.dumps(notebook), encoding="utf-8")


def files_of(site: Path) -> dict[Path, bytes]:
    return {path.relative_to(site): path.read_bytes() for path in site.rglob("*") if path.is_file()}


def measure(scratch: Path, released: Path | None) -> bool:
    """Whether every goal is met."""
    python, book = Path(sys.executable), scratch / "book"
    site = book / "_build" / "html"
    survlib(python, "init", book)
    print(f"{'Build':<28}{'Elapsed':>10}{'Processor':>12}")
    first = timed_build("First", python, book)
    timed_build("Nothing changed", python, book)
    edit_prose(book / CHAPTER)
    edited = timed_build("One chapter's prose edited", python, book)
    cached = files_of(site)
    timed_build("The same, with --clean", python, book, "--clean")
    clean = files_of(site)
    different = sorted(str(name) for name in cached | clean if cached.get(name) != clean.get(name))

    ratios = {"Prose edit over first build": (edited / first, EDIT_OVER_FIRST)}
    if released is not None:
        old = released.absolute() / ".venv" / ("Scripts" if os.name == "nt" else "bin") / "python"
        survlib(old, "init", scratch / "released")
        before = timed_build("Released", old, scratch / "released")
        ratios["First build over released"] = (first / before, FIRST_OVER_RELEASED)
    print()
    for label, (ratio, goal) in ratios.items():
        print(f"{label}: {ratio:.3f} (goal: at most {goal:.3f})")
    shows_edit = SENTENCE.encode() in cached[Path(CHAPTER).with_suffix(".html")]
    print(f"The cached build shows the edit: {'yes' if shows_edit else 'NO'}")
    print(f"Of {len(clean)} files, {len(different)} differ from the clean build's", *different)
    return shows_edit and not different and all(ratio <= goal for ratio, goal in ratios.values())


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Time the book's builds.")
    parser.add_argument("--released", type=Path, metavar="CHECKOUT", help="also time this checkout")
    released = parser.parse_args().released
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(0 if measure(Path(scratch), released) else 1)
