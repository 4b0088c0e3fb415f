"""Models with covariates: a design matrix on top of the likelihoods and the solver."""
