"""Letters that stand where another was meant: their uses, the odds of a slip, and the repair."""
