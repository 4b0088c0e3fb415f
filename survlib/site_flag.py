"""Environment variables through which a build speaks to Sphinx and to the notebooks."""

STATIC_SITE = "SURVLIB_STATIC_SITE"
"""Where it is set, the reader will have no kernel, so explorers precompute their frames."""
NO_SOLUTIONS = "SURVLIB_NO_SOLUTIONS"
"""Where it is set, the site leaves out the solutions of the exercises."""
