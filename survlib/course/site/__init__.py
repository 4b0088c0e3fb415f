"""The website: its build, and the parts of its Sphinx extensions."""
