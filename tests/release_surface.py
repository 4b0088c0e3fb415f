"""What a user's program can lean on, read off the installed survlib.

`python tests/release_surface.py FOLDER BOOK` writes it into a folder of `tests/release`, from a
checkout of the released commit whose site is built in BOOK.
"""

import argparse
import inspect
import json
import re
import sys
from operator import attrgetter
from pathlib import Path

import survlib as sl
from survlib.course import cli

STUDIES = {
    "ks": lambda **more: sl.ks_study(sl.Weibull(shape=2, scale=3), sl.Weibull, resamples=9, **more),
    "second_risk": lambda **more: sl.second_risk_study(
        sl.BiWeibull(shape1=0.5, scale1=9, shape2=6, scale2=8), n=40, resamples=9, **more
    ),
    "coverage": lambda **more: sl.coverage_study(
        sl.LogNormal(mu=1, sigma=2), n=12, censored=0.2, resamples=9, **more
    ),
}
"""Small studies, each of which leaves a checkpoint."""


def results():
    """An object of each kind that a public function returns."""
    data, larynx, engines = sl.load("film_7kva"), sl.load("larynx"), sl.load("valve_seats")
    fit, aft, cox = sl.fit(data, sl.Weibull), sl.aft(larynx, "age"), sl.cox(larynx, "age")
    process, answer = sl.fit(engines, sl.HybridIntensity), sl.answer(1, 0.1)
    two, explorer = {"shape1": 1, "scale1": 1, "shape2": 2, "scale2": 1}, sl.explore.weights()
    laws = [
        *(family(shape=2, scale=1) for family in (sl.Weibull, sl.LogLogistic, sl.Lomax)),
        *(family(**two) for family in (sl.BiWeibull, sl.BiLogLogistic)),
        sl.Exponential(1),
        sl.LogNormal(mu=0, sigma=1),
        sl.Geometric(0.5),
        sl.PolyHazard(fit.distribution),
        process.distribution,
    ]
    return {type(law).__name__: law for law in laws} | {
        "discretize": sl.discretize(fit.distribution),
        "Lifetimes": data,
        "Recurrences": engines,
        "kaplan_meier": sl.kaplan_meier(data),
        "turnbull": sl.turnbull(data),
        "compare": sl.compare(sl.load("effort_test")),
        "mean_cumulative": sl.mean_cumulative(engines),
        "fit": fit,
        "fit of recurrences": process,
        "fit_em": sl.fit_em(data),
        "ks_test": sl.ks_test(fit, "table"),
        "bootstrap": sl.bootstrap(fit, resamples=39, seed=1),
        "posterior": sl.posterior(data, draws=2000, seed=1),
        "aft": aft,
        "aft.at": aft.at(age=60),
        "cox": cox,
        "cox.at": cox.at(age=60),
        "Estimate": fit.mean(),
        "explorer": explorer,
        "explorer.scene": explorer.scene(),
        "answer": answer,
        "check": sl.check(1, answer.key),
    }


def arguments(function):
    """[name, kind, default] for each; None for what takes no arguments of survlib's."""
    is_foreign = inspect.isclass(function) and issubclass(function, BaseException | sl.Table)
    if is_foreign or not callable(function):
        return None

    def default(value):
        if value is inspect.Parameter.empty:
            return None
        return value.__name__ if inspect.isclass(value) else repr(value)

    parameters = inspect.signature(function).parameters.values()
    return [[p.name, p.kind.name, default(p.default)] for p in parameters]


def functions():
    inner = [f"{part}.{name}" for part in ("plot", "explore") for name in getattr(sl, part).__all__]
    return {name: arguments(attrgetter(name)(sl)) for name in [*sl.__all__, *inner]}


def members(thing):
    """Each public attribute, with the arguments of those that are methods."""
    values = {name: getattr(thing, name) for name in dir(thing) if not name.startswith("_")}
    return {name: arguments(x) if inspect.ismethod(x) else None for name, x in values.items()}


def commands():
    (chooser,) = (a for a in cli.parser()._actions if isinstance(a, argparse._SubParsersAction))
    return {
        name: [
            word for action in command._actions for word in action.option_strings or [action.dest]
        ]
        for name, command in chooser.choices.items()
    }


def addresses(html):
    """The site's pages and downloads, each with its labels and exercises. Headings may change."""
    pattern = r'<(?:span(?: class="target")? id="(?!id\d)|section id="(?=exercicio-|ref-))([^"]+)"'
    files = sorted([*html.rglob("*.html"), *html.glob("exercises/*.ipynb")])
    return {
        file.relative_to(html).as_posix(): re.findall(pattern, file.read_text(encoding="utf-8"))
        for file in files
        if "_static" not in file.parts
    }


def keys(book):
    """Each key of the lists, with the answer that its solution printed."""
    found = {}
    for path in sorted(book.glob("exercises/solutions/*.ipynb")):
        for cell in json.loads(path.read_text(encoding="utf-8"))["cells"]:
            for data in (output.get("data", {}) for output in cell.get("outputs", [])):
                if key := data.get("application/vnd.survlib.answer"):
                    printed = "".join(data["text/plain"]).removeprefix("Resposta: ")
                    found["".join(key)] = [float(number) for number in printed.split(";")]
    return found


def write(folder, book):
    surface = {
        "functions": functions(),
        "results": {
            f"{label}: {name}": own
            for label, thing in results().items()
            for name, own in members(thing).items()
        },
        "commands": commands(),
        "datasets": {name: list(sl.load(name).to_frame()) for name in sl.datasets()["name"]},
        "addresses": addresses(book / "_build" / "html"),
        "keys": keys(book),
    }
    for name, content in surface.items():
        lines = ",\n".join(f"{json.dumps(k)}: {json.dumps(v)}" for k, v in content.items())
        (folder / f"{name}.json").write_text(f"{{\n{lines}\n}}\n", encoding="utf-8")
    for name, study in STUDIES.items():
        study(samples=3, checkpoint=folder / f"checkpoint-{name}.jsonl")


if __name__ == "__main__":
    write(*map(Path, sys.argv[1:]))
