"""Text to formulas and tables with their places, and on to sympy. Knows no mechanics."""
