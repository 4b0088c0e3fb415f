"""`Table.save`: a grid of cells becomes the bytes of one format, and those become a file."""
