"""Where the code runs, and the variables through which a build speaks to Sphinx and notebooks."""

import sys

IN_BROWSER = sys.platform == "emscripten"
"""In Pyodide there are no threads and no other processes, and NumPy's `int` has 32 bits."""

STATIC_SITE = "SURVLIB_STATIC_SITE"
"""Where it is set, the reader will have no kernel, so explorers precompute their frames."""
NO_SOLUTIONS = "SURVLIB_NO_SOLUTIONS"
"""Where it is set, the site leaves out the solutions of the exercises."""
WITH_PDF = "SURVLIB_WITH_PDF"
"""Where it is set, the site will hold the book as a PDF, so its pages link to that."""
HOSTED_PYODIDE = "SURVLIB_HOSTED_PYODIDE"
"""Where it is set, the site holds a copy of the Pyodide in that folder."""
SITE_URL = "SURVLIB_SITE_URL"
"""The address at which the site will be published, for links from outside it."""
