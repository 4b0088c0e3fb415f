"""The colours and settings of figures, for explorers and the site too, without Matplotlib."""

from typing import Any

COLORS = ("#1F7FC4", "#D55E00", "#009E73", "#B8569A", "#B38600", "#7A7F87")
"""After Okabe and Ito's palette for colour-blind readers, in tones that show on white and black."""

# Any: only recent versions of Matplotlib have a type for the names of its settings.
STYLE: dict[Any, object] = {
    "axes.axisbelow": True,
    "axes.edgecolor": "#7A7F87",
    "axes.grid": True,
    "axes.prop_cycle": f"cycler(color={list(COLORS)})",
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlelocation": "left",
    "axes.titlesize": "medium",
    "figure.constrained_layout.h_pad": 0.08,
    "figure.constrained_layout.use": True,
    "figure.dpi": 130,
    "figure.figsize": (5.6, 3.6),
    "font.size": 11.5,
    "grid.color": "#E6E8EB",
    "legend.frameon": False,
    "lines.linewidth": 1.9,
}
