"""Run notebooks side by side, and remember their outputs for as long as they hold."""
