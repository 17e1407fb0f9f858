"""One file for each format: bytes to prose, formulas and tables, with their places."""
