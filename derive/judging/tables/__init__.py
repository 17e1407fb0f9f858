"""The tables of a text to claims: gather the ties, find the wrong cells, and give verdicts."""
