"""From what the user asked to draw to a list of curves, each with a name and a pen."""

from __future__ import annotations

from collections.abc import Sequence, Sized
from dataclasses import dataclass
from typing import TypeAlias

from survlib.core.errors import DataError
from survlib.data.lifetimes import Lifetimes
from survlib.distributions.law import Law
from survlib.inference.bootstrap import Bootstrap
from survlib.nonparametric.curves import Curve
from survlib.nonparametric.estimators import kaplan_meier
from survlib.nonparametric.turnbull import IntervalCurve, turnbull
from survlib.parametric.delta_method import EstimatedLaw
from survlib.plot.style import Pen, literal, marker, pen

Source: TypeAlias = Curve | IntervalCurve | Law | EstimatedLaw | Bootstrap
Drawable: TypeAlias = Lifetimes | Source
Labels: TypeAlias = Sequence[str] | None


@dataclass(frozen=True, eq=False)
class Series:
    source: Source
    label: str
    pen: Pen
    marker: str

    @property
    def law(self) -> Law | None:
        """The law to draw; None for a step curve."""
        if isinstance(self.source, Bootstrap):
            return self.source.fit.distribution
        if isinstance(self.source, EstimatedLaw):
            return self.source.distribution
        return self.source if isinstance(self.source, Law) else None


def as_series(quantity: str, items: Sequence[Drawable], labels: Labels, drawn: int) -> list[Series]:
    sources: list[Source] = []
    for item in items:
        if not isinstance(item, Drawable):
            raise DataError(
                f"Não sei desenhar um {type(item).__name__}. Passe dados (Lifetimes), curvas, "
                "ajustes ou distribuições, separados por vírgulas."
            )
        if quantity in ("hazard", "density") and not isinstance(
            item, Law | EstimatedLaw | Bootstrap
        ):
            raise DataError(
                f"sl.plot.{quantity} desenha distribuições e ajustes. Para dados e curvas em "
                "escada, use sl.plot.survival ou sl.plot.cumulative_hazard."
            )
        if isinstance(item, Lifetimes):
            estimator = turnbull if item.has_intervals else kaplan_meier
            sources += [estimator(one) for one in [item[name] for name in item.groups] or [item]]
        else:
            sources.append(item)
    if not sources:
        raise DataError("Não há o que desenhar. Passe dados, curvas ou distribuições.")
    if quantity == "residual_life" and any(isinstance(s, IntervalCurve) for s in sources):
        raise DataError("Com censura intervalar, ν(t) pede um modelo: passe um ajuste de sl.fit.")
    names = chosen_labels(labels, default_labels(sources), "curva")
    return [
        Series(source, name, pen(index), marker(index))
        for index, (source, name) in enumerate(zip(sources, names, strict=True), start=drawn)
    ]


def chosen_labels(labels: Labels, defaults: Sequence[str], each: str) -> list[str]:
    """The user's names or else the defaults, one for `each` thing drawn, safe for Matplotlib."""
    names = defaults if labels is None else labels
    if isinstance(names, str) or not isinstance(names, Sized) or len(names) != len(defaults):
        raise DataError(f"labels deve ser uma lista com um nome por {each}: são {len(defaults)}.")
    return [literal(name) for name in names]


def default_labels(sources: list[Source]) -> list[str]:
    """Name curves by what tells them apart: the group, the estimator, or both."""
    curves = [source for source in sources if not isinstance(source, Law)]
    by_group = len({tuple(curve.data.groups) for curve in curves}) > 1
    by_method = len({curve.title for curve in curves}) > 1

    def label(source: Source) -> str:
        if isinstance(source, Law):
            return repr(source)
        if not (by_group and source.data.groups):
            return source.title
        (group, *_) = source.data.groups
        return f"{group} ({source.title})" if by_method else str(group)

    return [label(source) for source in sources]
