"""Parametric models, fitted by maximum likelihood."""
