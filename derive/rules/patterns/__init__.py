"""Rules that look at the print and compute nothing. They can only object, and only by a query."""
