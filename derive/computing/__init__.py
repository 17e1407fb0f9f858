"""Trees to values, intervals, identities and calculus. Knows no prose."""
