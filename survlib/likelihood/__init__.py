"""The solver, and the log-likelihoods that it climbs."""
