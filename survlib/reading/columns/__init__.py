"""Which column is what: from the grids to a sheet of columns by role."""
