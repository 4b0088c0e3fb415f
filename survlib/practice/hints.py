"""What to tell a student whose answer is wrong.

The site has no Python to ask, so `course/site/scripts/checker.js` repeats the rules of
`for_numbers`. A test holds the two together.
"""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
import pandas as pd

from survlib.core.arguments import Array
from survlib.core.estimate import Estimate
from survlib.practice.answers import SENTENCES, SLIPS, Answer

_HINTS = SENTENCES["hints"]
_SCALES = {"percentage": 100, "proportion": 0.01, "thousands": 0.001}


def for_numbers(given: Array, answer: Answer) -> list[str]:
    """The author's hints for these numbers or, failing that, the first that needs no author."""
    values, near = answer.values, answer.near
    if len(given) != len(values):
        is_among = len(given) > len(values) and all(near(given, value).any() for value in values)
        return [_HINTS["among"]] if is_among else []
    slips = [name for name, slip in answer.slips.items() if near(given, slip).all()]
    if slips:
        return [SLIPS.get(name, name) for name in slips]

    right = near(given, values)
    if near(np.sort(given), np.sort(values)).all():
        return [_HINTS["order"]]
    if (right | _rounds_from(given, values)).all():
        return [_HINTS["decimals"]]
    size = np.abs(values)
    may_be = {"percentage": size <= 1, "proportion": size <= 100, "thousands": size >= 1000}
    for name, scale in _SCALES.items():
        scaled = near(given / scale, values) | _rounds_from(given, values * scale)
        # Within a few tolerances of zero, any small number would seem to be on another scale.
        if (right | (scaled & may_be[name] & (size > 3 * answer.tolerance))).all():
            return [_HINTS[name]]
    positions = ", ".join(map(str, 1 + np.flatnonzero(~right)))
    return [_HINTS["positions"].format(positions)] if right.any() else []


def _rounds_from(given: Array, exact: Array) -> Array:
    """Whether each is the exact value, rounded or cut short, and still within a tenth of it."""
    found = np.zeros(len(given), bool)
    with np.errstate(all="ignore"):
        for power in (10.0**decimals for decimals in range(9)):
            for whole in (np.floor(exact * power + 0.5), np.trunc(exact * power)):
                found |= np.abs(given * power - whole) < 1e-6
        return found & (np.abs(given - exact) <= 0.1 * np.abs(exact))


def for_estimate(estimate: Estimate, answer: Answer) -> list[str]:
    """An estimate stands for its value, and the item may ask for another of its numbers."""
    held = np.hstack([estimate.value, estimate.se, estimate.variance, estimate.low, estimate.high])
    is_held = all(answer.near(held, value).any() for value in answer.values)
    if not is_held or np.size(estimate.value) > len(answer.values):
        return []
    return [
        "De uma estimativa inteira só se lê o valor. Escolha os números pedidos, entre "
        ".value, .se, .variance, .low e .high."
    ]


def for_object(value: object) -> str:
    """For what holds no numbers, or holds them under names."""
    whole = "Isso é um resultado inteiro, e o item pede só os números."
    if isinstance(value, Mapping) and value:
        return f"{whole} Tire cada um pelo nome, como em [{next(iter(value))!r}]."
    if isinstance(value, pd.DataFrame):
        return f"{whole} Tire-os da tabela, com .loc[linha, coluna]."
    if isinstance(value, list | tuple) and value:
        return for_object(next((part for part in value if _parts_of(part)), None))
    if parts := _parts_of(value):
        return f"{whole} Procure-os em {', '.join(parts)}."
    return "Isso não é um número nem uma lista de números. Use ponto decimal."


def _parts_of(result: object) -> list[str]:
    """The attributes of one of survlib's results in which an item's numbers are usually found."""
    if not type(result).__module__.startswith("survlib."):
        return []
    usual = ("statistic", "pvalue", "params", "se", "loglik", "aic", "table")
    return [f".{name}" for name in usual if name in dir(result)]
