"""From the cells of each role to values, saying what was understood and what is in doubt."""
