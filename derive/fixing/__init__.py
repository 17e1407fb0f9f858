"""Repairs as a diff, and written into the file."""
