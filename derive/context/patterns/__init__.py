"""The formulas of a book as printed signs, whether or not they can be read as mathematics."""
