"""How the site's build tells the notebooks that their reader will have no kernel."""

STATIC_SITE = "SURVLIB_STATIC_SITE"
"""The environment variable: where it is set, explorers precompute their frames."""
