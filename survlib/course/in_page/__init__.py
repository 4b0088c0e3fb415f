"""What runs a page's cells in the browser. The site carries it beside the students' wheel."""
