"""The rules for the cells of a table."""
