"""Claims to verdicts, with evidence: algebra, arithmetic, dimensions and tables."""
