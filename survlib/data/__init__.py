"""Validated data, and the data sets of the course."""
