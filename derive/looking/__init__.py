"""A second look at the page image, to tell a misreading from a misprint."""
