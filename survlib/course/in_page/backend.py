"""Matplotlib's backend in a page: `plt.show()` puts the open figures under the cell."""

import builtins

import matplotlib.pyplot as plt
from matplotlib.backends.backend_agg import FigureCanvasAgg

FigureCanvas = FigureCanvasAgg


def show(*_: object, **__: object) -> None:
    vars(builtins)["display"](*map(plt.figure, plt.get_fignums()))
    plt.close("all")
