"""One side against another, with the rules for printed numbers."""
