"""Answers to exercises, and their checks."""
