"""Probability laws for a time to an event."""
