"""The findings of a whole book to verdicts. The decision to accuse is taken here alone."""
