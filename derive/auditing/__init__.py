"""What stands behind the Audit: the run of a check file, its faults, and its tables."""
