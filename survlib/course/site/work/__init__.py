"""What lets a student work on the site: answers, questions, progress, and Python in the page."""
