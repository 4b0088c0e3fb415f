"""Run the replicates of a study through joblib, with a progress bar and a way to resume.

Replicate i has a random generator of its own, made from the seed and i. So the result depends on
neither the number of workers nor the interruptions, and a short run is the start of a long one.
"""

from __future__ import annotations

import json
import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from pathlib import Path
from typing import TypeAlias, TypedDict

import numpy as np

from survlib.core.arguments import Seed, as_count, as_generator
from survlib.core.environment import IN_BROWSER
from survlib.core.errors import DataError

Checkpoint: TypeAlias = str | os.PathLike[str] | None
Row: TypeAlias = list[str | float]
FORMAT = 1
"""A checkpoint is JSON lines: a header with this number, then each replicate's rows, in order."""


class Running(TypedDict, total=False):
    """The keywords of `run` that a study passes on."""

    jobs: int | None
    checkpoint: Checkpoint
    progress: bool | None


def run(
    replicate: Callable[..., list[Row]],
    settings: Mapping[str, object],
    samples: int,
    seed: Seed,
    *,
    jobs: int | None = None,
    checkpoint: Checkpoint = None,
    progress: bool | None = None,
) -> list[Row]:
    """The rows that `replicate(generator, **settings)` gives, each led by its replicate's number.

    `jobs` is joblib's `n_jobs`, and has no effect in a browser. `checkpoint` is a file that keeps
    the finished replicates. `progress=None` shows the bar in a terminal only.
    """
    from tqdm import tqdm  # slow to import

    class Bar(tqdm):  # type: ignore[misc]
        monitor_interval = 0 if IN_BROWSER else tqdm.monitor_interval  # the monitor is a thread

    generators = as_generator(seed).spawn(as_count("samples", samples))
    if jobs is not None and jobs != -1:
        as_count("jobs", jobs)
    done: list[list[Row]] = []
    if checkpoint is not None:
        if not isinstance(seed, int | np.integer):
            raise DataError("Para retomar um estudo com checkpoint=, passe um inteiro em seed=.")
        study = {name: _exactly(value) for name, value in settings.items()}
        header = {"survlib_study": FORMAT, "study": replicate.__name__, "seed": int(seed)} | study
        done = _resume(Path(checkpoint), header)[:samples]

    hidden = None if progress is None else not progress
    layout = "{n_fmt} de {total_fmt} amostras |{bar}| faltam {remaining}"
    with Bar(total=samples, initial=len(done), disable=hidden, bar_format=layout) as bar:
        for rows in _each(partial(replicate, **settings), generators[len(done) :], jobs):
            done.append(rows)
            if checkpoint is not None:
                with Path(checkpoint).open("a", encoding="utf-8", newline="\n") as file:
                    file.write(json.dumps(rows) + "\n")
            bar.update()
    return [[number, *row] for number, rows in enumerate(done) for row in rows]


def _each(
    replicate: Callable[[Seed], list[Row]], generators: Iterable[Seed], jobs: int | None
) -> Iterator[list[Row]]:
    if IN_BROWSER:
        return map(replicate, generators)
    from joblib import Parallel, delayed  # slow to import

    return Parallel(n_jobs=jobs, return_as="generator")(map(delayed(replicate), generators))


def _exactly(setting: object) -> object:
    """A setting as JSON. A law's repr rounds its parameters, so it would not do."""
    if isinstance(setting, type):
        return setting.__name__
    if hasattr(setting, "params"):
        return {type(setting).__name__: setting.params}
    if hasattr(setting, "components"):
        return [_exactly(law) for law in setting.components]
    return setting


def _resume(path: Path, header: dict[str, object]) -> list[list[Row]]:
    """The replicates kept so far. A line that an interruption cut short is dropped."""
    try:
        if not path.exists() or path.stat().st_size == 0:
            path.write_text(json.dumps(header) + "\n", encoding="utf-8", newline="\n")
        whole, _, _ = path.read_bytes().rpartition(b"\n")
        first, *done = map(json.loads, whole.split(b"\n"))
    except OSError as error:
        raise DataError(f"Não consegui usar {path} como checkpoint: {error.strerror}.") from None
    except ValueError:
        first = None
    if first != header:
        raise DataError(
            f"O arquivo {path} já existe, e não é deste estudo com estes argumentos. Ele não foi "
            "alterado: escolha outro nome em checkpoint=."
        )
    os.truncate(path, len(whole) + 1)
    return done
