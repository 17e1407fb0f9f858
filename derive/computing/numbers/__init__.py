"""Reckoning that is not with real numbers alone: residues, functions of whole numbers, matrices."""
