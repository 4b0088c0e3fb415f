"""The process in which `survlib build` runs Jupyter Book, with warnings as errors.

Its arguments are the book, the folder to work in, and the number of notebooks to run at once.
"""

import atexit
import gc
import signal
import sys
from pathlib import Path

from survlib.course.book import INTERRUPTED


def build(book: Path, workshop: Path, workers: int) -> int:
    """What `jupyter-book build` does, but into `workshop/html`, and with one more extension."""
    import yaml
    from jupyter_book.config import get_final_config
    from jupyter_book.sphinx import build_sphinx
    from sphinx.util.console import color_terminal, nocolor
    from sphinx_external_toc.parsing import MalformedError, parse_toc_yaml

    if not color_terminal():
        nocolor()
    config, toc = book / "_config.yml", book / "_toc.yml"
    options = {"latex_individualpages": False, "external_toc_path": toc.as_posix()}
    try:
        parse_toc_yaml(toc)
        settings, _ = get_final_config(user_yaml=config, cli_config=dict(options), validate=False)
    except (MalformedError, yaml.YAMLError) as error:
        print(f"_config.yml or _toc.yml is malformed: {error}", file=sys.stderr)
        return 1
    extensions = [*settings["extensions"], "survlib.course.site.incremental"]
    outcome = build_sphinx(
        book,
        workshop / "html",
        doctreedir=workshop / "parsed",
        noconfig=True,
        path_config=config,
        confoverrides={
            **options,
            "extensions": extensions,
            "nitpicky": True,
            "survlib_workers": workers,
        },
        warningiserror=True,
        keep_going=True,
        quiet=True,
    )
    return INTERRUPTED if isinstance(outcome, KeyboardInterrupt) else int(bool(outcome))


def _avoid_waste() -> None:
    """Together, these take over a third off a build in which no notebook runs."""
    # Pages are large trees that live to the end, and the collector would walk them again and again.
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)
    # Where JupyterLab is installed, jsonschema compiles this optional grammar, and never uses it.
    sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]


def _interrupt_once(*_: object) -> None:
    """A second Ctrl+C, or the parent's signal after the terminal's, must not cut the clean-up."""
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: None)
    raise KeyboardInterrupt


if __name__ == "__main__":
    signal.signal(signal.SIGINT, _interrupt_once)
    signal.signal(signal.SIGTERM, _interrupt_once)
    _avoid_waste()
    try:
        sys.exit(build(Path(sys.argv[1]), Path(sys.argv[2]), int(sys.argv[3])))
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
