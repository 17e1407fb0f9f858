"""The Audit that a check file uses, and what stands behind it: its run, its faults and its tables."""
