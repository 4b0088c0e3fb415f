"""Methods that assume no law: curves, their summaries, and rank tests."""
