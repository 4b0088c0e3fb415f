"""What takes a fit and refits it."""
