"""A table as the printer set it, to a grid in which each entry is one quantity."""
