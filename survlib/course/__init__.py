"""The `survlib` command: build, serve and re-execute the book."""
