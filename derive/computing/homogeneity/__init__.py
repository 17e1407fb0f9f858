"""Dimensions that nobody has stated, as the unknowns of linear equations."""
