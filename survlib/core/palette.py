"""The colours of figures and explorers."""

COLORS = ("#1F7FC4", "#D55E00", "#009E73", "#B8569A", "#B38600", "#7A7F87")
"""After Okabe and Ito's palette for colour-blind readers, in tones that show on white and black."""
