"""Errata to the smallest edits that make them true, and their likely causes."""
